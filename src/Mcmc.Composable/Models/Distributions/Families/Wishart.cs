namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The Wishart of a covariance matrix, whose mean is degrees times scale.</summary>
    public static Dist Wishart(Expr degrees, Expr scale) => new WishartDist(nameof(Wishart), degrees, scale, isInverse: false);

    /// <summary>The inverse Wishart of a p x p covariance matrix, whose mean is scale / (degrees - p - 1).</summary>
    public static Dist InverseWishart(Expr degrees, Expr scale) => new WishartDist(nameof(InverseWishart), degrees, scale, isInverse: true);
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
