using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>A matrix in memory that does not move. Its parts, its transpose and its reversal are views of the same memory.</summary>
internal readonly unsafe struct MatrixView(double* origin, int rows, int columns, nint rowStep, nint columnStep)
{
    public readonly double* Origin = origin;
    public readonly int Rows = rows, Columns = columns;
    public readonly nint RowStep = rowStep, ColumnStep = columnStep;

    /// <summary>A whole matrix, stored row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MatrixView(double* origin, int rows, int columns)
        : this(origin, rows, columns, columns, 1)
    {
    }

    public MatrixView Transposed => new(Origin, Columns, Rows, ColumnStep, RowStep);

    /// <summary>The rows from last to first.</summary>
    public MatrixView UpsideDown => new(Origin + (Rows - 1) * RowStep, Rows, Columns, -RowStep, ColumnStep);

    public ref double this[nint row, nint column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Origin[row * RowStep + column * ColumnStep];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MatrixView Part(int row, int column, int rows, int columns) =>
        new(Origin + row * RowStep + column * ColumnStep, rows, columns, RowStep, ColumnStep);

    /// <summary>A square matrix cut after so many rows and columns: the two squares on its diagonal, and what lies below the first.</summary>
    public (MatrixView First, MatrixView Below, MatrixView Second) Split(int at) =>
        (Part(0, 0, at, at), Part(at, 0, Rows - at, at), Part(at, at, Rows - at, Rows - at));
}
