namespace Mcmc;

public static partial class Kernel
{
    /// <summary>A random scan: one part a step, all equally likely. It is reversible if every part is.</summary>
    public static Transition<TState> Mix<TState>(params Transition<TState>[] parts) =>
        new Mix<TState>(PartList<TState>.Of(parts, nameof(Mix)), Vec.Init(parts.Length, _ => 1.0 / parts.Length));

    /// <summary>A random scan: one part a step, in proportion to its weight. It is reversible if every part is.</summary>
    public static Transition<TState> Mix<TState>(params (double Weight, Transition<TState> Kernel)[] parts)
    {
        ArgumentNullException.ThrowIfNull(parts);
        var kernels = PartList<TState>.Of(parts.Select(part => part.Kernel), nameof(Mix));
        double[] weights = [.. parts.Select(part => part.Weight)];
        Weights.Normalise(weights, kernels.Items, nameof(parts));
        return new Mix<TState>(kernels, Vec.Own(weights));
    }
}

internal sealed record Mix<TState>(PartList<TState> Kernels, Vec<double> Probabilities) : Transition<TState>
{
    private const int ShownWeights = 8;

    public override string Name => Probabilities.Length > ShownWeights
        ? "Mix"
        : $"Mix({string.Join(", ", Probabilities.Select(p => Text.Invariant($"{p:G3}")))})";

    public override bool IsReversible => Kernels.AreReversible;

    public override IReadOnlyList<Transition> Parts => [.. Kernels.Items];

    protected override KernelSignature KernelSignature => new("mix", ("weights", Probabilities));

    protected override Transition<TState>? Reverse() => Kernels.ReverseEach() is { } reversed ? this with { Kernels = reversed } : null;

    protected override Stepper<TState> Start(Position<TState> position) => new AtRandom(this, position);

    private sealed class AtRandom : Stepper<TState>
    {
        private readonly Mix<TState> _kernel;
        private readonly Stepper<TState>[] _parts;
        private readonly bool _isUniform;

        public AtRandom(Mix<TState> kernel, Position<TState> position)
            : base(position)
        {
            _kernel = kernel;
            _parts = [.. kernel.Kernels.Items.Select(StartPart)];
            _isUniform = kernel.Probabilities.All(p => p == kernel.Probabilities[0]);
        }

        protected override void Move(Rng rng)
        {
            int chosen =
                _parts.Length == 2 ? (rng.Bernoulli(_kernel.Probabilities[1]) ? 1 : 0) :
                _isUniform ? rng.Integer(_parts.Length) :
                rng.Categorical(_kernel.Probabilities.Span);
            _parts[chosen].Step(rng);
        }

        protected override Transition<TState> TunedKernel() => _kernel with { Kernels = PartList<TState>.Tuned(_parts) };
    }
}
