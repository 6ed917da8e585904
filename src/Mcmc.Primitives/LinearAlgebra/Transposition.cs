using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>Copies between a matrix that is stored by rows and one that is stored by columns. One by one, that took a quarter of a factorisation.</summary>
internal static unsafe class Transposition
{
    private const int Side = 4;

    /// <summary>False, with nothing copied, for other layouts, small matrices, or a processor without AVX. The two must not overlap.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static bool TryCopy(MatrixView source, MatrixView destination)
    {
        if (destination.ColumnStep != 1)
        {
            (source, destination) = (source.Transposed, destination.Transposed);
        }

        if (destination.ColumnStep == -1)
        {
            (source, destination) = (source.Transposed.UpsideDown.Transposed, destination.Transposed.UpsideDown.Transposed);
        }

        if (source.RowStep == -1)
        {
            (source, destination) = (source.UpsideDown, destination.UpsideDown);
        }

        if (!Avx.IsSupported || source.RowStep != 1 || destination.ColumnStep != 1 || Math.Min(source.Rows, source.Columns) < Side)
        {
            return false;
        }

        // The last square in each direction overlaps the one before, so nothing is left over.
        (nint from, nint to, nint lastRow, nint lastColumn) = (source.ColumnStep, destination.RowStep, source.Rows - Side, source.Columns - Side);
        for (nint j = 0; j < lastColumn + Side; j += Side)
        {
            nint column = Math.Min(j, lastColumn);
            double* first = source.Origin + column * from, second = destination.Origin + column;
            for (nint row = 0; row < lastRow; row += Side)
            {
                CopySquare(first + row, from, second + row * to, to);
            }

            CopySquare(first + lastRow, from, second + lastRow * to, to);
        }

        return true;
    }

    [MethodImpl(AggressiveInlining)]
    private static void CopySquare(double* source, nint from, double* destination, nint to)
    {
        Vector256<double> a = Vector256.Load(source), b = Vector256.Load(source + from);
        Vector256<double> c = Vector256.Load(source + 2 * from), d = Vector256.Load(source + 3 * from);
        Vector256<double> evenTop = Avx.UnpackLow(a, b), oddTop = Avx.UnpackHigh(a, b), evenBottom = Avx.UnpackLow(c, d), oddBottom = Avx.UnpackHigh(c, d);
        Avx.Permute2x128(evenTop, evenBottom, 0x20).Store(destination);
        Avx.Permute2x128(oddTop, oddBottom, 0x20).Store(destination + to);
        Avx.Permute2x128(evenTop, evenBottom, 0x31).Store(destination + 2 * to);
        Avx.Permute2x128(oddTop, oddBottom, 0x31).Store(destination + 3 * to);
    }
}
