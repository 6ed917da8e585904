namespace Mcmc;

/// <summary>Positive vectors, or rows, that sum to 1, by breaking a stick in log space. A Dirichlet's coordinates are then independent.</summary>
internal sealed record Simplex : Support
{
    public static readonly Simplex Instance = new();

    public override int Dimension(Shape shape) => shape.Size - (shape.Rank == 2 ? shape.Rows : 1);

    public override Expr Outside(Expr x) =>
        Unless(x >= 0) + Unless(Expr.Abs((x.Rank == 2 ? Expr.Dot(x, Expr.One.Fill(Shape.Matrix(x.Columns, 1))) : Expr.Sum(x)) - 1) <= Tolerance);

    public override Expr Interior(Expr x) => Expr.Max(x, SmallestNormal);

    public override (Expr Value, Expr LogJacobian) Constrain(Expr u, Shape shape)
    {
        Expr logs = shape.Rank == 2 ? EachRow(u.Reshape(shape.Rows, shape.Columns - 1), LogShares).View(0, shape) : LogShares(u);
        return (Expr.Exp(logs), logs);
    }

    public override (Expr Bound, Expr LogGap)? Gap(Expr u, Shape shape, bool toUpper) => toUpper ? null : (Expr.Zero, Constrain(u, shape).LogJacobian);

    public override Expr Unconstrain(Expr x) =>
        x.Rank == 2 ? EachRow(x, Unconstrain) : LogOfGap(x[..^1]) - LogOfGap(Remainders(x)) + Centres(x.Length - 1);

    public override string Describe(int index) => "part of a vector that is not negative and sums to 1";

    /// <summary>For each element but the last, the sum of those after it.</summary>
    public static Expr Remainders(Expr x) => Reverse(Expr.CumulativeSum(Reverse(x[1..])));

    public static Expr EachRow(Expr rows, Func<Expr, Expr> map) => Expr.Concat([.. Enumerable.Range(0, rows.Length).Select(i => map(rows[i]))]);

    /// <summary>The shifts that put equal shares at the origin.</summary>
    public static Expr Centres(int breaks) => Vec.Init(breaks, i => Math.Log(breaks - i));

    private static Expr LogShares(Expr u)
    {
        Expr logit = u - Centres(u.Length), logKept = -Expr.Log1pExp(logit);
        return Recurrence.Forward.Of(1, logKept, 0) + Expr.Concat(logit + logKept, 0);
    }
}
