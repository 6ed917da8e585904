using Mcmc.Testing;
using static Mcmc.Tests.Examples;

namespace Mcmc.Tests;

/// <summary>Kernels that are each wrong in another way, with the law that should catch them.</summary>
internal static class WrongKernels
{
    public static IReadOnlyList<Case> All { get; } =
    [
        Stationarity("Acceptance ratio to the power 1.02", Walk((_, _, r) => 1.02 * r), Normal),
        Stationarity("Acceptance ratio to the power 0.98, Cauchy target", Walk((_, _, r) => 0.98 * r), Cauchy),
        Stationarity("Acceptance ratio 3% too large", Walk((_, _, r) => r + 0.03), Normal),
        Stationarity("Acceptance probability never below 0.001", Walk((_, _, r) => Math.Max(r, Math.Log(0.001))), Normal),
        Stationarity("Proposal off centre by 1% of its scale", Walk((_, _, r) => r, drift: 0.024), Normal),
        Stationarity("Never enters the tail beyond 3.5", Walk((_, y, r) => y > 3.5 ? double.NegativeInfinity : r), Normal),
        Stationarity("Density 10% too high between 0.5 and 0.6", Walk((x, y, r) => r + Bump(y) - Bump(x)), Normal),
        Stationarity("Proposal scale depends on the state", Kernel.Metropolis<double>((x, rng) => x + (x > 0 ? 1.05 : 1) * rng.Normal()), Normal),
        Stationarity("Missing Hastings term", Kernel.Metropolis<double>((x, rng) => x * Math.Exp(0.3 * rng.Normal())), Gamma),
        Stationarity("Missing Jacobian", Kernel.RandomWalk(1).Through(Bijection.Of<double, double>("Log", Math.Log, Math.Exp, _ => 0)), Gamma),
        Stationarity("Proposal redrawn until it is in the support", Kernel.Metropolis<double>(Redrawn), Gamma),
        Stationarity("Independence proposal scored 2% too wide", Kernel.Independence(rng => 1.5 * rng.Normal(), (double y) => -y * y / (2 * 1.53 * 1.53)), Normal),
        Stationarity("Langevin step with no correction", Kernel.Of<double>("Langevin", (x, _, rng) => x - 0.045 * x + 0.3 * rng.Normal()), Normal),
        Stationarity("Slice interval centred on the state", Kernel.Of<double>("Slice", CentredSlice), Gamma),
        Stationarity("Second try after a rejection, uncorrected", Kernel.Of<double>("Retry", Retry), Normal),
        Stationarity("Scale adapts for ever", new Custom<double>(Adapting), Normal),
        Stationarity("One step in 2,000 resets to the mode", Kernel.Mix((1999, Kernel.RandomWalk(2.4)), (1, Kernel.Of<double>("Reset", (_, _, _) => 0))), Normal),
        Stationarity("Stale cached log density", new Custom<double>(() => (at, rng) => at.MoveTo(rng.Normal(), at.LogDensity)), Normal),
        Stationarity("Gibbs draw with correlation 0.51 for 0.5", DrawA(0.5).Then(DrawB(0.51)), Correlated(0.5)),
        Stationarity("Both Gibbs draws from the old state", Kernel.Of<Point>("Together", (s, _, rng) => new(Given(s.B, 0.3, rng), Given(s.A, 0.3, rng))), Correlated(0.3)),
        Stationarity("Cheap conditional lacks a term", Kernel.RandomWalk(2).Within(A, (_, a) => -a * a / 2), Correlated(0.05)),
        Stationarity("One coordinate of ten 3% too wide", Kernel.Of<Vec<double>>("Redraw", (_, _, rng) => Vec.Init(10, i => (i == 7 ? 1.03 : 1) * rng.Normal())), Independent(10)),
        Stationarity("Uneven discrete proposal taken as symmetric", RoundTheRing(0.505), Ring),
        Stationarity("Birth ratio 2% off", BirthAndDeath(0.02), Growing),
        Stationarity("Jump to a rare case 10% off", Jump(0.1), Shapes),
        Stationarity("Gives NaN now and then", Kernel.Of<double>("Root", (_, _, rng) => rng.Normal() is var y ? y + 0 * Math.Sqrt(y + 4) : 0), Normal),
        Stationarity("Mutates its input", Kernel.Of<double[]>("InPlace", InPlace), Reference.Of(Target.Of((double[] x) => -x[0] * x[0] / 2), rng => [rng.Normal()])),
        new("Rotation by 0.001: stationary, not reversible", o => Laws.DetailedBalance(Kernel.Of<double>("Rotate", (x, _, _) => (x + 0.001) % 1), Flat, o)),
        new("One step in 100 is a rotation", o => Laws.DetailedBalance(Kernel.Mix((99, Kernel.RandomWalk(0.5)), (1, Kernel.Of<double>("Rotate", (x, _, _) => (x + 0.3) % 1))), Flat, o)),
        new("Gibbs sweep taken as reversible, correlation 0.05", o => Laws.DetailedBalance(DrawA(0.05).Then(DrawB(0.05)), Correlated(0.05), o)),
        new("Reversal has a scale 5% too large", o => Laws.Reversal(new Custom<double>(() => (at, rng) => Metropolis(at, 1, rng), Kernel.RandomWalk(1.05)), Normal, o)),
        new("Never moves", o => Laws.Mixing(Kernel.Identity<double>(), Normal, o)),
        new("Forgets one coordinate", o => Laws.Mixing(DrawA(0.5), Correlated(0.5), o)),
        new("Posterior draw 2% too wide", o => Laws.TwoSample(y => DrawMean(y, 0.51), Mean, o)),
        new("Posterior walk with ratio to the power 1.1", o => Laws.Ranks(Walk((_, _, r) => 1.1 * r, 1.2), Mean, o)),
        new("Posterior draw forgets the prior", o => Laws.Geweke(y => Kernel.Gibbs(Lens.Identity<double>(), (_, rng) => rng.Normal(y.Average(), Math.Sqrt(1 / 3.0))), Mean, o)),
        new("Posterior draw 15% too narrow", o => Laws.Calibration(y => DrawMean(y, 0.425), Mean, o)),
    ];

    private static Case Stationarity<TState>(string name, Transition<TState> kernel, Reference<TState> reference) => new(name, options => Laws.Stationarity(kernel, reference, options));

    private static Reference<Vec<double>> Independent(int n) => Reference.Of(Target.Of((Vec<double> x) => -x.Sum(v => v * v) / 2), rng => Vec.Init(n, _ => rng.Normal()));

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

    private static double CentredSlice(double x, Target<double> target, Rng rng)
    {
        (double level, double left, double right) = (target.LogDensity(x) - rng.Exponential(), x - 2, x + 2);
        while (true)
        {
            double y = left + (right - left) * rng.Uniform();
            if (target.LogDensity(y) > level)
            {
                return y;
            }

            (left, right) = y < x ? (y, right) : (left, y);
        }
    }

    private static Action<Position<double>, Rng> Adapting()
    {
        double scale = 1;
        return (at, rng) => scale *= Metropolis(at, scale, rng) ? 2 : 0.5;
    }

    private static bool Metropolis(Position<double> at, double scale, Rng rng)
    {
        double y = at.State + scale * rng.Normal();
        bool accepted = rng.BernoulliLog(at.Target.LogDensity(y) - at.LogDensity);
        at.MoveTo(accepted ? y : at.State);
        return accepted;
    }
}
