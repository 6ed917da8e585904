namespace Mcmc.Tests;

/// <summary>mu ~ N(0, 2), a ~ N(mu, 1) for each site, and y ~ N(a[site], 0.5). All of it is jointly normal, so every answer has a closed form.</summary>
internal static class GroupedNormal
{
    public const double Noise = 0.25;

    public static readonly string[] Sites = ["north", "<b>=1+1", "north", "east, low", "<b>=1+1", "north", "east, low", "north", "<b>=1+1", "east, low"];

    public static readonly double[] Y = [1.2, -0.4, 0.7, 2.1, double.NaN, 1.5, 2.6, 0.9, 0.1, 2.2];

    public static readonly int[] Present = [0, 1, 2, 3, 5, 6, 7, 8, 9];

    public static readonly RunOptions Options = new() { Warmup = 200, Draws = 1000, Threads = 1 };

    public static Model Model { get; } = Of(Sites, Y);

    public static Trace<ModelPoint> Fit { get; } = Model.Sample(Options);

    public static Model Of(string[] sites, double[] y) => Model.Define(m =>
    {
        var site = Groups.Of(sites);
        Expr a = m.Sample("a", Dist.Normal(m.Sample("mu", Dist.Normal(0, 2)), 1), site);
        m.ObserveWithGaps("y", Dist.Normal(m.Record("mean", a[site]), Math.Sqrt(Noise)), y);
    });

    /// <summary>The mean and variance of a site's level, given some rows.</summary>
    public static (double Mean, double Variance) Level(string site, IEnumerable<int> rows)
    {
        int[] given = [.. rows];
        static double Covariance(string first, string second) => first == second ? 5 : 4;
        var among = MathNet.Numerics.LinearAlgebra.CreateMatrix.Dense<double>(
            given.Length, given.Length, (i, j) => Covariance(Sites[given[i]], Sites[given[j]]) + (i == j ? Noise : 0));
        var with = MathNet.Numerics.LinearAlgebra.CreateVector.Dense(Array.ConvertAll(given, row => Covariance(site, Sites[row])));
        var weights = among.Solve(with);
        return (given.Select((row, i) => weights[i] * Y[row]).Sum(), 5 - weights.DotProduct(with));
    }

    public static double LogPredictive(int row, IEnumerable<int> given)
    {
        (double mean, double variance) = Level(Sites[row], given);
        return LogDensities.Normal(Y[row], mean, Math.Sqrt(variance + Noise));
    }

    public static void AssertNormal(double mean, double variance, double[][] draws, int comparisons)
    {
        Chains.AssertMean(mean, draws, "mean", 2 * comparisons);
        Chains.AssertMean(variance, Chains.Map(draws, value => (value - mean) * (value - mean)), "variance", 2 * comparisons);
    }
}
