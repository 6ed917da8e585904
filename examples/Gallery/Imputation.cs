using Mcmc;

namespace Gallery;

/// <summary>Fills the gaps in a table of multivariate normal rows. The mean is N(0, I), and the covariance is inverse Wishart with mean I.</summary>
internal sealed record Imputation(Mat Table, Vec<double> Mean, Mat Covariance)
{
    /// <summary>The sampler for a table with NaN in its gaps.</summary>
    public static Transition<Imputation> Sweep(Mat seen)
    {
        var table = Lens.Of((Imputation s) => s.Table, (s, v) => s with { Table = v });
        var mean = Lens.Of((Imputation s) => s.Mean, (s, v) => s with { Mean = v });
        var covariance = Lens.Of((Imputation s) => s.Covariance, (s, v) => s with { Covariance = v });
        (Vec<double> zero, Mat identity) = (Vec.Init(seen.Columns, _ => 0.0), Mat.Identity(seen.Columns));

        return Kernel.Cycle(
            Conjugate.MissingNormal(table, prior: (s, _) => (s.Mean, s.Covariance), data: _ => seen),
            Conjugate.MultivariateNormalMean(mean, prior: _ => (zero, identity), data: s => (NormalData.Of(s.Table), s.Covariance)),
            Conjugate.InverseWishart(covariance, prior: _ => (seen.Columns + 2, identity), data: s => (NormalData.Of(s.Table), s.Mean)));
    }

    public static Target<Imputation> Posterior(Mat seen) => Target.Of((Imputation s) => !Gaps.Agree(seen, s.Table) ? double.NegativeInfinity :
        LogDensities.Normal(s.Mean, 0, 1)
        + LogDensities.InverseWishart(s.Covariance, seen.Columns + 2, Mat.Identity(seen.Columns))
        + LogDensities.MultivariateNormal(s.Table, s.Mean, s.Covariance));

    public static Imputation Simulate(int rows, Vec<double> mean, Mat covariance, Rng rng) =>
        new(new Mat(rows, mean.Length, [.. Enumerable.Range(0, rows).SelectMany(_ => rng.MultivariateNormal(mean, covariance))]), mean, covariance);

    public static Imputation Truth(Rng rng) => Simulate(200, [1, 0, -1, 0.5], Mat.Init(4, 4, (i, j) => Math.Pow(0.85, Math.Abs(i - j))), rng);

    public static Trace<Imputation> Fit(Mat seen) => Sampler.Run(
        Posterior(seen),
        Sweep(seen),
        new Imputation(Gaps.WithZeros(seen), Vec.Init(seen.Columns, _ => 0.0), Mat.Identity(seen.Columns)),
        new RunOptions { Chains = 2, Warmup = 200, Draws = 500, Seed = 1 });

    public static void Run(TextWriter output)
    {
        var rng = new Rng(1);
        Imputation truth = Truth(rng);
        Mat seen = Gaps.Make(truth.Table, rng);
        output.WriteLine(Gaps.Score(truth.Table, seen, [.. Fit(seen).Chains.SelectMany(chain => chain).Select(s => s.Table)]));
    }
}
