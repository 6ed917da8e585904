using Mcmc;

namespace Gallery;

/// <summary>
/// Walkers on a thin ridge, with no gradient and no tuning. Goodman and Weare (2010), "Ensemble samplers with affine invariance";
/// ter Braak (2006), "A Markov chain Monte Carlo version of the genetic algorithm differential evolution".
/// </summary>
internal static class AffineEnsemble
{
    public static Trace<Ensemble<Vec<double>>> Sample()
    {
        Target<Vec<double>> ridge = Target.Of((Vec<double> x) => -Math.Pow(x[0] - x[1], 2) / 2e-4 - Math.Pow(x[0] + x[1], 2) / 8);
        Ensemble<Vec<double>> Scattered(int chain, Rng rng) => Ensemble.Init(16, _ => Vec.Of(rng.Normal(), rng.Normal()));

        return Sampler.Run(ridge.ForWalkers(), Kernel.Mix(Kernel.Stretch(), Kernel.DifferentialEvolution()), Scattered, new RunOptions { Draws = 3000 });
    }
}
