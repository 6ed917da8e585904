namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>A vector of independent normals with mean 0 and this sd, given that they sum to zero. Each has the variance sd^2 (1 - 1 / length).</summary>
    public static Dist SumToZeroNormal(int length, Expr sd)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(length, 2);
        return new SumToZeroNormalDist(length, sd);
    }
}

/// <summary>A normal on vectors that sum to zero within parts. Its density is by the volume of that subspace.</summary>
internal abstract class ZeroSumDist(string name, ZeroSums support, Expr sd) : Dist(name, [new("sd", Domain.Positive)], [sd])
{
    internal override Shape Shape => Shape.Vector(support.Parts.Length);

    internal override int EventRank => 1;

    internal override Support Support => support;

    /// <summary>The sum of the logs of the precision's nonzero eigenvalues, at an sd of 1.</summary>
    protected virtual double LogDeterminant => 0;

    internal override Expr Density(Expr x)
    {
        Expr sd = Arguments[0];
        return -0.5 * Squares(x / sd) + (0.5 * LogDeterminant - support.Dimension(Shape) * (Lanes.LogRootTwoPi + Expr.Log(sd)));
    }

    internal override Expr Draw(Shape shape) => Arguments[0] * support.Centre(Correlate(StandardNormals(shape)));

    internal override void Check(Shape shape)
    {
        CheckNumber(0);
        base.Check(shape);
    }

    /// <summary>The quadratic form of the precision, for each row.</summary>
    protected abstract Expr Squares(Expr z);

    protected virtual Expr Correlate(Expr normals) => normals;
}

internal sealed class SumToZeroNormalDist(int length, Expr sd) : ZeroSumDist("SumToZeroNormal", new(new int[length]), sd)
{
    protected override Expr Squares(Expr z) => SumOfEachRow(Expr.Square(z));
}
