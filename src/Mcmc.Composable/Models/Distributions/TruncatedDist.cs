namespace Mcmc;

internal sealed class TruncatedDist(Univariate whole, Interval bounds) : Dist($"truncated {whole.Name}", [], [])
{
    internal override Shape Shape => Algebra.CommonShape([.. whole.Arguments, .. bounds.Bounds]);

    internal override Interval Support => whole.Support.Intersect(bounds);

    internal override bool IsProper => whole.IsProper;

    internal override IEnumerable<Dist> Parts => [whole];

    internal override Expr Density(Expr x) =>
        IsProper ? Algebra.Shift(whole.Density(x), -whole.Family.Truncation.LogMass(whole, bounds)) : whole.Density(x);

    internal override Expr Draw(Shape shape)
    {
        Truncation truncation = whole.Family.Truncation;
        Expr[] arguments = [.. whole.Arguments, Support.Least, Support.Greatest];
        return whole.Family.Draw is null
            ? whole.Draw(shape)
            : whole.Support.Interior(RandomDraw.Of(shape, (p, rng) => truncation.Draw(p[..^2], p[^2], p[^1], rng), arguments));
    }

    internal override void Check(Shape shape)
    {
        whole.Check(shape);
        CheckBounds(bounds with { IsWhole = whole.Support.IsWhole }, shape);
        CheckBounds(Support, shape);
    }

    private protected override Dist Truncate(Interval limits) => new TruncatedDist(whole, bounds.Intersect(limits));
}
