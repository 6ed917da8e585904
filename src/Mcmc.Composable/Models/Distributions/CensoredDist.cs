namespace Mcmc;

/// <summary>A value held at its bounds, each of which has all the mass beyond it.</summary>
internal sealed class CensoredDist(Univariate whole, Interval bounds) : Dist($"censored {whole.Name}", [], [])
{
    internal override Shape Shape => Algebra.CommonShape([.. whole.Arguments, .. bounds.Bounds]);

    internal override Support Support => whole.Support.Intersect(bounds);

    internal override string WhyNoPrior => "a censored distribution is for data. For a parameter with bounds, use Truncated.";

    internal override IEnumerable<Dist> Parts => [whole];

    internal override Expr Density(Expr x)
    {
        Expr density = whole.Density(x);
        density = bounds.Upper is null ? density : Expr.Where(x >= bounds.Upper, whole.LogProbability(whole.JustBelow(x), tail: true), density);
        return bounds.Lower is null ? density : Expr.Where(x <= bounds.Lower, whole.LogProbability(x, tail: false), density);
    }

    /// <summary>Where the data say which elements are censored, each gets only its own formula, and not all three.</summary>
    internal override Expr? Shortcut(Expr data, ModelOptions options)
    {
        if (data.IsScalar || !bounds.Bounds.All(bound => bound.IsConstant))
        {
            return null;
        }

        Expr low = data <= bounds.Least, high = (1 - low) * (data >= bounds.Greatest);
        Expr Over(Expr chosen, Func<Univariate, Expr, Expr> formula)
        {
            int[] indices = [.. Enumerable.Range(0, data.Size).Where(i => chosen.Values[i] != 0)];
            Expr Pick(Expr x) => x.Fill(data.Shape).View(0, Shape.Vector(data.Size))[indices];
            return indices.Length == 0 ? Expr.Zero : LogTotal.Of(formula(whole.Part(Pick), Pick(data)));
        }

        return Over(1 - low - high, (part, x) => part.Density(x))
            + Over(low, (part, x) => part.LogProbability(x, tail: false))
            + Over(high, (part, x) => part.LogProbability(part.JustBelow(x), tail: true));
    }

    internal override Expr Draw(Shape shape) => Expr.Min(Expr.Max(whole.Draw(shape), bounds.Least), bounds.Greatest);

    internal override void Check(Shape shape)
    {
        whole.Check(shape);
        CheckBounds(bounds, shape);
    }
}
