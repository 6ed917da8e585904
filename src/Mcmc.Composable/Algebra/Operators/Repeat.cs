namespace Mcmc;

public abstract partial record Transition<TState>
{
    /// <summary>This kernel <paramref name="times"/> times in a row, with one tuning for all of them.</summary>
    public Transition<TState> Repeat(int times)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(times);
        return new Repeat<TState>(this, times, Text.Invariant($"Repeat({times})"));
    }

    /// <summary>This kernel under a name, by which it can be found in reports and errors.</summary>
    public Transition<TState> Named(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new Repeat<TState>(this, 1, name);
    }
}

internal sealed record Repeat<TState>(Transition<TState> Inner, int Times, string Label) : Operator<TState, TState>(Inner)
{
    public override string Name => Label;

    protected override KernelSignature KernelSignature => new("repeat", ("times", Times));

    protected override Stepper<TState> Start(Position<TState> position) => new Again(this, position);

    private sealed class Again : Stepper<TState>
    {
        private readonly Repeat<TState> _kernel;
        private readonly Stepper<TState> _inner;

        public Again(Repeat<TState> kernel, Position<TState> position)
            : base(position) => (_kernel, _inner) = (kernel, StartPart(kernel.Inner));

        protected override void Move(Rng rng)
        {
            for (int left = _kernel.Times; left > 0; left--)
            {
                _inner.Step(rng);
            }
        }

        protected override Transition<TState> TunedKernel() => _kernel.Around(_inner.Tuned);
    }
}
