namespace Mcmc;

/// <summary>Independent draws in ascending order. Where they share one distribution, the n! orders are equally likely, so the density is n! times theirs.</summary>
internal sealed class OrderedDist(Dist each) : Dist($"ordered {each.Name}", [], [])
{
    internal override Shape Shape => each.Shape;

    internal override Support Support => new Ascending((Interval)each.Support);

    // Otherwise the chance of the order is not known, and the density lacks it.
    internal override bool IsProper => each.IsProper && each.Shape.Rank == 0;

    internal override IEnumerable<Dist> Parts => [each];

    internal override Expr Density(Expr x) => Algebra.Shift(each.Density(x), IsProper ? Special.LogGamma(x.Size + 1) / x.Size : 0);

    internal override Expr Draw(Shape shape) => each.Shape.Rank > 0
        ? throw new InvalidOperationException($"{Name} has draws only if all its elements have the same parameters.")
        : Expr.Node(new CustomOperation(Sort, (_, _, _, _) => throw new NotSupportedException()), shape, [each.Draw(shape)]);

    internal override void Check(Shape shape)
    {
        each.Check(shape);
        if (shape.Rank != 1 || each is CensoredDist || each.EventRank > 0 || each.Support is not Interval { IsWhole: false } range || range.Bounds.Any(bound => !bound.IsScalar))
        {
            throw new ArgumentException($"Ordered needs a vector of continuous numbers that share their bounds, but is given {shape} from {each}.");
        }
    }

    private static void Sort(ReadOnlySpan<double> x, Span<double> y)
    {
        x.CopyTo(y);
        y.Sort();
    }
}
