using Mcmc.Testing;
using static Mcmc.Tests.Examples;
using static Mcmc.Tests.Mistake;

namespace Mcmc.Tests;

/// <summary>Mistakes in kernels whose momentum or direction persists.</summary>
internal static class MomentumMistakes
{
    public static readonly Reference<int> Directions = Reference.Finite(
        Target.Of((int v) => Math.Abs(v) == 1 ? 0 : double.NegativeInfinity), [-1, 1], "a direction");

    public static Mistake[] All { get; } =
    [
        Guided("Guided walk does not turn when it rejects", w => Walk(afterRejecting: w ? (v, _) => v : null)),
        Guided("Guided walk draws a new direction when it rejects", w => Walk(afterRejecting: w ? (_, rng) => Directions.Draw(rng) : null)),
        Guided("Guided walk strides further upwards, uncorrected", w =>
            Kernel.SkewMetropolis<(double X, int V)>((s, _, rng) => Stride(s, w && s.V > 0 ? 1.05 : 1, rng), Turn)),
        Guided("Guided walk turns more often on one side", w => Walk(turnsAt: (x, v) => w && v > 0 ? 0.11 : 0.1)),
        Persistent("Leapfrog lacks its last half kick", w => Kernel.SkewMetropolis<(double, double)>((s, _, _) => Leap(s, w ? 0 : 0.5), Flip)),
        Persistent("Persistent HMC leaves out the kinetic energy", w => ByHand(kinetic: w ? 0 : 1)),
        Persistent("Persistent HMC does not flip when it rejects", w => ByHand(flips: !w)),
        Stationarity(
            "Partial refreshment by a and 1 - a", w => Kernel.Lift(Refresh(w ? 0.1 : Math.Sqrt(0.19)).Then(ByHand()), Normal.Target, Normal.Draw), Normal),
    ];

    public static (double, int) Turn((double X, int V) s) => (s.X, -s.V);

    public static (double, double) Flip((double X, double P) s) => (s.X, -s.P);

    public static (double, int) Stride((double X, int V) s, double scale, Rng rng) => (s.X + s.V * scale * Math.Abs(rng.Normal()), s.V);

    private static Mistake Guided(string name, Func<bool, Transition<(double, int)>> kernel) =>
        new(name, (wrong, options) => Laws.SkewBalance(kernel(wrong), Turn, Normal.Zip(Directions), options));

    private static Mistake Persistent(string name, Func<bool, Transition<(double, double)>> kernel) =>
        new(name, (wrong, options) => Laws.SkewBalance(kernel(wrong), Flip, Normal.Zip(Normal), options));

    private static (double, double) Leap((double X, double P) s, double lastKick = 0.5)
    {
        double p = s.P - 0.5 * s.X, x = s.X + p;
        return (x, p - lastKick * x);
    }

    private static Transition<(double, double)> Refresh(double noise) =>
        Kernel.Of<(double X, double P)>("Refresh", (s, _, rng) => (s.X, 0.9 * s.P + noise * rng.Normal()));

    private static Transition<(double, double)> ByHand(double kinetic = 1, bool flips = true) => Kernel.Of<(double X, double P)>("Hmc", (s, _, rng) =>
    {
        (double x, double p) = Leap(s);
        return rng.BernoulliLog((s.X * s.X - x * x + kinetic * (s.P * s.P - p * p)) / 2) ? (x, p) : flips ? Flip(s) : s;
    });

    private static Transition<(double, int)> Walk(Func<int, Rng, int>? afterRejecting = null, Func<double, int, double>? turnsAt = null) =>
        Kernel.Of<(double X, int V)>("Guided", (s, target, rng) =>
        {
            (double, int) next = Stride(s, 1, rng);
            return turnsAt is not null && rng.Bernoulli(turnsAt(s.X, s.V)) ? Turn(s)
                : rng.BernoulliLog(target.LogDensity(next) - target.LogDensity(s)) ? next
                : (s.X, afterRejecting?.Invoke(s.V, rng) ?? -s.V);
        });
}
