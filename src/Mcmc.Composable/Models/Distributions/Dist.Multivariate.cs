namespace Mcmc;

// What the distributions of vectors and matrices share.
public abstract partial class Dist
{
    private protected static Expr HalfLogDeterminant(Expr lower) => Expr.Sum(Expr.Log(Expr.Diagonal(lower)));

    internal static Expr SumOfEachRow(Expr x) => x.Rank == 2 ? Expr.Dot(x, Expr.One.Fill(Shape.Vector(x.Columns))) : Expr.Sum(x);

    private protected static Expr LogSumExpOfEachRow(Expr x) => Expr.LogAddExp([.. Enumerable.Range(0, x.Columns).Select(x.Column)]);

    /// <summary>A number for each row, so that it goes with every element of that row.</summary>
    private protected static Expr AsColumn(Expr x) => x.Rank == 1 ? x.Reshape(x.Length, 1) : x;

    private protected static Expr StandardNormals(Shape shape) => RandomDraw.Of(shape, (_, rng) => rng.Normal());

    private protected void CheckCovariance(int argument)
    {
        string name = $"{Parameters[argument].Name} of {Name}";
        if (Arguments[argument].AsSquare(name) is { IsConstant: true } matrix)
        {
            Cholesky.Factor(new Mat(matrix.Length, matrix.Length, matrix.Values), name);
        }
    }

    private protected void CheckNumber(int argument)
    {
        if (!Arguments[argument].IsScalar)
        {
            throw new ArgumentException($"{Parameters[argument].Name} of {Name} must be a number, but is {Arguments[argument].Shape}.");
        }
    }
}
