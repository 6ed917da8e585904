namespace Mcmc;

/// <summary>
/// Works on a narrow matrix column by column. Lanes then run along the rows, and a model that is written with a matrix
/// becomes the same graph as one written with a vector for each column.
/// </summary>
internal static class Columnwise
{
    private const int MostColumns = 16, MostDepth = 5;

    /// <summary>Whether the matrix has few columns, each of which can be had without the others.</summary>
    public static bool IsNarrow(Expr matrix) => matrix.Columns is > 0 and <= MostColumns && matrix.Length > MostColumns && Splits(matrix, MostDepth);

    public static Expr Column(Expr matrix, int index) => IsNarrow(matrix) ? Split(matrix, index) : Pick(matrix, index);

    /// <summary>The sum of the columns, each times its weight.</summary>
    public static Expr SumAcross(Expr matrix, Func<int, Expr> weight) =>
        Enumerable.Range(0, matrix.Columns).Aggregate(Expr.Zero, (sum, j) => sum + weight(j) * Column(matrix, j));

    private static bool Splits(Expr node, int depth) => node.IsScalar || node.IsConstant || node.Operation is Gather || IsOfData(node)
        || (depth > 0 && node.Operation is Elementwise && Array.TrueForAll(node.Args, arg => Splits(arg, depth - 1)));

    private static bool IsOfData(Expr node) => node.Operation is MatrixProduct && node.Args[0].IsConstant;

    private static Expr Split(Expr node, int index) =>
        node.IsScalar ? node
        : IsOfData(node) ? Expr.Dot(node.Args[0], Pick(node.Args[1], index))
        : node.Code == Code.Fill ? node.Args[0].Fill(Shape.Vector(node.Length))
        : node.Operation is Elementwise ? Algebra.Apply(node.Code, Array.ConvertAll(node.Args, arg => Split(arg, index)))
        : Pick(node, index);

    private static Expr Pick(Expr matrix, int index)
    {
        Expr column = matrix.Arrange(Shape.Vector(matrix.Length), (i, _) => i * matrix.Columns + index);
        bool isOneNumber = column.Operation is Gather { Indices: [var first, ..] indices } && !indices.AsSpan().ContainsAnyExcept(first);
        return isOneNumber ? column.Args[0].View(((Gather)column.Operation!).Indices[0], Shape.Scalar).Fill(column.Shape) : column;
    }
}
