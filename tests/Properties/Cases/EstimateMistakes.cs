using Mcmc.Testing;
using static Mcmc.Tests.Examples;
using static Mcmc.Tests.Mistake;

namespace Mcmc.Tests;

/// <summary>Mistakes in pseudo-marginal samplers. The noise of each estimate grows with the state, as it does in practice.</summary>
internal static class EstimateMistakes
{
    private static readonly Transition<Seeded<double>> Right = Kernel.RandomWalk(2).PseudoMarginal();

    public static Reference<Seeded<double>> Noisy { get; } = Estimate(Noise);

    public static Mistake[] All { get; } =
    [
        Stationarity("Pseudo-marginal: the current estimate is made again", w => ByHand(renewsCurrent: w), Noisy),
        Stationarity("Pseudo-marginal: a rejected estimate is kept", w => ByHand(keepsRejected: w), Noisy),
        Stationarity("Pseudo-marginal: the accepted estimate is thrown away", w => ByHand(dropsAccepted: w), Noisy),
        Biased("Estimate averages the logarithms", (w, x, rng) => w ? Math.Sqrt(Noise(x, rng) * Noise(x, rng)) : (Noise(x, rng) + Noise(x, rng)) / 2),
        Biased("Estimate is the inverse of an unbiased one", (w, x, rng) => w ? 1 / (1 + (Noise(x, rng) - 1) / 2) : Noise(x, rng)),
        Biased("Small estimates are raised to a floor", (w, x, rng) => Math.Max(w ? 0.5 : 0, Noise(x, rng))),
        Stationarity("Gibbs draw of a part that the noise depends on", w => w ? Kernel.Gibbs(Seeded.Value<double>(), (_, rng) => rng.Normal()) : Right, Noisy),
    ];

    /// <summary>A factor from 0.1 to 1.9 with mean 1.</summary>
    private static double Noise(double x, Rng rng) => 1 + (x > 0 ? 0.9 : 0.2) * (2 * rng.Uniform() - 1);

    private static Reference<Seeded<double>> Estimate(Func<double, Rng, double> factor) =>
        Normal.EstimatedBy(Target.Estimated<double>((x, rng) => -x * x / 2 + Math.Log(factor(x, rng))), Math.Log(1.9));

    private static Mistake Biased(string name, Func<bool, double, Rng, double> factor) =>
        new(name, (wrong, options) => Laws.Stationarity(Right, Estimate((x, rng) => factor(wrong, x, rng)), options));

    private static Transition<Seeded<double>> ByHand(bool renewsCurrent = false, bool keepsRejected = false, bool dropsAccepted = false) =>
        Kernel.Of<Seeded<double>>("PseudoMarginal", (now, target, rng) =>
        {
            now = renewsCurrent ? Seeded.At(now.Value, rng) : now;
            Seeded<double> next = Seeded.At(now.Value + 2 * rng.Normal(), rng);
            return rng.BernoulliLog(target.LogDensity(next) - target.LogDensity(now))
                ? dropsAccepted ? now with { Value = next.Value } : next
                : keepsRejected ? next with { Value = now.Value } : now;
        });
}
