using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mcmc;

/// <summary>
/// The leapfrog integrator, which extends one trajectory at either end. It carries the velocity along with the momentum,
/// so that a step needs one product with the metric and not two.
/// </summary>
/// <remarks>
/// If it rotates, a step of size h drifts by sin(h) and kicks by tan(h / 2), in place of h and h / 2. Those three shears make a
/// rotation, so the energy errs only by how the target differs from that normal, as in split HMC (Shahbaba, Lan, Johnson and Neal 2014).
/// </remarks>
internal sealed class Leapfrog(Target<Vec<double>> target, Metric metric)
{
    /// <summary>An energy error of this size is a divergence, as in Stan.</summary>
    public const double DivergentError = 1000;

    /// <summary>Beyond this, rounding alone changes an energy by more than a tenth.</summary>
    public const double LargestEnergy = 1e15;

    // The velocity half a step beyond each end of the trajectory.
    private readonly double[] _ahead = Padded.Zeros(metric.Dimension), _behind = Padded.Zeros(metric.Dimension);
    private readonly double[] _scratch = Padded.Zeros(metric.Dimension);
    private InverseMass _inverseMass = new(metric);
    private StepSplitter? _splitter;
    private double _stepSize, _drift, _kick;

    public int Dimension { get; } = metric.Dimension;

    /// <summary>Where trajectories begin.</summary>
    public PhasePoint Origin { get; } = new(metric.Dimension);

    /// <summary>The metric. Its dimension must not change.</summary>
    public Metric Metric { get => _inverseMass.Metric; set => (_inverseMass, _stepSize) = (new(value), 0); }

    /// <summary>No step is longer than this.</summary>
    public double LongestStep => Metric.Tactics.Rotates ? Math.PI / 2 : double.PositiveInfinity;

    /// <summary>The evaluations of the target, which the owner reads and resets.</summary>
    public int Evaluations { get; set; }

    /// <summary>The log densities that were NaN or plus infinity, which the owner reads and resets.</summary>
    public int InvalidDensities { get; set; }

    /// <summary>The step size of the latest launch.</summary>
    public double StepSize => _stepSize;

    /// <summary>The largest energy error of this trajectory that shorter steps then mended.</summary>
    public double MendedError { get; set; }

    /// <summary>How many steps of this trajectory were split.</summary>
    public int SplitSteps { get; private set; }

    /// <summary>Another integrator on the same target.</summary>
    public Leapfrog Twin() => new(target, Metric);

    /// <summary>Readies a twin for a launch, with no evaluations counted.</summary>
    public void ShareMetricOf(Leapfrog other) => (_inverseMass, _stepSize, Evaluations) = (other._inverseMass, 0, 0);

    /// <summary>Sets the origin.</summary>
    [MethodImpl(Padded.Inline)]
    public void Place(ReadOnlySpan<double> x, double logDensity, ReadOnlySpan<double> gradient)
    {
        x.CopyTo(Origin.X);
        gradient.CopyTo(Origin.Gradient);
        Origin.LogDensity = logDensity;
    }

    /// <summary>Begins a trajectory at the origin, with a fresh momentum.</summary>
    [MethodImpl(Padded.Hot)]
    public void Launch(double stepSize, Rng rng)
    {
        foreach (ref double noise in _scratch.AsSpan(0, Dimension))
        {
            noise = rng.Normal();
        }

        // A trajectory that overflowed may have left NaN in the padding.
        for (int i = Dimension; i < _scratch.Length; i++)
        {
            _scratch[i] = 0;
        }

        _inverseMass.ToMomentum(_scratch, Origin.Momentum);
        Launch(stepSize);
    }

    /// <summary>Begins a trajectory at the origin, with the momentum that it has.</summary>
    [MethodImpl(Padded.Hot)]
    public void Launch(double stepSize)
    {
        double[] momentum = Origin.Momentum, ahead = _ahead, behind = _behind;
        (MendedError, SplitSteps) = (0, 0);
        if (stepSize != _stepSize)
        {
            (double sine, double cosine) = Metric.Tactics.Rotates ? Math.SinCos(stepSize) : (stepSize, 1);
            (_stepSize, _drift, _kick) = (stepSize, sine, sine / (1 + cosine));
        }

        _inverseMass.Multiply(momentum, ahead);
        _inverseMass.Multiply(Origin.Gradient, behind);
        Vector256<double> half = Vector256.Create(_kick), kinetic = default;
        for (nint i = 0; i < momentum.Length; i += Padded.Block)
        {
            Vector256<double> velocity = ahead.At(i), kick = half * behind.At(i);

            // Zero times the kick is NaN if the gradient is not finite, and the energy then shows it.
            kinetic = kinetic.Plus(velocity, momentum.At(i)).Plus(kick, Vector256<double>.Zero);
            ahead.At(i) = velocity + kick;
            behind.At(i) = velocity - kick;
        }

        Origin.Energy = kinetic.Total() / 2 - Origin.LogDensity;
    }

