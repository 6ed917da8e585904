namespace Mcmc;

public static partial class Kernel
{
    /// <summary>
    /// A kernel of the user's own that tunes itself or keeps buffers, from its stepper alone.
    /// It serves F#, which cannot derive a record from <see cref="Transition{TState}"/>.
    /// </summary>
    /// <param name="name">What to call it.</param>
    /// <param name="start">Makes a new stepper on the position, once for each chain.</param>
    /// <param name="isReversible">Whether it satisfies detailed balance. <c>Reversed</c> and <c>Palindrome</c> need to know.</param>
    public static Transition<TState> FromStepper<TState>(string name, Func<Position<TState>, Stepper<TState>> start, bool isReversible = false)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(start);
        return new StepperKernel<TState>(name, start, isReversible);
    }
}

internal sealed record StepperKernel<TState>(string Label, Func<Position<TState>, Stepper<TState>> Make, bool Balanced) : Transition<TState>
{
    public override string Name => Label;

    public override bool IsReversible => Balanced;

    protected override KernelSignature KernelSignature => new("stepper", ("name", Label));

    protected override Stepper<TState> Start(Position<TState> position) => Make(position);
}
