namespace Mcmc;

public static partial class Kernel
{
    /// <summary>Random-walk Metropolis on a whole vector. With no arguments, warm-up learns both the covariance and the scale.</summary>
    /// <param name="scale">The size of the steps. If it is given, nothing is tuned.</param>
    /// <param name="covariance">The covariance of the steps before they are scaled. If it is given, it is kept.</param>
    /// <param name="increment">The shape of the steps; Gaussian by default.</param>
    public static Transition<Vec<double>> VectorRandomWalk(double? scale = null, Mat? covariance = null, Increment? increment = null) =>
        new VectorRandomWalk(
            scale is { } given ? Require.Positive(given, nameof(scale)) : null,
            covariance is { } matrix ? new Mat(matrix.Rows, matrix.Rows, Cholesky.Factor(matrix, nameof(covariance))) : default(Mat?),
            increment ?? Increment.Gaussian);
}

/// <summary>Proposes x + scale L e, with L the Cholesky factor of the covariance.</summary>
internal sealed record VectorRandomWalk(double? Scale, Mat? Factor, Increment Increment) : Transition<Vec<double>>
{
    public override string Name => Increment.Describe(
        nameof(VectorRandomWalk), Scale is null ? null : Text.Invariant($"scale {Scale:G4}"), Factor is null ? null : "with covariance");

    public override bool IsReversible => true;

    protected override KernelSignature KernelSignature => new("vector random walk", ("scale", Scale), ("factor", Factor), ("increment", Increment));

    protected override bool Tunes => Scale is null;

    protected override Stepper<Vec<double>> Start(Position<Vec<double>> position) => new Walker(this, position);

    private sealed class Walker : Stepper<Vec<double>>
    {
        // The covariance is learnt between these shares of the warm-up; the scale all the way.
        private const double LearnFrom = 0.05, LearnUntil = 0.85;
        private readonly VectorRandomWalk _kernel;
        private readonly ScaleTuner? _tuner;
        private readonly CovarianceLearner? _learner;
        private readonly int _dimension;
        private double[]? _factor;
        private double _scale;

        public Walker(VectorRandomWalk kernel, Position<Vec<double>> position)
            : base(position)
        {
            (_kernel, _dimension, _factor) = (kernel, position.State.Length, kernel.Factor?.Span.ToArray());
            if (kernel.Factor is { } factor && factor.Rows != _dimension)
            {
                throw new ArgumentException(Text.Invariant(
                    $"The covariance of VectorRandomWalk is {factor.Rows} x {factor.Rows}, but the state has length {_dimension}."));
            }

            _scale = kernel.Scale ?? BestScale;
            if (kernel.Scale is null)
            {
                // The best rate falls from 0.44 in one dimension to 0.234 in many.
                _tuner = new ScaleTuner(_scale, 0.234 + (RandomWalk.BestAcceptance - 0.234) / Math.Max(1, _dimension));
                _learner = kernel.Factor is null && IsTuning && _dimension is > 1 and <= CovarianceLearner.MaxDimension ? new(_dimension) : null;
            }
        }

        private double BestScale => 2.38 / Math.Sqrt(Math.Max(1, _dimension));

        protected override void Move(Rng rng)
        {
            ReadOnlySpan<double> x = Position.State.Span;
            double[] proposal = new double[x.Length];
            _kernel.Increment.Fill(rng, proposal);

            // Where a state changes length, only the length that the covariance is for uses it.
            bool fits = x.Length == _dimension;
            if (_factor is not null && fits)
            {
                Cholesky.Multiply(_factor, proposal);
            }

            for (int i = 0; i < proposal.Length; i++)
            {
                proposal[i] = x[i] + _scale * proposal[i];
            }

            bool moved = Propose(Vec.Own(proposal), 0, rng);
            if (_tuner is not null && IsTuning)
            {
                Tune(_tuner, moved, fits);
            }
        }

        protected override void Freeze() => _scale = _tuner?.Settled ?? _scale;

        protected override Transition<Vec<double>> TunedKernel() =>
            _kernel with { Scale = _scale, Factor = _factor is null ? default(Mat?) : new Mat(_dimension, _dimension, _factor) };

        protected override void Persist(Snapshot snapshot)
        {
            double[] factor = _factor ?? [];
            snapshot.Keep("scale", ref _scale);
            snapshot.Keep("factor", ref factor);
            _factor = factor.Length == 0 ? null : factor;
            _tuner?.Persist(snapshot.Section("tuner"));
            _learner?.Persist(snapshot.Section("covariance"));
        }

        private void Tune(ScaleTuner tuner, bool moved, bool fits)
        {
            _scale = tuner.Update(AcceptanceProbability, average: WarmupProgress >= (_learner is null ? 0.5 : LearnUntil));
            if (_learner is null || !fits || WarmupProgress is < LearnFrom or >= LearnUntil)
            {
                return;
            }

            if (_factor is null)
            {
                // The scale found so far becomes the first guess at the target's spread.
                _factor = _learner.Begin(_scale / BestScale);
                _scale = tuner.Restart(BestScale);
            }

            _learner.Add(Position.State.Span, moved, _factor);
        }
    }
}
