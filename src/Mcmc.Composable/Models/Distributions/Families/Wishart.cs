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
        Expr lower = Covariances.Factor(x), root = Expr.Cholesky(Arguments[1]);
        (Expr top, Expr bottom) = isInverse ? (root, lower) : (lower, root);

        // Bartlett's factor has roots of chi-squares on its diagonal, and standard normals below.
        Expr halfSquares = 0.5 * Expr.Square(Expr.SolveLower(bottom, top)), gammas = Expr.Diagonal(halfSquares);
        Expr logGammas = 2 * (Expr.Log(Expr.Diagonal(top)) - Expr.Log(Expr.Diagonal(bottom))) + Logs.Half;
        Expr ofGammas = CarefulDensity<GammaDensity>.Of((Shapes - 1) * logGammas - gammas - Expr.LogGamma(Shapes), gammas, [Shapes, 1]);
        Expr ofNormals = -Expr.Sum(Covariances.BelowDiagonal(halfSquares)) - 0.25 * n * (n - 1) * Math.Log(Math.PI);
        Expr logJacobian = Expr.Sum(Vec.Init(n, i => 1 + 0.5 * i) * logGammas) - (n + 1) * HalfLogDeterminant(lower);
        return Expr.Sum(ofGammas) + ofNormals + logJacobian;
    }

    internal override Expr Draw(Shape shape)
    {
        int n = shape.Rows;
        Expr root = Expr.Cholesky(Arguments[1]), diagonal = Expr.Sqrt(Gamma(Shapes, 0.5).Draw(Shape.Vector(n)));
        Expr bartlett = Expr.Diagonal(diagonal) + TriangularSolve.Mask(n, 0) * StandardNormals(shape);
        Expr factor = isInverse ? Expr.Transpose(Expr.SolveLower(bartlett, Expr.Transpose(root))) : Expr.Dot(root, bartlett);
        return Support.Interior(Expr.Dot(factor, Expr.Transpose(factor)));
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
