using Mcmc;

namespace Gallery;

/// <summary>
/// A Brownian path on 20 points, whose end is seen to be near 2 or -2. Cotter, Roberts, Stuart and White (2013),
/// "MCMC methods for functions: modifying old algorithms to make them faster".
/// </summary>
internal static class TemperedCrankNicolson
{
    private const int Points = 20;

    public static Trace<Vec<double>, double> Sample()
    {
        Vec<double> zero = Vec.Init(Points, _ => 0.0);
        Mat brownian = Mat.Init(Points, Points, (i, j) => (1.0 + Math.Min(i, j)) / Points);
        Target<Vec<double>> target = Target.Posterior<Vec<double>>(
            logPrior: x => -x.Select((value, i) => Math.Pow(value - (i == 0 ? 0 : x[i - 1]), 2)).Sum() * Points / 2,
            logLikelihood: x => LogDensities.Normal(2.0, Math.Abs(x[^1]), 0.2));

        return Sampler.Run(target, Kernel.CrankNicolson(zero, brownian).Tempered(new() { Rungs = 6 }), zero, keep: x => x[^1], new RunOptions { Draws = 3000 });
    }
}
