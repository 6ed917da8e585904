namespace Mcmc;

/// <summary>Vectors, or rows, of counts with a given sum. They are data only, so they have no coordinates.</summary>
internal sealed record Tallies(Expr Trials) : Support
{
    private static readonly Interval Counts = DistSupport.Counts.Range;

    public override bool IsDiscrete => true;

    public override IEnumerable<Expr> Bounds => [Trials];

    public override Support Widest => Trials.IsConstant ? this : Counts;

    public override Expr Outside(Expr x)
    {
        Expr isOff = Unless(Expr.Equal(Dist.SumOfEachRow(x), Trials));
        return Counts.Outside(x) + (x.Rank == 2 ? isOff.Reshape(x.Length, 1) : isOff);
    }

    public override (Expr Value, Expr LogJacobian) Constrain(Expr u, Shape shape) => throw new NotSupportedException();

    public override Expr Unconstrain(Expr x) => throw new NotSupportedException();

    public override string Describe(int index) => $"part of a vector of counts that sum to {(Trials.IsScalar ? Trials : "its trials")}";
}
