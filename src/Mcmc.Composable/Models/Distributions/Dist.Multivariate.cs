namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The multivariate normal of a vector, or of each row of a matrix. The mean is a number, a vector or a row for each, and the covariance must be symmetric.</summary>
    public static Dist MultivariateNormal(Expr mean, Expr covariance) => new MultivariateNormalDist(mean, covariance);

    /// <summary>The Dirichlet of a vector that sums to 1, or of each row of a matrix.</summary>
    public static Dist Dirichlet(Expr concentrations) => new DirichletDist(concentrations);

    /// <summary>The Wishart of a covariance matrix, whose mean is degrees times scale.</summary>
    public static Dist Wishart(Expr degrees, Expr scale) => new WishartDist(nameof(Wishart), degrees, scale, isInverse: false);

    /// <summary>The inverse Wishart of a p x p covariance matrix, whose mean is scale / (degrees - p - 1).</summary>
    public static Dist InverseWishart(Expr degrees, Expr scale) => new WishartDist(nameof(InverseWishart), degrees, scale, isInverse: true);

    /// <summary>The LKJ distribution of a size x size correlation matrix, in proportion to its determinant to the power concentration - 1.</summary>
    public static Dist Lkj(int size, Expr concentration)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(size, 2);
        return new LkjDist(size, concentration);
    }

    private protected static Expr HalfLogDeterminant(Expr lower) => Expr.Sum(Expr.Log(Expr.Diagonal(lower)));

    private protected static Expr SumOfEachRow(Expr x) => x.Rank == 2 ? Expr.Dot(x, Expr.One.Fill(Shape.Vector(x.Columns))) : Expr.Sum(x);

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

internal sealed class MultivariateNormalDist(Expr mean, Expr covariance)
    : Dist("MultivariateNormal", [new("mean", Domain.Real), new("covariance", Domain.Real)], [mean, covariance])
{
    internal override Shape Shape => Shape.Broadcast(Shape.Vector(Covariance.Length), Arguments[0].Shape);

    internal override int EventRank => 1;

    internal override Support Support => Interval.Real;

    private Expr Covariance => Arguments[1];

    internal override Expr Density(Expr x)
    {
        int n = Covariance.Length;
        Expr residual = (x - Arguments[0]).Fill(Shape.Broadcast(x.Shape, Shape));
        if (residual.Rank == 1 && !Covariance.IsConstant && n <= GaussianForm.LargestSize)
        {
            return GaussianForm.Of(residual, Covariance) - n * Lanes.LogRootTwoPi;
        }

        Expr lower = Expr.Cholesky(Covariance);
        Expr squares = Expr.Square(Expr.SolveLower(lower, residual.Rank == 1 ? residual : Expr.Transpose(residual)));
        return -0.5 * Expr.Dot(Expr.One.Fill(Shape.Vector(n)), squares) + (-n * Lanes.LogRootTwoPi - HalfLogDeterminant(lower));
    }

    internal override Expr Draw(Shape shape) => Arguments[0] + Expr.Dot(StandardNormals(shape), Expr.Transpose(Expr.Cholesky(Covariance)));

    internal override void Check(Shape shape)
    {
        base.Check(shape);
        CheckCovariance(1);
    }
}

internal sealed class DirichletDist(Expr concentrations) : Dist("Dirichlet", [new("concentrations", Domain.Positive)], [concentrations])
{
    internal override int EventRank => 1;

    internal override Support Support => Simplex.Instance;

    internal override Expr Density(Expr x)
    {
        Expr a = Arguments[0];
        return SumOfEachRow(Algebra.Apply(Code.Times, a - 1, Expr.Log(x))) + (Expr.LogGamma(SumOfEachRow(a)) - SumOfEachRow(Expr.LogGamma(a)));
    }

    internal override Expr Draw(Shape shape)
    {
        // Gamma(a) is Gamma(a + 1) U^(1 / a), which can be drawn in logs however small a is.
        Expr logs = RandomDraw.Of(shape, (a, rng) => Math.Log(rng.Gamma(a[0] + 1, 1)) - rng.Exponential() / a[0], Arguments[0]);
        Expr total = shape.Rank == 1 ? Expr.LogSumExp(logs) : Expr.LogAddExp([.. Enumerable.Range(0, shape.Columns).Select(logs.Column)]).Reshape(shape.Rows, 1);
        return Expr.Max(Expr.Exp(logs - total), double.Epsilon);
    }

