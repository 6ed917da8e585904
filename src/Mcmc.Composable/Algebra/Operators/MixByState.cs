namespace Mcmc;

public static partial class Kernel
{
    /// <summary>
    /// One part a step, with weights that depend on the state. Part i's move from x to y is kept with probability
    /// min(1, p_i(y) / p_i(x)), p being the normalised weights; without that the target would not be stationary.
    /// </summary>
    /// <exception cref="ArgumentException">A part is not reversible: the correction holds only for those that are.</exception>
    public static Transition<TState> MixByState<TState>(params (Func<TState, double> Weight, Transition<TState> Kernel)[] parts)
    {
        ArgumentNullException.ThrowIfNull(parts);
        var kernels = PartList<TState>.Of(parts.Select(part => part.Kernel), nameof(MixByState));
        foreach ((Func<TState, double> weight, Transition<TState> kernel) in parts)
        {
            if (weight is null)
            {
                throw new ArgumentException($"The weight of {kernel.Name} is null.", nameof(parts));
            }

            Undoable.Require(kernel, nameof(MixByState), nameof(parts));
        }

        return new MixByState<TState>(kernels, Vec.From(parts.Select(part => part.Weight)));
    }
}

internal sealed record MixByState<TState>(PartList<TState> Kernels, Vec<Func<TState, double>> WeightFunctions) : Transition<TState>
{
    public override bool IsReversible => true;

    public override IReadOnlyList<Transition> Parts => [.. Kernels.Items];

    protected override KernelSignature KernelSignature => new("mix by state");

    protected override Stepper<TState> Start(Position<TState> position) => new Corrected(this, position);

    private sealed class Corrected : Stepper<TState>
    {
        private readonly MixByState<TState> _kernel;
        private readonly Stepper<TState>[] _parts;
        private readonly double[] _probabilities;

        public Corrected(MixByState<TState> kernel, Position<TState> position)
            : base(position)
        {
            _kernel = kernel;
            _parts = [.. kernel.Kernels.Items.Select(StartPart)];
            _probabilities = new double[_parts.Length];
        }

        protected override void Move(Rng rng)
        {
            (TState before, double logDensity, long version) = (Position.State, Position.KnownLogDensity, Position.Version);
            int chosen = rng.Categorical(ProbabilitiesAt(before));
            double forward = _probabilities[chosen];
            _parts[chosen].Step(rng);
            double backward = Position.Version == version ? forward : ProbabilitiesAt(Position.State)[chosen];
            if (!Accept(Math.Log(backward / forward), rng))
            {
                Position.MoveTo(before, logDensity);
            }
        }

        protected override void Freeze() => Array.ForEach(_parts, part => Undoable.RequireTuned(part, nameof(Kernel.MixByState)));

        protected override Transition<TState> TunedKernel() => _kernel with { Kernels = PartList<TState>.Tuned(_parts) };

        private double[] ProbabilitiesAt(TState state)
        {
            for (int i = 0; i < _probabilities.Length; i++)
            {
                _probabilities[i] = _kernel.WeightFunctions[i](state);
            }

            Weights.Normalise(_probabilities, _kernel.Kernels.Items, "parts");
            return _probabilities;
        }
    }
}
