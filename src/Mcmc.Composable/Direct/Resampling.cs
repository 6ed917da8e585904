namespace Mcmc;

/// <summary>How weighted values become equally weighted ones. Each scheme copies a value, on average, in proportion to its weight.</summary>
public enum Resampling
{
    /// <summary>One uniform shifts an even grid. Every number of copies is its expectation, rounded up or down.</summary>
    Systematic,

    /// <summary>One uniform in each cell of an even grid. It is never noisier than multinomial resampling.</summary>
    Stratified,

    /// <summary>Independent choices.</summary>
    Multinomial,
}

public static partial class Direct
{
    /// <summary>Chooses <paramref name="count"/> indices in proportion to the weights, in linear time and in ascending order.</summary>
    /// <exception cref="ArgumentException">A weight is negative, infinite or NaN, or none is positive.</exception>
    public static int[] Resample(ReadOnlySpan<double> weights, int count, Resampling scheme, Rng rng)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentNullException.ThrowIfNull(rng);
        double[] points = new double[count];
        switch (scheme)
        {
            case Resampling.Systematic:
                Array.Fill(points, rng.Uniform());
                return AtPoints(weights, InCells(points));
            case Resampling.Stratified:
                rng.FillUniform(points);
                return AtPoints(weights, InCells(points));
            case Resampling.Multinomial:
                return AtPoints(weights, SortedUniforms(points, rng));
            default:
                throw new ArgumentOutOfRangeException(nameof(scheme), scheme, "scheme must be Systematic, Stratified or Multinomial.");
        }
    }

    /// <summary>Systematic resampling with the grid at the middle of its cells, which needs no generator.</summary>
    internal static int[] ResampleEvenly(ReadOnlySpan<double> weights) => AtPoints(weights, InCells([.. Enumerable.Repeat(0.5, weights.Length)]));

    private static double[] InCells(double[] offsets)
    {
        for (int i = 0; i < offsets.Length; i++)
        {
            offsets[i] = (i + offsets[i]) / offsets.Length;
        }

        return offsets;
    }

    /// <summary>Running sums of exponentials, over one sum more, are sorted uniforms.</summary>
    private static double[] SortedUniforms(double[] points, Rng rng)
    {
        double sum = 0;
        foreach (ref double point in points.AsSpan())
        {
            point = sum += rng.Exponential();
        }

        sum += rng.Exponential();
        return Array.ConvertAll(points, point => point / sum);
    }

    private static int[] AtPoints(ReadOnlySpan<double> weights, double[] ascending)
    {
        (double largest, int last) = (0, -1);
        for (int i = 0; i < weights.Length; i++)
        {
            if (!(weights[i] >= 0 && weights[i] < double.PositiveInfinity))
            {
                throw new ArgumentException(Text.Invariant($"weights[{i}] must be zero or more, and finite, but is {weights[i]}."), nameof(weights));
            }

            (largest, last) = (Math.Max(largest, weights[i]), weights[i] > 0 ? i : last);
        }

        if (last < 0)
        {
            throw new ArgumentException(Text.Invariant($"All {weights.Length} weights are zero, so there is nothing to resample."), nameof(weights));
        }

        // Dividing by the largest keeps the sum in range.
        double total = 0, sum = weights[0] / largest;
        foreach (double weight in weights)
        {
            total += weight / largest;
        }

        int[] chosen = new int[ascending.Length];
        for (int i = 0, index = 0; i < chosen.Length; i++)
        {
            while (sum <= ascending[i] * total && index < last)
            {
                sum += weights[++index] / largest;
            }

            chosen[i] = index;
        }

        return chosen;
    }
}
