using Mcmc.Testing;
using static Mcmc.Tests.Examples;
using static Mcmc.Tests.Mistake;

namespace Mcmc.Tests;

/// <summary>Kernels that are each wrong in another way, with the law that should catch them.</summary>
internal static class WrongKernels
{
    public static Mistake[] Basic { get; } =
    [
        Stationarity("Acceptance ratio to the power 1.02", w => Walk((_, _, r) => w ? 1.02 * r : r), Normal),
        Stationarity("Acceptance ratio to the power 0.98, Cauchy target", w => Walk((_, _, r) => w ? 0.98 * r : r), Cauchy),
        Stationarity("Acceptance ratio 3% too large", w => Walk((_, _, r) => w ? r + 0.03 : r), Normal),
        Stationarity("Acceptance probability never below 0.001", w => Walk((_, _, r) => w ? Math.Max(r, Math.Log(0.001)) : r), Normal),
        Stationarity("Proposal off centre by 1% of its scale", w => Walk((_, _, r) => r, drift: w ? 0.024 : 0), Normal),
        Stationarity("Never enters the tail beyond 3.5", w => Walk((_, y, r) => w && y > 3.5 ? double.NegativeInfinity : r), Normal),
        Stationarity("Density 10% too high between 0.5 and 0.6", w => Walk((x, y, r) => w ? r + Bump(y) - Bump(x) : r), Normal),
        Stationarity("Proposal scale depends on the state", w => Kernel.Metropolis<double>((x, rng) => x + (w && x > 0 ? 1.05 : 1) * rng.Normal()), Normal),
        Stationarity("Missing Hastings term", w => Multiplying(0.3, w), Gamma),
        Stationarity("Missing Jacobian", w => Kernel.RandomWalk(1).Through(Bijection.Of<double, double>("Log", Math.Log, Math.Exp, u => w ? 0 : u)), Gamma),
        Stationarity("Proposal redrawn until it is in the support", w => Kernel.Metropolis<double>(w ? Redrawn : (x, rng) => x + 0.5 * rng.Normal()), Gamma),
        Stationarity("Independence proposal scored 2% too wide", w =>
            Kernel.Independence(rng => 1.5 * rng.Normal(), (double y) => LogNormal(y / (w ? 1.53 : 1.5))), Normal),
        Stationarity("Langevin step with no correction", w =>
            Kernel.Of<double>("Langevin", (x, _, rng) => (w ? 0.955 : Math.Sqrt(0.91)) * x + 0.3 * rng.Normal()), Normal),
        Stationarity("Slice interval centred on the state", w => Slice(isCentred: w), Gamma),
        Stationarity("Second try after a rejection, uncorrected", w => w ? Kernel.Of<double>("Retry", Retry) : Walk((_, _, r) => r, 1).Repeat(2), Normal),
        Stationarity("Scale adapts for ever", w => new Custom<double>(() => Adapting(w ? 2 : 1)), Normal),
        Stationarity("One step in 2,000 resets to the mode", w => Rarely(2000, Kernel.Of<double>("Reset", (_, _, rng) => w ? 0 : rng.Normal()), 2.4), Normal),
        Stationarity("Stale cached log density", w => new Custom<double>(() => (at, rng) => at.MoveTo(rng.Normal(), w ? at.LogDensity : double.NaN)), Normal),
        Stationarity("Gibbs draw with correlation 0.51 for 0.5", w => DrawA(0.5).Then(DrawB(w ? 0.51 : 0.5)), Correlated(0.5)),
        Stationarity("Both Gibbs draws from the old state", w => w ? Together(0.3) : DrawA(0.3).Then(DrawB(0.3)), Correlated(0.3)),
        Stationarity("Cheap conditional lacks a term", w =>
            Kernel.RandomWalk(2).Within(A, (s, a) => (-a * a / 2 + (w ? 0 : 0.05 * a * s.B)) / 0.9975), Correlated(0.05)),
        Stationarity("One coordinate of ten 3% too wide", w => Redraw((i, rng) => (w && i == 7 ? 1.03 : 1) * rng.Normal()), Independent(10)),
        Stationarity("Uneven discrete proposal taken as symmetric", w => RoundTheRing(w ? 0.505 : 0.5), Ring),
        Stationarity("Birth ratio 2% off", w => BirthAndDeath(w ? 0.02 : 0), Growing),
        Stationarity("Jump to a rare case 10% off", w => Jump(w ? 0.1 : 0), Shapes),
        Stationarity(
            "Gives NaN now and then", w => Kernel.Of<double>("Root", (_, _, rng) => rng.Normal() is var y && w ? y + 0 * Math.Sqrt(y + 4) : y), Normal),
        Stationarity(
            "Mutates its input",
            w => Kernel.Of<double[]>("InPlace", w ? InPlace : (_, _, rng) => [rng.Normal()]),
            Reference.Of(Target.Of((double[] x) => -x[0] * x[0] / 2), rng => [rng.Normal()])),
        new("Rotation by 0.001: stationary, not reversible", (w, o) => Laws.DetailedBalance(Rotate(0.001, w), Flat, o)),
        new("One step in 100 is a rotation", (w, o) => Laws.DetailedBalance(Rarely(100, Rotate(0.3, w), 0.5), Flat, o)),
        new("Gibbs sweep taken as reversible, correlation 0.05", (w, o) =>
            Laws.DetailedBalance(w ? DrawA(0.05).Then(DrawB(0.05)) : Kernel.Mix(DrawA(0.05), DrawB(0.05)), Correlated(0.05), o)),
        new("Reversal has a scale 5% too large", (w, o) =>
            Laws.Reversal(new Custom<double>(() => (at, rng) => Metropolis(at, 1, rng), Kernel.RandomWalk(w ? 1.05 : 1)), Normal, o)),
        new("Never moves", (w, o) => Laws.Mixing(w ? Kernel.Identity<double>() : Kernel.RandomWalk(2), Normal, o)),
        new("Forgets one coordinate", (w, o) => Laws.Mixing(w ? DrawA(0.5) : DrawA(0.5).Then(DrawB(0.5)), Correlated(0.5), o)),
        new("Posterior draw 2% too wide", (w, o) => Laws.TwoSample(y => DrawMean(y, w ? 0.51 : 0.5), Mean, o)),
        new("Posterior walk with ratio to the power 1.1", (w, o) => Laws.Ranks(Walk((_, _, r) => w ? 1.1 * r : r, 1.2), Mean, o)),
        new("Posterior draw forgets the prior", (w, o) =>
            Laws.Geweke(y => w ? Kernel.Gibbs(Lens.Identity<double>(), (_, rng) => rng.Normal(y.Average(), Math.Sqrt(1 / 3.0))) : DrawMean(y), Mean, o)),
        new("Posterior draw 15% too narrow", (w, o) => Laws.Calibration(y => DrawMean(y, w ? 0.425 : 0.5), Mean, o)),
    ];

