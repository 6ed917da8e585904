namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The inverse gamma, by shape and scale.</summary>
    public static Dist InverseGamma(Expr shape, Expr scale) =>
        new DistFamily(nameof(InverseGamma), DistParameter.Positive(nameof(shape)), DistParameter.Positive(nameof(scale)))
        {
            Support = _ => DistSupport.Positive,
            LogDensity = DensityTerm.LogDensity<InverseGammaDensity>,
            Draw = (p, rng) => 1 / rng.Gamma(p[0], p[1]),
            LogCdf = (x, p) => Incomplete.LogUpperGamma(p[1] / x, p[0]),
            LogTail = (x, p) => Incomplete.LogLowerGamma(p[1] / x, p[0]),
            LocationAndScale = p => (Expr.Log(p[1] / p[0]), 1 / Expr.Sqrt(p[0])),
        }.Of(shape, scale);
}
