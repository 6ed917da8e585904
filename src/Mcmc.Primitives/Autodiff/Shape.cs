namespace Mcmc;

/// <summary>A number, a vector or a row-major matrix. A vector has one column.</summary>
internal readonly record struct Shape(int Rank, int Rows, int Columns)
{
    public static Shape Scalar => new(0, 1, 1);

    public int Size => Rows * Columns;

    public static Shape Vector(int length) => new(1, length, 1);

    public static Shape Matrix(int rows, int columns) => (long)rows * columns <= Array.MaxLength
        ? new(2, rows, columns)
        : throw new ArgumentException(Text.Invariant($"A {rows} x {columns} matrix is too large."));

    /// <summary>The shape of an elementwise result.</summary>
    public static Shape Broadcast(Shape a, Shape b) =>
        a.Fills(b) ? b
        : b.Fills(a) ? a
        : a.Rank == 2 && a.Columns == 1 && (b.Rank == 2 && b.Rows == 1) ? Matrix(a.Rows, b.Columns)
        : b.Rank == 2 && b.Columns == 1 && (a.Rank == 2 && a.Rows == 1) ? Matrix(b.Rows, a.Columns)
        : throw new ArgumentException($"The shapes do not match: {a} and {b}.");

    /// <summary>Whether repeating gives the other shape: a number fills anything, and a row or a column fills a matrix.</summary>
    public bool Fills(Shape other) => Rank == 0 || this == other || (other.Rank == 2 && (Rank == 1
        ? Rows == other.Columns
        : (Rows == 1 && Columns == other.Columns) || (Columns == 1 && Rows == other.Rows)));

    /// <summary>What follows a name to pick out one element: nothing, [i] or [i,j].</summary>
    public string Subscript(int index) =>
        Rank == 0 ? "" : Rank == 1 ? Text.Invariant($"[{index}]") : Text.Invariant($"[{index / Columns},{index % Columns}]");

    public override string ToString() =>
        Rank == 0 ? "a number" : Rank == 1 ? Text.Invariant($"a vector of {Rows}") : Text.Invariant($"a {Rows} x {Columns} matrix");
}