    public static Mistake[] Research { get; } =
    [
        .. ClassicMistakes.All, .. LargeMistakes.All, .. EstimateMistakes.All, .. ParticleMistakes.All, .. EnsembleMistakes.All,
        .. StagedMistakes.All, .. MomentumMistakes.All, .. TemperingMistakes.All,
    ];

    public static Mistake[] All { get; } = [.. Basic, .. Research];

    private static Transition<double> Rarely(int once, Transition<double> rare, double scale) => Kernel.Mix((once - 1, Kernel.RandomWalk(scale)), (1, rare));

    private static Transition<double> Rotate(double angle, bool isOneWay) =>
        Kernel.Of<double>("Rotate", (x, _, rng) => (x + (isOneWay || rng.Bernoulli(0.5) ? angle : 1 - angle)) % 1);

    private static Transition<Point> Together(double r) => Kernel.Of<Point>("Together", (s, _, rng) => new(Given(s.B, r, rng), Given(s.A, r, rng)));

    private static double Bump(double x) => x is > 0.5 and < 0.6 ? 0.1 : 0;

    private static double Redrawn(double x, Rng rng) => x + 0.5 * rng.Normal() is var y && y > 0 ? y : Redrawn(x, rng);

    private static double[] InPlace(double[] x, Target<double[]> target, Rng rng)
    {
        x[0] = 2 * rng.Normal();
        return x;
    }

    private static double Retry(double x, Target<double> target, Rng rng)
    {
        double Try() => x + rng.Normal() is var y && rng.BernoulliLog(target.LogDensity(y) - target.LogDensity(x)) ? y : x;
        return Try() is var first && first != x ? first : Try();
    }

    private static Action<Position<double>, Rng> Adapting(double factor)
    {
        double scale = 1;
        return (at, rng) => scale *= Metropolis(at, scale, rng) ? factor : 1 / factor;
    }

    private static bool Metropolis(Position<double> at, double scale, Rng rng)
    {
        double y = at.State + scale * rng.Normal();
        bool accepted = rng.BernoulliLog(at.Target.LogDensity(y) - at.LogDensity);
        at.MoveTo(accepted ? y : at.State);
        return accepted;
    }
}
