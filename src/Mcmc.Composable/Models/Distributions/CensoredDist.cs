namespace Mcmc;

/// <summary>A value held at its bounds, each of which has all the mass beyond it.</summary>
internal sealed class CensoredDist(Univariate whole, Interval bounds) : Dist($"censored {whole.Name}", [], [])
{
    internal override Shape Shape => Algebra.CommonShape([.. whole.Arguments, .. bounds.Bounds]);

    internal override Support Support => whole.Support.Intersect(bounds);

    internal override IEnumerable<Dist> Parts => [whole];

    internal override Expr Density(Expr x)
    {
        Expr density = whole.Density(x);
        density = bounds.Upper is null ? density : Expr.Where(x >= bounds.Upper, whole.LogProbability(whole.JustBelow(x), tail: true), density);
        return bounds.Lower is null ? density : Expr.Where(x <= bounds.Lower, whole.LogProbability(x, tail: false), density);
    }

    internal override Expr Draw(Shape shape) => Expr.Min(Expr.Max(whole.Draw(shape), bounds.Lower ?? double.NegativeInfinity), bounds.Upper ?? double.PositiveInfinity);

    internal override void Check(Shape shape)
    {
        whole.Check(shape);
        CheckBounds(bounds, shape);
    }
}
