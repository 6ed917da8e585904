namespace Mcmc;

/// <summary>All that a normal likelihood needs to know of some numbers or points: their count, their mean and their scatter.</summary>
public readonly record struct NormalData
{
    /// <summary>Data that are known by their summary alone.</summary>
    public NormalData(int count, Vec<double> mean, Mat scatter)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        Require.Length(scatter.Rows, Information.Finite(mean, nameof(mean)).Length, nameof(scatter));
        Require.Length(scatter.Columns, mean.Length, nameof(scatter));
        Information.Finite(scatter.Span, nameof(scatter));
        for (int i = 0; i < mean.Length; i++)
        {
            Require.NonNegative(scatter[i, i], "The diagonal of scatter");
        }

        (Count, Mean, Scatter) = (count, mean, scatter);
    }

    /// <summary>The number of points.</summary>
    public int Count { get; }

    /// <summary>Their mean, or zeros if there are none. For numbers it has one element.</summary>
    public Vec<double> Mean { get; }

    /// <summary>The sum of (x - mean)(x - mean)' over the points.</summary>
    public Mat Scatter { get; }

    /// <summary>The summary of some numbers.</summary>
    public static NormalData Of(ReadOnlySpan<double> values) => Summarise(values, values.Length, 1, [], 1)[0];

    /// <summary>The summary of the rows of a matrix.</summary>
    public static NormalData Of(Mat points) => Summarise(points.Span, points.Rows, points.Columns, [], 1)[0];

    /// <summary>The normal log likelihood of the numbers, in constant time. It is minus infinity unless <paramref name="sd"/> is positive.</summary>
    public double LogLikelihood(double mean, double sd)
    {
        const double HalfLogTwoPi = 0.9189385332046728;
        double squares = SquaresAbout(mean);
        return sd > 0 ? -Count * (Math.Log(sd) + HalfLogTwoPi) - squares / sd / sd / 2 : double.NegativeInfinity;
    }

    internal double SquaresAbout(double centre)
    {
        RequireDimension(1);
        return Scatter.Span[0] + Count * (Mean[0] - centre) * (Mean[0] - centre);
    }

    internal void RequireDimension(int dimension)
    {
        if (Mean.Length != dimension)
        {
            throw new ArgumentException(Text.Invariant($"The data have {Mean.Length} columns, but the parameter is for {dimension}."));
        }
    }

    // Two passes, since sums of squares about zero cancel when the mean is large.
    internal static Vec<NormalData> Summarise(ReadOnlySpan<double> points, int rows, int d, ReadOnlySpan<int> labels, int groups)
    {
        int[] counts = new int[groups];
        double[] means = new double[groups * d], scatters = new double[groups * d * d];
        AddPoints(points, rows, d, labels, counts, means);
        for (int i = 0; i < means.Length; i++)
        {
            means[i] /= Math.Max(1, counts[i / d]);
            if (!double.IsFinite(means[i]))
            {
                Information.Finite(points, d == 1 ? "the values" : "the points, row by row,");
            }
        }

        AddProducts(points, rows, d, labels, means, scatters);

        // Only the lower triangles were summed.
        Mat ScatterOf(int k) => Mat.Init(d, d, (i, j) => scatters[(k * d + Math.Max(i, j)) * d + Math.Min(i, j)]);
        return Vec.Init(groups, k => new NormalData(counts[k], Vec.Of<double>(means.AsSpan(k * d, d)), ScatterOf(k)));
    }

    private static void AddPoints(ReadOnlySpan<double> points, int rows, int d, ReadOnlySpan<int> labels, int[] counts, double[] sums)
    {
        for (int n = 0; n < rows; n++)
        {
            int k = labels.IsEmpty ? 0 : labels[n];
            if ((uint)k >= (uint)counts.Length)
            {
                FailLabel(n, k, last: counts.Length - 1);
            }

            counts[k]++;
            for (int i = 0; i < d; i++)
            {
                sums[k * d + i] += points[n * d + i];
            }
        }
    }

    private static void AddProducts(ReadOnlySpan<double> points, int rows, int d, ReadOnlySpan<int> labels, double[] means, double[] scatters)
    {
        double[] offsets = new double[d];
        for (int n = 0; n < rows; n++)
        {
            int first = labels.IsEmpty ? 0 : labels[n] * d;
            for (int i = 0; i < offsets.Length; i++)
            {
                double offset = offsets[i] = points[n * d + i] - means[first + i];
                for (int j = 0, at = (first + i) * d; j <= i; j++)
                {
                    scatters[at + j] += offset * offsets[j];
                }
            }
        }
    }

    private static void FailLabel(int index, int label, int last) =>
        Require.Fail(Text.Invariant($"labels[{index}]"), Text.Invariant($"from 0 to {last}"), label);
}
