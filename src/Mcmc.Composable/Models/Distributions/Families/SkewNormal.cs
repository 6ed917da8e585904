using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    private static readonly PointwiseFunction SkewNormalLogCdf = new(2, (at, slopes) => SkewNormalTail.LogCdf(at[0], at[1], slopes));

    /// <summary>The skew normal, whose density is 2 phi(z) Phi(shape z) / scale at z = (x - location) / scale. A positive shape leans to the right.</summary>
    public static Dist SkewNormal(Expr location, Expr scale, Expr shape) =>
        new DistFamily(nameof(SkewNormal), DistParameter.Real(nameof(location)), DistParameter.Positive(nameof(scale)), DistParameter.Real(nameof(shape)))
        {
            LogDensity = (x, p) => SkewNormalFormula((x - p[0]) / p[1], p[2]) + (Math.Log(2) - Lanes.LogRootTwoPi - Log(p[1])),
            Draw = (p, rng) => p[0] + p[1] * ((p[2] * Math.Abs(rng.Normal()) + rng.Normal()) / double.Hypot(1, p[2])),
            LogCdf = (x, p) => SkewNormalLogCdf.Of((x - p[0]) / p[1], p[2]),
            LogTail = (x, p) => SkewNormalLogCdf.Of((p[0] - x) / p[1], -p[2]),
            LocationAndScale = p => (p[0], p[1]),
        }.Of(location, scale, shape);

    private static Expr SkewNormalFormula(Expr z, Expr shape) => NormalLogCdf(Algebra.Apply(Code.Times, shape, z)) - 0.5 * Square(z);
}
