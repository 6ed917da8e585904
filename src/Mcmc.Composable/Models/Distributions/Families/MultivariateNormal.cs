namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The multivariate normal of a vector, or of each row of a matrix.</summary>
    /// <param name="mean">A number, a vector, or a row for each row.</param>
    /// <param name="covariance">A symmetric matrix.</param>
    public static Dist MultivariateNormal(Expr mean, Expr covariance) => new MultivariateNormalDist(mean, covariance);

    /// <summary>The multivariate normal whose covariance is L L'.</summary>
    /// <param name="mean">A number, a vector, or a row for each row.</param>
    /// <param name="factor">Lower triangular, with a positive diagonal. With sds and a correlation's factor, it is <c>sd.Reshape(n, 1) * factor</c>.</param>
    public static Dist MultivariateNormalCholesky(Expr mean, Expr factor) => new CholeskyNormalDist(mean, factor);

    /// <summary>The multivariate normal by the inverse of its covariance.</summary>
    /// <param name="mean">A number, a vector, or a row for each row.</param>
    /// <param name="precision">A symmetric matrix.</param>
    public static Dist MultivariateNormalPrecision(Expr mean, Expr precision) => new PrecisionNormalDist(mean, precision);
}

/// <summary>A multivariate normal, by its mean and some matrix.</summary>
internal abstract class GaussianDist(string name, string matrixName, Expr mean, Expr matrix)
    : Dist(name, [new("mean", Domain.Real), new(matrixName, Domain.Real)], [mean, matrix])
{
    /// <summary>A matrix R whose R R' is the covariance.</summary>
    public abstract Expr Root { get; }

    internal sealed override Shape Shape => Shape.Broadcast(Shape.Vector(Matrix.Length), Arguments[0].Shape);

    internal sealed override int EventRank => 1;

    internal sealed override Support Support => Interval.Real;

    internal override (Expr Location, Expr Scale)? LocationAndScale => (Arguments[0], Expr.Sqrt(Expr.RowSums(Expr.Square(Root))));

    protected Expr Matrix => Arguments[1];

    /// <summary>Refuses a matrix that gives no <see cref="Root"/>.</summary>
    public virtual void CheckMatrix() => CheckCovariance(1);

    internal sealed override Expr Density(Expr x) =>
        Unnormalised((x - Arguments[0]).Fill(Shape.Broadcast(x.Shape, Shape))) - Matrix.Length * Lanes.LogRootTwoPi;

    internal sealed override Expr Draw(Shape shape) => Arguments[0] + Expr.Dot(StandardNormals(shape), Expr.Transpose(Root));

    internal override void Check(Shape shape)
    {
        base.Check(shape);
        CheckMatrix();
    }

    /// <summary>The log density of a vector less the mean, or of each row, without the powers of 2 pi.</summary>
    protected abstract Expr Unnormalised(Expr residual);

    protected static Expr ByFactor(Expr lower, Expr residual)
    {
        Expr squares = Expr.Square(Expr.SolveLower(lower, residual.Rank == 1 ? residual : Expr.Transpose(residual)));
        return -0.5 * Expr.Dot(Expr.One.Fill(Shape.Vector(lower.Length)), squares) - HalfLogDeterminant(lower);
    }
}

internal sealed class MultivariateNormalDist(Expr mean, Expr covariance) : GaussianDist("MultivariateNormal", "covariance", mean, covariance)
{
    public override Expr Root => Expr.Cholesky(Matrix);

    internal override (Expr Location, Expr Scale)? LocationAndScale => (Arguments[0], Expr.Sqrt(Expr.Diagonal(Matrix)));

    protected override Expr Unnormalised(Expr residual) =>
        residual.Rank == 1 && !Matrix.IsConstant ? GaussianForm.Of(residual, Matrix) : ByFactor(Root, residual);
}

internal sealed class CholeskyNormalDist(Expr mean, Expr factor) : GaussianDist("MultivariateNormalCholesky", "factor", mean, factor)
{
    public override Expr Root => Matrix;

    private Expr AboveDiagonal => Covariances.BelowDiagonal(Expr.Transpose(Matrix));

    public override void CheckMatrix()
    {
        if (Matrix.AsSquare($"factor of {Name}").IsConstant && AboveDiagonal.Values.ContainsAnyExcept(0))
        {
            throw new ArgumentException($"factor of {Name} must be lower triangular, but has elements above its diagonal.");
        }
    }

    internal override void Check(Shape shape)
    {
        base.Check(shape);
        if (Matrix.IsConstant && (Expr.Diagonal(Matrix) > 0).Values.IndexOf(0) is var row and >= 0)
        {
            throw new ArgumentException(Text.Invariant($"factor[{row},{row}] of {Name} must be positive, but is {Matrix[row, row]}."));
        }
    }

    /// <summary>A covariance, or an upper factor, that is given by mistake must not pass for its lower triangle.</summary>
    protected override Expr Unnormalised(Expr residual) => ByFactor(Matrix, residual) + Expr.Where(Expr.Sum(Expr.Abs(AboveDiagonal)), double.NaN, 0);
}

internal sealed class PrecisionNormalDist(Expr mean, Expr precision) : GaussianDist("MultivariateNormalPrecision", "precision", mean, precision)
{
    public override Expr Root => TriangularSolve.Transposed.Of(Expr.Cholesky(Matrix), Mat.Identity(Matrix.Length));

    protected override Expr Unnormalised(Expr residual)
    {
        Expr lower = Expr.Cholesky(Matrix);
        return -0.5 * SumOfEachRow(Expr.Square(Expr.Dot(residual, lower))) + HalfLogDeterminant(lower);
    }
}
