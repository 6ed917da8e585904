using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>
/// The predictors of a regression, one row for each observation, copied once into the layout that the SIMD
/// likelihoods read fastest. It is immutable, so chains can share it.
/// </summary>
public sealed class DesignMatrix
{
    /// <summary>
    /// Rows are kept in strips, each column by column. Lanes then run along the observations however few the columns
    /// are, and a strip is still in the cache when the gradient reads it again. The working buffers of this many rows
    /// fit a 32 KB cache. It must be a multiple of the line length, and below 1022 for <see cref="LogisticResponse"/>.
    /// </summary>
    internal const int StripRows = 832;

    /// <summary>The doubles in a cache line, and in the widest vector.</summary>
    internal const int LineLength = 8;

    private readonly double[] _storage;
    private readonly int _start;

    /// <summary>Prepares the predictors, which must be finite.</summary>
    /// <param name="predictors">One row for each observation. A <c>double[,]</c> converts to it.</param>
    /// <param name="intercept">Whether to put a column of ones first, so that coefficient 0 is an intercept.</param>
    public DesignMatrix(Mat predictors, bool intercept = false)
    {
        int first = intercept ? 1 : 0;
        (Rows, Columns) = (predictors.Rows, predictors.Columns + first);

        // Pinned, so that the columns stay on cache-line boundaries. That affects speed only.
        _storage = GC.AllocateArray<double>(checked(RoundUp(Rows) * Columns + LineLength), pinned: true);
        _start = ToLineBoundary(_storage);
        for (int row = 0; row < Rows; row++)
        {
            int stripStart = row - row % StripRows;
            Span<double> strip = _storage.AsSpan(_start + stripStart * Columns);
            for (int column = 0; column < Columns; column++)
            {
                double value = column < first ? 1 : predictors[row, column - first];
                strip[column * Stride(stripStart) + row - stripStart] = double.IsFinite(value)
                    ? value
                    : throw new ArgumentOutOfRangeException(
                        nameof(predictors), Text.Invariant($"predictors[{row}, {column - first}] must be finite, but is {value}."));
            }
        }
    }

    /// <summary>The number of observations.</summary>
    public int Rows { get; }

    /// <summary>The number of coefficients, the intercept included.</summary>
    public int Columns { get; }

    /// <summary>How many elements to skip to reach a cache-line boundary, in memory that does not move.</summary>
    internal static unsafe int ToLineBoundary(Span<double> memory) =>
        -(int)((nuint)Unsafe.AsPointer(ref MemoryMarshal.GetReference(memory)) / sizeof(double)) & (LineLength - 1);

    /// <summary>Writes the linear predictor of the strip that begins at <paramref name="stripStart"/>, padding rows included.</summary>
    internal void Multiply(int stripStart, ReadOnlySpan<double> coefficients, Span<double> buffer, LaneWidth width) =>
        ColumnProducts.Combine(Strip(stripStart), Stride(stripStart), coefficients, buffer[..Stride(stripStart)], width);

    /// <summary>Adds to the gradient the product of each column of that strip with the residuals.</summary>
    internal void AddTransposed(int stripStart, ReadOnlySpan<double> residuals, Span<double> gradient, LaneWidth width) =>
        ColumnProducts.AddDots(Strip(stripStart), Stride(stripStart), residuals, gradient, width);

    private static int RoundUp(int rows) => (rows + LineLength - 1) & -LineLength;

    private int Stride(int stripStart) => RoundUp(Math.Min(StripRows, Rows - stripStart));

    private ReadOnlySpan<double> Strip(int stripStart) => _storage.AsSpan(_start + stripStart * Columns, Stride(stripStart) * Columns);
}