    /// <summary>A step that is split if its energy error is beyond the tolerance. If it cannot be retraced, the trajectory must end.</summary>
    [MethodImpl(Padded.Inline)]
    public bool TryStep(PhasePoint end, bool forward, double tolerance, PhasePoint next)
    {
        Step(end, forward, next);
        return Math.Abs(next.Energy - end.Energy) <= tolerance || TrySplit(end, forward, tolerance, next);
    }

    /// <summary>Writes the point that follows <paramref name="end"/>, the trajectory's last in that direction, to another point.</summary>
    [MethodImpl(Padded.Hot)]
    public void Step(PhasePoint end, bool forward, PhasePoint next)
    {
        ref Vector256<double> velocities = ref (forward ? _ahead : _behind).Blocks(), x = ref next.X.Blocks(), oldX = ref end.X.Blocks();
        double step = forward ? _drift : -_drift;
        for (nint i = 0, length = _scratch.Length; i < length; i += Padded.Block)
        {
            x.At(i) = oldX.At(i).Plus(Vector256.Create(step), velocities.At(i));
        }

        double logDensity = target.LogDensity(Unpadded(next.X), Unpadded(next.Gradient));
        double[]? diagonal = _inverseMass.Diagonal;
        if (diagonal is null)
        {
            _inverseMass.Multiply(next.Gradient, _scratch);
        }

        ref Vector256<double> factors = ref (diagonal ?? _scratch).Blocks(), gradient = ref next.Gradient.Blocks(), oldGradient = ref end.Gradient.Blocks();
        ref Vector256<double> momenta = ref next.Momentum.Blocks(), oldMomenta = ref end.Momentum.Blocks();
        Vector256<double> half = Vector256.Create(forward ? _kick : -_kick), kinetic = default;
        for (nint i = 0, length = _scratch.Length; i < length; i += Padded.Block)
        {
            Vector256<double> force = gradient.At(i), acceleration = diagonal is null ? factors.At(i) : factors.At(i) * force;
            Vector256<double> momentum = oldMomenta.At(i).Plus(half, oldGradient.At(i) + force), velocity = velocities.At(i).Plus(half, acceleration);
            momenta.At(i) = momentum;
            velocities.At(i) = velocity.Plus(half, acceleration);
            kinetic = kinetic.Plus(momentum, velocity);
        }

        double energy = kinetic.Total() / 2 - logDensity;
        if (!double.IsFinite(energy))
        {
            energy = double.PositiveInfinity;
            InvalidDensities += logDensity < double.PositiveInfinity ? 0 : 1;
        }

        (next.LogDensity, next.Energy) = (logDensity, energy);
        Evaluations++;
    }

    private bool TrySplit(PhasePoint end, bool forward, double tolerance, PhasePoint next)
    {
        if (!Metric.Tactics.Splits || !double.IsFinite(next.Energy))
        {
            return true;
        }

        (MendedError, SplitSteps) = (Math.Max(MendedError, Math.Abs(next.Energy - end.Energy)), SplitSteps + 1);
        _splitter ??= new(Twin());
        Leapfrog fine = _splitter.Fine;
        fine.ShareMetricOf(this);
        StepSplitter.Result result = _splitter.Split(end, forward, _stepSize, tolerance, next);
        Evaluations += fine.Evaluations;
        next.Energy = result == StepSplitter.Result.Divergent ? double.PositiveInfinity : next.Energy;

        // The velocity half a step on, as a whole step would have left it.
        next.Momentum.CopyTo(_scratch, 0);
        Padded.AddScaled(forward ? _kick : -_kick, next.Gradient, _scratch);
        _inverseMass.Multiply(_scratch, forward ? _ahead : _behind);
        return result != StepSplitter.Result.Irreversible;
    }

    [MethodImpl(Padded.Inline)]
    private Span<double> Unpadded(double[] values) => MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(values), Dimension);
}
