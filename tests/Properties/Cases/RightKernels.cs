using Mcmc.Testing;
using static Mcmc.Tests.Examples;

namespace Mcmc.Tests;

/// <summary>Right kernels on the targets that are hardest on a test's false-alarm rate.</summary>
internal static class RightKernels
{
    public static IReadOnlyList<Case> All { get; } =
    [
        new("Random walk, normal", o => Laws.Stationarity(Kernel.RandomWalk(2.4), Normal, o)),
        new("Random walk, Cauchy", o => Laws.DetailedBalance(Kernel.RandomWalk(2.4), Cauchy, o)),
        new("Rare moves: 1 in 200 accepted", o => Laws.DetailedBalance(Kernel.RandomWalk(250), Normal, o)),
        new("Small steps up, rare long steps down", o => Laws.Stationarity(Kernel.Of<double>("Rotate", (x, _, _) => (x + 0.001) % 1), Flat, o)),
        new("Five discrete states", o => Laws.DetailedBalance(RoundTheRing(), Ring, o)),
        new("Union with a rare case", o => Laws.DetailedBalance(Jump(), Shapes, o)),
        new("Vectors of changing length", o => Laws.Stationarity(BirthAndDeath(), Growing, o)),
        new("Gibbs sweep", o => Laws.Reversal(DrawA(0.8).Then(DrawB(0.8)), Correlated(0.8), o)),
        new("Autocorrelation just under a half", o => Laws.Mixing(Kernel.Of<double>("Lazy", (x, _, rng) => rng.Bernoulli(0.499) ? x : rng.Normal()), Normal, o with { Steps = 1 })),
        new("Posterior walk", o => Laws.TwoSample(Kernel.RandomWalk(1), Mean, o)),
        new("Posterior draw", o => Laws.Geweke(y => DrawMean(y), Mean, o)),
        new("Posterior walk with many ties", o => Laws.Ranks(Kernel.RandomWalk(10), Mean, o with { Steps = 5 })),
        new("Posterior draw, one step of warm-up", o => Laws.Calibration(y => DrawMean(y), Mean, o with { Warmup = 1, Steps = 4 })),
    ];
}
