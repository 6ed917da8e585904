using System.Numerics.Tensors;
using Mcmc.Testing;
using static Mcmc.Tests.Examples;
using static Mcmc.Tests.Mistake;

namespace Mcmc.Tests;

/// <summary>Mistakes in moves of an ensemble, of four walkers in the plane.</summary>
internal static class EnsembleMistakes
{
    private static readonly Reference<Ensemble<Vec<double>>> Four = Independent(2).ForWalkers(4);

    public static Mistake[] All { get; } =
    [
        Stationarity("Stretch factor to the power d, not d - 1", w => Stretch(Factor, w ? 2 : 1), Four),
        Stationarity("Stretch with no factor in its ratio", w => Stretch(Factor, w ? 0 : 1), Four),
        Stationarity("Stretch factor drawn uniformly", w => Stretch(w ? rng => rng.Uniform(0.5, 2) : Factor, 1), Four),
        Stationarity("Stretch about a mean that includes the walker", AboutTheMean, Four),
        Stationarity("Differential evolution may pick the walker itself", w =>
            Difference((x, others, rng) => w && rng.Integer(4) == 0 ? x : others[rng.Integer(3)]), Four),
        Stationarity("Differential evolution favours the best walker", TowardsTheBest, Four),
        Stationarity("All walkers move at once, from the old ensemble", w => AtOnce(w), Four),
        Stationarity("Walk scaled by the distance to another walker", ByDistance, Four),
    ];

    private static double Factor(Rng rng) => Math.Pow(1 + rng.Uniform(), 2) / 2;

    private static Vec<double> Along(Vec<double> x, double times, Vec<double> from, Vec<double> to) =>
        [x[0] + times * (to[0] - from[0]), x[1] + times * (to[1] - from[1])];

    private static Transition<Ensemble<Vec<double>>> Move(Func<Vec<double>, Vec<Vec<double>>, Rng, (Vec<double>, double)> propose) =>
        Kernel.EnsembleMove("Move", propose);

    private static Transition<Ensemble<Vec<double>>> Stretch(Func<Rng, double> factor, int power) => Move((x, others, rng) =>
    {
        (Vec<double> pivot, double z) = (others[rng.Integer(3)], factor(rng));
        return (Along(pivot, z, pivot, x), power * Math.Log(z));
    });

    private static Transition<Ensemble<Vec<double>>> AboutTheMean(bool includesSelf) => Move((x, others, rng) =>
    {
        Vec<double> pivot = Vec.Init(2, i => (others[0][i] + others[1][i] + (includesSelf ? x : others[2])[i]) / 3);
        double z = Factor(rng);
        return (Along(pivot, z, pivot, x), Math.Log(z));
    });

    private static Transition<Ensemble<Vec<double>>> Difference(Func<Vec<double>, Vec<Vec<double>>, Rng, Vec<double>> pick) =>
        Move((x, others, rng) => (Along(x, 0.8, pick(x, others, rng), pick(x, others, rng)), 0));

    private static Transition<Ensemble<Vec<double>>> TowardsTheBest(bool isOneWay) => Move((x, others, rng) =>
        (Along(x, isOneWay || rng.Bernoulli(0.5) ? 0.8 : -0.8, others[rng.Integer(3)], others.MinBy(other => TensorPrimitives.Dot<double>(other, other))), 0));

    private static Transition<Ensemble<Vec<double>>> ByDistance(bool fromSelf) => Move((x, others, rng) =>
    {
        double scale = 0.5 + Math.Abs((fromSelf ? x : others[1])[0] - others[0][0]) / 2;
        return ([x[0] + scale * rng.Normal(), x[1] + scale * rng.Normal()], 0);
    });

    private static Transition<Ensemble<Vec<double>>> AtOnce(bool usesOld) => Kernel.Of<Ensemble<Vec<double>>>("Stretch", (old, _, rng) =>
    {
        Vec<double>[] walkers = old.Walkers.ToArray();
        for (int i = 0; i < walkers.Length; i++)
        {
            (int other, double z) = ((i + 1 + rng.Integer(3)) % 4, Factor(rng));
            Vec<double> pivot = usesOld ? old.Walkers[other] : walkers[other], y = Along(pivot, z, pivot, walkers[i]);
            walkers[i] = rng.BernoulliLog(Math.Log(z) + (TensorPrimitives.Dot<double>(walkers[i], walkers[i]) - TensorPrimitives.Dot<double>(y, y)) / 2)
                ? y : walkers[i];
        }

        return new([.. walkers]);
    });
}
