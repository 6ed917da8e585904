namespace Mcmc.Testing;

/// <summary>Sums over many standardised columns. They show a fault that is spread thinly over all of them, and too small in any one.</summary>
internal sealed class PooledColumns
{
    public const int FewestColumns = 50;

    private const double Largest = 4;

    private readonly (double Centre, double Inverse)[] _standards;

    public PooledColumns(double[][] pilot, int rows) => _standards = Array.ConvertAll(pilot, column => Standard(column.AsSpan(0, rows)));

    public static string[] Names { get; } =
        ["the sum of the standardised columns", "the sum of their squares", "the sum of the products of neighbouring columns"];

    public double[][] Read(double[][] columns, int rows)
    {
        (double[] sums, double[] squares, double[] products, double[] previous) = (new double[rows], new double[rows], new double[rows], new double[rows]);
        foreach ((double[] column, (double centre, double inverse)) in columns.Zip(_standards))
        {
            for (int row = 0; row < rows; row++)
            {
                double z = (column[row] - centre) * inverse;
                z = double.IsNaN(z) ? 0 : double.ClampNative(z, -Largest, Largest);
                sums[row] += z;
                squares[row] += z * z;
                products[row] += z * previous[row];
                previous[row] = z;
            }
        }

        return [sums, squares, products];
    }

    /// <summary>The median, and the inverse of a spread that heavy tails cannot spoil.</summary>
    private static (double, double) Standard(ReadOnlySpan<double> column)
    {
        const int Enough = 512;
        double[] sorted = [.. column[..Math.Min(Enough, column.Length)].ToArray().Where(double.IsFinite).DefaultIfEmpty().Order()];
        double width = sorted[(int)(0.84 * sorted.Length)] - sorted[(int)(0.16 * sorted.Length)];
        return (sorted[sorted.Length / 2], width > 0 ? 2 / width : 1);
    }
}
