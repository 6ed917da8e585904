namespace Mcmc;

// What the distributions of vectors and matrices share.
public abstract partial class Dist
{
    private protected static Expr HalfLogDeterminant(Expr lower) => Expr.Sum(Expr.Log(Expr.Diagonal(lower)));

    private protected static Expr SumOfEachRow(Expr x) => x.Rank == 2 ? Expr.Dot(x, Expr.One.Fill(Shape.Vector(x.Columns))) : Expr.Sum(x);

    private protected static Expr LogSumExpOfEachRow(Expr x) => Expr.LogAddExp([.. Enumerable.Range(0, x.Columns).Select(x.Column)]);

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
