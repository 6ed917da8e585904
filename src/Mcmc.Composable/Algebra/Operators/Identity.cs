namespace Mcmc;

public static partial class Kernel
{
    /// <summary>The kernel that stays where it is.</summary>
    public static Transition<TState> Identity<TState>() => new Identity<TState>();
}

internal sealed record Identity<TState> : Transition<TState>
{
    public override bool IsReversible => true;

    protected override KernelSignature KernelSignature => new("identity");

    protected override bool Tunes => false;

    protected override Stepper<TState> Start(Position<TState> position) => new Still(position);

    private sealed class Still(Position<TState> position) : Stepper<TState>(position)
    {
        protected override void Move(Rng rng)
        {
        }
    }
}