    internal override void Check(Shape shape)
    {
        if ((Shape.Rank == 2 ? Shape.Columns : Shape.Rows) < 2)
        {
            throw new ArgumentException($"Dirichlet needs two or more concentrations, but is given {Shape}.");
        }

        base.Check(shape);
    }
}

internal sealed class WishartDist(string name, Expr degrees, Expr scale, bool isInverse)
    : Dist(name, [new("degrees", Domain.Positive), new("scale", Domain.Real)], [degrees, scale])
{
    internal override int EventRank => 2;

    internal override Support Support => new Covariances();

    private Expr Degrees => Arguments[0];

    /// <summary>Half the degrees of each chi-square in Bartlett's decomposition.</summary>
    private Expr Shapes => 0.5 * (Degrees - Vec.Init(Shape.Rows, i => (double)i));

    internal override Expr Density(Expr x)
    {
        int n = x.Length;
        Expr lower = Expr.Cholesky(x), root = Expr.Cholesky(Arguments[1]);
        (Expr top, Expr bottom) = isInverse ? (root, lower) : (lower, root);
        return Degrees * (HalfLogDeterminant(top) - HalfLogDeterminant(bottom) - 0.5 * n * Math.Log(2)) - (n + 1) * HalfLogDeterminant(lower)
            - 0.5 * Expr.Sum(Expr.Square(Expr.SolveLower(bottom, top))) - Expr.Sum(Expr.LogGamma(Shapes)) - 0.25 * n * (n - 1) * Math.Log(Math.PI);
    }

    internal override Expr Draw(Shape shape)
    {
        int n = shape.Rows;
        Expr root = Expr.Cholesky(Arguments[1]), diagonal = Expr.Sqrt(Gamma(Shapes, 0.5).Draw(Shape.Vector(n)));
        Expr bartlett = Expr.Diagonal(diagonal) + TriangularSolve.Mask(n, 0) * StandardNormals(shape);
        Expr factor = isInverse ? Expr.Transpose(Expr.SolveLower(bartlett, Expr.Transpose(root))) : Expr.Dot(root, bartlett);
        return Expr.Dot(factor, Expr.Transpose(factor));
    }

    internal override void Check(Shape shape)
    {
        CheckNumber(0);
        base.Check(shape);
        CheckCovariance(1);
        if (Degrees.IsConstant && Degrees.Values[0] <= shape.Rows - 1)
        {
            throw new ArgumentException(Text.Invariant($"degrees of {Name} must be above {shape.Rows - 1}, but is {Degrees}."));
        }
    }
}

internal sealed class LkjDist(int size, Expr concentration) : Dist("Lkj", [new("concentration", Domain.Positive)], [concentration])
{
    internal override Shape Shape => Shape.Matrix(size, size);

    internal override int EventRank => 2;

    internal override Support Support => new Correlations();

    /// <summary>Each partial correlation is a symmetric beta on (-1, 1), with a shape that depends on its column.</summary>
    private Expr Shapes => Arguments[0] + Covariances.BelowDiagonal(Mat.Init(size, size, (_, j) => 0.5 * (size - 2 - j)));

    internal override Expr Density(Expr x) => 2 * (Arguments[0] - 1) * HalfLogDeterminant(Expr.Cholesky(x))
        - Expr.Sum((2 * Shapes - 1) * Math.Log(2) + 2 * Expr.LogGamma(Shapes) - Expr.LogGamma(2 * Shapes));

    internal override Expr Draw(Shape shape)
    {
        Expr partial = Covariances.BelowDiagonal(2 * Beta(Shapes, Shapes).Draw(Shapes.Shape) - 1, size);
        return Correlations.FromPartial(partial, Expr.Log1p(-Expr.Square(partial)));
    }

    internal override void Check(Shape shape)
    {
        CheckNumber(0);
        base.Check(shape);
    }
}
