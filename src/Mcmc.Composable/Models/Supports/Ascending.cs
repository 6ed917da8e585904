namespace Mcmc;

/// <summary>A vector in ascending order within an interval, by the logs of its gaps. Between two bounds the gaps are a simplex.</summary>
internal sealed record Ascending(Interval Range) : Support
{
    public override IEnumerable<Expr> Bounds => Range.Bounds;

    public override Support Widest => new Ascending(Range.Widest);

    public override Support Closure => new Ascending(Range.Closure);

    public override Expr IsAtEnd(Expr x) => Range.IsAtEnd(x);

    public override Expr Interior(Expr x) => Range.Interior(x);

    public override (Expr Bound, Expr LogGap)? Gap(Expr u, Shape shape, bool toUpper)
    {
        if ((toUpper ? Range.Upper : Range.Lower) is not { } bound)
        {
            return null;
        }

        // The logs of the steps from that bound inwards.
        Expr steps = u;
        if (Range is ({ } lower, { } upper))
        {
            Expr all = Simplex.Instance.Constrain(u, Shape.Vector(u.Length + 1)).LogJacobian + Expr.Log(upper - lower);
            steps = (toUpper ? Reverse(all) : all)[..^1];
        }

        Expr[] totals = new Expr[steps.Length];
        for (int i = 0; i < totals.Length; i++)
        {
            totals[i] = i == 0 ? steps[0] : Expr.LogAddExp(totals[i - 1], steps[i]);
        }

        return (bound, toUpper ? Reverse(Expr.Concat(totals)) : Expr.Concat(totals));
    }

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
