namespace Mcmc;

/// <summary>A vector in ascending order within an interval, by the logs of its gaps. Between two bounds the gaps are a simplex.</summary>
internal sealed record Ascending(Interval Range) : Support
{
    public override IEnumerable<Expr> Bounds => Range.Bounds;

    public override Support Widest => new Ascending(Range.Widest);

    public override Expr Outside(Expr x) => Range.Outside(x) + Expr.Concat(0, Unless(Gaps(x) >= 0));

    public override (Expr Value, Expr LogJacobian) Constrain(Expr u, Shape shape)
    {
        (Expr? lower, Expr? upper) = Range;
        if (lower is not null && upper is not null)
        {
            (Expr gaps, Expr logGaps) = Simplex.Instance.Constrain(u, Shape.Vector(u.Length + 1));
            return (Expr.Min(lower + (upper - lower) * Expr.CumulativeSum(gaps[..^1]), upper), Expr.Sum(logGaps) + u.Length * Expr.Log(upper - lower));
        }

        return lower is not null ? (lower + Expr.CumulativeSum(Expr.Exp(u)), u)
            : upper is not null ? (upper - Reverse(Expr.CumulativeSum(Expr.Exp(u))), u)
            : (Recurrence.Forward.Of(1, Expr.Exp(u[1..]), u[0]), u[1..]);
    }

    public override Expr Unconstrain(Expr x) => Range switch
    {
        ({ } lower, { } upper) => Simplex.Instance.Unconstrain(Gaps(Expr.Concat(lower, x, upper))),
        ({ } lower, null) => LogOfGap(Gaps(Expr.Concat(lower, x))),
        (null, { } upper) => Reverse(LogOfGap(Gaps(Expr.Concat(x, upper)))),
        _ => Expr.Concat(x[0], LogOfGap(Gaps(x))),
    };

    public override string Describe(int index) => $"{Range.Describe(index)}, in ascending order";

    private static Expr Gaps(Expr x) => x[1..] - x[..^1];
}
