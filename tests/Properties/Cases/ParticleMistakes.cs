using Mcmc.Testing;
using static Mcmc.Tests.Mistake;

namespace Mcmc.Tests;

/// <summary>Mistakes in particle Gibbs, on a hidden chain of three bits.</summary>
internal static class ParticleMistakes
{
    private static readonly int[] Seen = [1, 0, 0];

    private enum Fault
    {
        None,
        AncestorsIgnoreWeights,
        AncestorsIgnoreTransition,
        PathNotKept,
        LastChoiceUniform,
        KeptNeverResampled,
    }

    public static Reference<Vec<int>> Paths { get; } = Reference.Finite(
        Target.Of((Vec<int> x) => Math.Log(Enumerable.Range(0, 3).Aggregate(1.0, (p, t) => p * Fit(x[t], Seen[t]) * (t == 0 ? 0.5 : Chance(x[t - 1], x[t]))))),
        Enumerable.Range(0, 8).Select(bits => Vec.Init(3, t => bits >> t & 1)),
        "three hidden bits");

    public static Mistake[] All { get; } =
    [
        ByHand("Ancestor sampling ignores the weights", Fault.AncestorsIgnoreWeights),
        ByHand("Ancestor sampling ignores the transition", Fault.AncestorsIgnoreTransition),
        ByHand("Particle Gibbs does not keep the old path", Fault.PathNotKept),
        ByHand("Particle Gibbs picks its last particle uniformly", Fault.LastChoiceUniform),
        ByHand("No particle may descend from the kept one", Fault.KeptNeverResampled),
        Stationarity(
            "Transition density with its arguments swapped", w => BuiltIn(Seen, (from, _, to) => Math.Log(w ? Chance(to, from) : Chance(from, to))), Paths),
        Stationarity("Observations out of step by one", w => BuiltIn(w ? [Seen[0], .. Seen[..^1]] : Seen), Paths),
    ];

    public static double Chance(int from, int to) => from == 1 ? (to == 1 ? 0.9 : 0.1) : (to == 1 ? 0.3 : 0.7);

    public static Transition<Vec<int>> BuiltIn(int[]? seen = null, Func<int, int, int, double>? logNext = null, int particles = 2)
    {
        StateSpace<int> model = StateSpace.Of(
            seen ?? Seen, rng => rng.Integer(2), (int x, int _, Rng rng) => Next(x, rng), (x, y) => Math.Log(Fit(x, y)), logNext);
        return Kernel.ParticleGibbs(Lens.Identity<Vec<int>>(), _ => model, particles);
    }

    private static double Fit(int hidden, int seen) => hidden == seen ? 0.8 : 0.2;

    private static int Next(int from, Rng rng) => rng.Bernoulli(Chance(from, 1)) ? 1 : 0;

    private static Mistake ByHand(string name, Fault fault) =>
        Stationarity(name, wrong => Kernel.Of<Vec<int>>("ParticleGibbs", (old, _, rng) => Filter(old, wrong ? fault : Fault.None, rng)), Paths);

    /// <summary>Two particles, each with its whole path. The second is the kept one.</summary>
    private static Vec<int> Filter(Vec<int> old, Fault fault, Rng rng)
    {
        Vec<int>[] paths = [[rng.Integer(2)], [fault == Fault.PathNotKept ? rng.Integer(2) : old[0]]];
        double[] Weights(int t) => [Fit(paths[0][t], Seen[t]), Fit(paths[1][t], Seen[t])];
        for (int t = 1; t < Seen.Length; t++)
        {
            double[] weights = Weights(t - 1);
            double Claim(int i) =>
                (fault == Fault.AncestorsIgnoreWeights ? 1 : weights[i]) * (fault == Fault.AncestorsIgnoreTransition ? 1 : Chance(paths[i][t - 1], old[t]));
            Vec<int> Child(Vec<int> parent) => [.. parent, Next(parent[^1], rng)];
            Vec<int> free = Child(paths[fault == Fault.KeptNeverResampled ? 0 : rng.Categorical(weights)]);
            paths = [free, fault == Fault.PathNotKept ? Child(paths[rng.Categorical(weights)]) : [.. paths[rng.Categorical([Claim(0), Claim(1)])], old[t]]];
        }

        return paths[fault == Fault.LastChoiceUniform ? rng.Integer(2) : rng.Categorical(Weights(Seen.Length - 1))];
    }
}
