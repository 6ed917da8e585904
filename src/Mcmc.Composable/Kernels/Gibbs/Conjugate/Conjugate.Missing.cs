namespace Mcmc;

public static partial class Conjugate
{
    /// <summary>The missing entries of independent multivariate normal rows, given the entries that were seen.</summary>
    /// <param name="lens">The completed table: the data, with a value in each gap.</param>
    /// <param name="prior">(state, row) => that row's mean and covariance.</param>
    /// <param name="data">state => the table as it was seen, with NaN for a missing entry.</param>
    public static Transition<TState> MissingNormal<TState>(
        Lens<TState, Mat> lens, Func<TState, int, (Vec<double> Mean, Mat Covariance)> prior, Func<TState, Mat> data)
    {
        RequireAll(lens, prior, data);
        return Step(lens, state => state, data, (state, seen, rng) => Complete(seen, row => prior(state, row), rng));
    }

    private static Mat Complete(Mat seen, Func<int, (Vec<double> Mean, Mat Covariance)> prior, Rng rng)
    {
        int d = seen.Columns;
        double[] table = seen.Span.ToArray(), offsets = new double[d];
        var precisions = new MatrixMemo(covariance => Information.Precision(covariance, d, "prior.Covariance"));
        List<int> gaps = [];
        for (int n = 0; n < seen.Rows; n++)
        {
            Span<double> row = table.AsSpan(n * d, d);
            gaps.Clear();
            for (int j = 0; j < d; j++)
            {
                if (double.IsNaN(row[j]))
                {
                    gaps.Add(j);
                }
                else if (double.IsInfinity(row[j]))
                {
                    Require.Fail(Text.Invariant($"data[{n}, {j}]"), "finite, or NaN if it is missing", row[j]);
                }
            }

            if (gaps.Count > 0)
            {
                (Vec<double> mean, Mat covariance) = prior(n);
                Require.Length(Information.Finite(mean, "prior.Mean").Length, d, "prior.Mean");
                FillGaps(gaps, mean, precisions.Of(covariance), rng, offsets, row);
            }
        }

        return new(seen.Rows, d, table);
    }

    // With z the gaps and x the entries seen, both less their means, and P the precision: z | x ~ N(-inv(Pzz) Pzx x, inv(Pzz)).
    private static void FillGaps(List<int> gaps, Vec<double> mean, ReadOnlySpan<double> precision, Rng rng, Span<double> offsets, Span<double> row)
    {
        for (int j = 0; j < row.Length; j++)
        {
            offsets[j] = double.IsNaN(row[j]) ? 0 : row[j] - mean[j];
        }

        var conditional = new Information(gaps.Count);
        for (int a = 0; a < gaps.Count; a++)
        {
            ReadOnlySpan<double> own = precision.Slice(gaps[a] * row.Length, row.Length);
            conditional.Shift[a] = -Dense.Dot(own, offsets);
            for (int b = 0; b <= a; b++)
            {
                conditional.Matrix[a * gaps.Count + b] = own[gaps[b]];
            }
        }

        double[] drawn = conditional.Draw(rng);
        for (int a = 0; a < drawn.Length; a++)
        {
            row[gaps[a]] = mean[gaps[a]] + drawn[a];
        }
    }
}
