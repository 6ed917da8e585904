namespace Mcmc;

/// <summary>
/// The shape that a gradient kernel expects of its target: a guess at the covariance, also called the inverse mass matrix.
/// Warm-up learns one unless it is given.
/// </summary>
public sealed record Metric
{
    /// <summary>
    /// The covariance S (I + U' (diag(stretches) - I) U) S, where S = diag(scales) and the rows of U, which follow one another
    /// in <paramref name="directions"/>, are orthonormal. With no rows it is diagonal, and with all of them dense.
    /// </summary>
    internal Metric(Vec<double> scales, Vec<double> directions = default, Vec<double> stretches = default) =>
        (Scales, Directions, Stretches) = (scales, directions, stretches);

    internal Vec<double> Scales { get; }

    internal Vec<double> Directions { get; }

    internal Vec<double> Stretches { get; }

    internal Tactics Tactics { get; init; }

    internal int Dimension => Scales.Length;

    internal int Rank => Stretches.Length;

    /// <summary>A metric with a variance for each coordinate, and no correlations.</summary>
    public static Metric Diagonal(Vec<double> variances) =>
        new(Vec.Init(variances.Length, i => Math.Sqrt(Require.Positive(variances[i], Text.Invariant($"{nameof(variances)}[{i}]")))));

    /// <summary>A metric with a whole covariance matrix, which must be symmetric and positive definite.</summary>
    public static Metric Dense(Mat covariance)
    {
        double[] lower = Cholesky.Factor(covariance, nameof(covariance));
        int n = covariance.Rows;
        Vec<double> scales = Vec.Init(n, i => Math.Sqrt(covariance[i, i]));
        double[][] rows = Padded.Zeros(n, n);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                rows[j][i] = lower[i * n + j] / scales[i];
            }
        }

        return FromRows(scales, rows, Jacobi.Diagonalise(rows));
    }

    /// <summary>The metric's form, such as "diagonal metric".</summary>
    public override string ToString() => Rank == 0 ? "diagonal metric" : Rank == Dimension ? "dense metric" : Text.Invariant($"metric of rank {Rank}");

    internal static Metric Isotropic(int dimension, double scale) => new(Vec.Init(dimension, _ => scale));

    internal static Metric FromRows(Vec<double> scales, double[][] rows, double[] stretches)
    {
        double[] directions = new double[rows.Length * scales.Length];
        for (int k = 0; k < rows.Length; k++)
        {
            Array.Copy(rows[k], 0, directions, k * scales.Length, scales.Length);
        }

        return new(scales, Vec.Own(directions), Vec.Own(stretches));
    }

    internal double Variance(int coordinate)
    {
        double scaled = 1;
        for (int k = 0; k < Rank; k++)
        {
            scaled += (Stretches[k] - 1) * Direction(k)[coordinate] * Direction(k)[coordinate];
        }

        return scaled * Scales[coordinate] * Scales[coordinate];
    }

    internal ReadOnlySpan<double> Direction(int index) => Directions.Span.Slice(index * Dimension, Dimension);

    /// <summary>Saves this metric, or gives the saved one.</summary>
    internal Metric Persist(Snapshot snapshot)
    {
        double[] scales = Scales.ToArray(), directions = Directions.ToArray(), stretches = Stretches.ToArray();
        snapshot.Keep("scales", ref scales);
        snapshot.Keep("directions", ref directions);
        snapshot.Keep("stretches", ref stretches);
        Tactics tactics = Tactics.Persist(snapshot);
        return snapshot.IsLoading ? new(Vec.Own(scales), Vec.Own(directions), Vec.Own(stretches)) { Tactics = tactics } : this;
    }
}
