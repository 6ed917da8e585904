namespace Mcmc;

public sealed partial class Expr
{
    /// <summary>The product of two matrices, of a matrix and a vector either way round, or of two vectors, which is a number.</summary>
    public static Expr Dot(Expr x, Expr y)
    {
        int inner = NotNull(x).Rank == 2 ? x.Columns : x.Length;
        if (x.IsScalar || NotNull(y).IsScalar || inner != y.Length)
        {
            throw new ArgumentException($"Dot cannot multiply {x.Shape} by {y.Shape}.");
        }

        return (x.Rank, y.Rank) switch
        {
            (1, 1) => Sum(x * y),
            (2, 1) when inner == 1 => x.View(0, Shape.Vector(x.Length)) * y[0],
            (2, 1) when x.IsConstant && !y.IsConstant && x.Size > 0 && x.FirstNonFinite() < 0 => Node(new DataProduct(x), Shape.Vector(x.Length), [y]),
            (2, 1) when Columnwise.IsNarrow(x) => Columnwise.SumAcross(x, j => y[j]),
            (2, 1) => MatrixProduct.Of(x, y.Reshape(inner, 1)).View(0, Shape.Vector(x.Length)),
            (1, 2) => MatrixProduct.Of(x.Reshape(1, inner), y).View(0, Shape.Vector(y.Columns)),
            _ => MatrixProduct.Of(x, y),
        };
    }

    /// <summary>The matrix with rows and columns exchanged.</summary>
    public static Expr Transpose(Expr matrix) =>
        NotNull(matrix).AsMatrix(nameof(Transpose)).Arrange(Shape.Matrix(matrix.Columns, matrix.Length), (i, j) => j * matrix.Columns + i);

    /// <summary>The diagonal of a square matrix as a vector, or the diagonal matrix of a vector.</summary>
    public static Expr Diagonal(Expr x)
    {
        int n = NotNull(x).Length;
        return x.Rank == 1
            ? Node(new Scatter([.. Enumerable.Range(0, n).Select(i => i * (n + 1))]), Shape.Matrix(n, n), [x])
            : x.AsSquare(nameof(Diagonal)).Arrange(Shape.Vector(n), (i, _) => i * (n + 1));
    }

    /// <summary>The lower triangular L with L L' equal to a symmetric matrix. It is NaN where that is not positive definite.</summary>
    public static Expr Cholesky(Expr matrix) =>
        NotNull(matrix).AsSquare(nameof(Cholesky)).Operation == MatrixProduct.OfFactor ? matrix.Args[0]
        : matrix.IsConstant ? Constant(Mcmc.Cholesky.Factor(new Mat(matrix.Length, matrix.Length, matrix.Values), nameof(matrix)), matrix.Shape)
        : Node(CholeskyOperation.Instance, matrix.Shape, [matrix]);

    /// <summary>The x with L x = b, for a vector or matrix b. Only the lower triangle of L is read.</summary>
    public static Expr SolveLower(Expr lower, Expr b) => TriangularSolve.Lower.Of(NotNull(lower).AsSquare(nameof(SolveLower)), NotNull(b));

    /// <summary>The x with U x = b, for a vector or matrix b. Only the upper triangle of U is read.</summary>
    public static Expr SolveUpper(Expr upper, Expr b) => TriangularSolve.Transposed.Of(Transpose(NotNull(upper).AsSquare(nameof(SolveUpper))), NotNull(b));

    /// <summary>One column of a matrix, as a vector.</summary>
    public Expr Column(int index)
    {
        InRange(index, AsMatrix(nameof(Column)).Columns, nameof(index));
        return Columnwise.Column(this, index);
    }

    internal Expr AsSquare(string user) =>
        Rank == 2 && Length == Columns && Length > 0 ? this : throw new ArgumentException($"{user} needs a square matrix, but is given {Shape}.");

    private Expr AsMatrix(string user) => Rank == 2 ? this : throw new ArgumentException($"{user} needs a matrix, but is given {Shape}.");
}
