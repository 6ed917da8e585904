using Mcmc;

namespace Gallery;

/// <summary>
/// Fills the gaps in a centred table by Bayesian probabilistic PCA: entry (i, j) is Scores[i] . Loadings[j] plus noise.
/// Scores and loadings are N(0, I), and the noise variance is InverseGamma(3, 1). The loadings are drawn from their
/// conditional: a PCA fit in their place would not be a Gibbs step.
/// </summary>
internal sealed record LowRank(Mat Table, Vec<Vec<double>> Scores, Vec<Vec<double>> Loadings, double Variance)
{
    public static Transition<LowRank> Sweep(Mat seen, int rank)
    {
        var table = Lens.Of((LowRank s) => s.Table, (s, v) => s with { Table = v });
        var scores = Lens.Of((LowRank s) => s.Scores, (s, v) => s with { Scores = v });
        var loadings = Lens.Of((LowRank s) => s.Loadings, (s, v) => s with { Loadings = v });
        var variance = Lens.Of((LowRank s) => s.Variance, (s, v) => s with { Variance = v });
        (Vec<double>, Mat) standard = (Vec.Init(rank, _ => 0.0), Mat.Identity(rank));
        Mat Rows(Vec<Vec<double>> rows) => Mat.Init(rows.Length, rank, (i, k) => rows[i][k]);

        // Each row is a regression on the loadings, and each column one on the scores.
        return Kernel.Cycle(
            Conjugate.Regression(scores, prior: (_, _) => standard, data: (s, i) => (Rows(s.Loadings), Vec.Of(s.Table.Row(i)), Math.Sqrt(s.Variance))),
            Conjugate.Regression(loadings, prior: (_, _) => standard, data: (s, j) => (Rows(s.Scores), Vec.Init(seen.Rows, i => s.Table[i, j]), Math.Sqrt(s.Variance))),
            Conjugate.NormalVariance(variance, prior: _ => (3, 1), data: s => (NormalData.Of(s.Residuals().Span), 0)),
            Conjugate.MissingNormal(
                table,
                prior: (s, i) => (Vec.Init(seen.Columns, j => s.Fitted(i, j)), Mat.Init(seen.Columns, seen.Columns, (a, b) => a == b ? s.Variance : 0)),
                data: _ => seen));
    }

    public static Target<LowRank> Posterior(Mat seen) => Target.Of((LowRank s) => !Gaps.Agree(seen, s.Table) ? double.NegativeInfinity :
        s.Scores.Concat(s.Loadings).Sum(row => LogDensities.Normal(row, 0, 1))
        + LogDensities.InverseGamma(s.Variance, 3, 1)
        + LogDensities.Normal(s.Residuals().Span, 0, Math.Sqrt(s.Variance)));

    public static LowRank FromPrior(int rows, int columns, int rank, Rng rng)
    {
        Vec<Vec<double>> Normals(int count) => Vec.Init(count, _ => Vec.Init(rank, _ => rng.Normal()));
        var s = new LowRank(default, Normals(rows), Normals(columns), 1 / rng.Gamma(3, 1));
        return s with { Table = Mat.Init(rows, columns, (i, j) => rng.Normal(s.Fitted(i, j), Math.Sqrt(s.Variance))) };
    }

    public static Trace<LowRank> Fit(Mat seen, int rank) => Sampler.Run(
        Posterior(seen),
        Sweep(seen, rank),
        (_, rng) => FromPrior(seen.Rows, seen.Columns, rank, rng) with { Table = Gaps.WithZeros(seen) },
        new RunOptions { Chains = 2, Warmup = 200, Draws = 500, Seed = 1 });

    public static void Run(TextWriter output)
    {
        var rng = new Rng(1);
        LowRank truth = FromPrior(80, 10, 2, rng);
        Mat seen = Gaps.Make(truth.Table, rng);
        output.WriteLine(Gaps.Score(truth.Table, seen, [.. Fit(seen, 2).Chains.SelectMany(chain => chain).Select(s => s.Table)]));
    }

    private double Fitted(int row, int column)
    {
        double sum = 0;
        for (int k = 0; k < Scores[row].Length; k++)
        {
            sum += Scores[row][k] * Loadings[column][k];
        }

        return sum;
    }

    private Mat Residuals() => Mat.Init(Table.Rows, Table.Columns, (i, j) => Table[i, j] - Fitted(i, j));
}
