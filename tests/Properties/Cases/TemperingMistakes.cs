using Mcmc.Testing;
using static Mcmc.Tests.Examples;
using static Mcmc.Tests.Mistake;

namespace Mcmc.Tests;

/// <summary>Mistakes in Crank-Nicolson kernels and in tempering. The prior is N(1, 2^2), and 2 is seen with unit noise.</summary>
internal static class TemperingMistakes
{
    public static readonly Reference<double> Posterior = Reference.Of(
        Target.Posterior<double>(LogPrior, LogLikelihood), rng => DrawAt(1, rng), "a normal posterior")
        .WithTemperedDraws(DrawAt);

    public static readonly TemperingOptions Ladder = new() { Powers = [0.1, 0.4, 1] };

    private const double Hot = 0.3;

    private static readonly Reference<Point> TwoRungs = Reference.Of(
        Target.Of((Point s) => LogPrior(s.A) + Hot * LogLikelihood(s.A) + LogPrior(s.B) + LogLikelihood(s.B)), rng =>
            new Point(DrawAt(Hot, rng), DrawAt(1, rng)), "two rungs");

    public static Mistake[] All { get; } =
    [
        Stationarity("pCN accepts by the posterior, not the likelihood", w => Pcn(logRatio: w ? (x, target) => target.LogDensity(x) : null), Posterior),
        Stationarity("pCN shrinks by 1 - b^2, not its root", w => Pcn(shrink: w ? 0.75 : Math.Sqrt(0.75)), Posterior),
        Stationarity("pCN shrinks towards 0, not the prior's mean", w => Pcn(mean: w ? 0 : 1), Posterior),
        Stationarity("pCN scales its noise by the variance", w => Pcn(sd: w ? 4 : 2), Posterior),
        Stationarity("Tempered pCN closes over its likelihood", w => Pcn(logRatio: w ? (x, _) => LogLikelihood(x) : null).Tempered(Ladder), Posterior),
        Stationarity("Tempered Gibbs draw tempers the prior too", w =>
            Draw((power, rng) => w ? rng.Normal(1.8, Math.Sqrt(0.8 / power)) : DrawAt(power, rng)), Posterior),
        Stationarity("Tempered Gibbs draw keeps the untempered mean", w => Draw((power, rng) => DrawAt(power, rng) + (w ? 1.8 - MeanAt(power) : 0)), Posterior),
        Stationarity("Swap ratio upside down", w => Swap(s => (w ? -1 : 1) * (LogLikelihood(s.A) - LogLikelihood(s.B))), TwoRungs),
        Stationarity(
            "Swap ratio includes the prior", w => Swap(s => LogLikelihood(s.A) - LogLikelihood(s.B) + (w ? LogPrior(s.A) - LogPrior(s.B) : 0)), TwoRungs),
    ];

    public static double LogPrior(double x) => -(x - 1) * (x - 1) / 8;

    public static double LogLikelihood(double x) => LogNormal(2 - x);

    private static double MeanAt(double power) => (0.25 + 2 * power) / (0.25 + power);

    private static double DrawAt(double power, Rng rng) => rng.Normal(MeanAt(power), 1 / Math.Sqrt(0.25 + power));

    private static Transition<double> Draw(Func<double, Rng, double> draw) =>
        Kernel.Gibbs(Lens.Identity<double>(), (_, power, rng) => draw(power, rng)).Tempered(Ladder);

    private static Transition<Point> Swap(Func<Point, double> difference) =>
        Kernel.Of<Point>("Swap", (s, _, rng) => rng.BernoulliLog((1 - Hot) * difference(s)) ? new(s.B, s.A) : s);

    private static Transition<double> Pcn(
        double shrink = 0.8660254037844386, double mean = 1, double sd = 2, Func<double, Target<double>, double>? logRatio = null)
    {
        logRatio ??= (x, target) => target.LogDensity(x) - LogPrior(x);
        return Kernel.Of<double>("Pcn", (x, target, rng) =>
            mean + shrink * (x - mean) + 0.5 * sd * rng.Normal() is var y && rng.BernoulliLog(logRatio(y, target) - logRatio(x, target)) ? y : x);
    }
}
