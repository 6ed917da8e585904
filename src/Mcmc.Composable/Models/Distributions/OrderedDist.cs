namespace Mcmc;

/// <summary>Independent draws in ascending order. Where they share one distribution, the density is n! times theirs.</summary>
internal sealed class OrderedDist(Dist each) : Dist($"ordered {each.Name}", [], [])
{
    internal override Shape Shape => each.Shape;

    internal override Support Support => new Ascending((Interval)each.Support);

    // Otherwise the chance of the order is not known, and the density lacks it.
    internal override bool IsProper => each.IsProper && each.Shape.Rank == 0;

    internal override IEnumerable<Dist> Parts => [each];

    private string Warning =>
        $"The density of an {Name} lacks the chance of its order, which differs with its parameters, so the posterior of those is biased. "
        + "Give all its elements the same parameters, or constant ones.";

    internal override Expr Density(Expr x)
    {
        Expr logOrders = IsProper ? Special.LogGamma(x.Size + 1) / x.Size : each.IsProper ? MissingConstant.Of(Warning, ArgumentsOf(each)) : 0;
        return Algebra.Shift(each.Density(x), logOrders);
    }

    internal override Expr Draw(Shape shape) => each.Shape.Rank > 0
        ? throw new InvalidOperationException($"{Name} has draws only if all its elements have the same parameters.")
        : Expr.Node(new CustomOperation(Sort, (_, _, _, _) => throw new NotSupportedException()), shape, [each.Draw(shape)]);

    internal override void Check(Shape shape)
    {
        each.Check(shape);
        bool isContinuousNumber = each is { EventRank: 0, Support.IsDiscrete: false, WhyNoPrior: null };
        bool sharesBounds = each.Support is Interval range && range.Bounds.All(bound => bound.IsScalar);
        if (shape.Rank != 1 || !isContinuousNumber || !sharesBounds)
        {
            throw new ArgumentException($"Ordered needs a vector of continuous numbers that share their bounds, but is given {shape} from {each}.");
        }
    }

    private static IEnumerable<Expr> ArgumentsOf(Dist dist) => [.. dist.Arguments, .. dist.Support.Bounds, .. dist.Parts.SelectMany(ArgumentsOf)];

    private static void Sort(ReadOnlySpan<double> x, Span<double> y)
    {
        x.CopyTo(y);
        y.Sort();
    }
}
