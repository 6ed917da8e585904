namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The Cauchy, by location and scale.</summary>
    public static Dist Cauchy(Expr location, Expr scale) =>
        new DistFamily(nameof(Cauchy), DistParameter.Real(nameof(location)), DistParameter.Positive(nameof(scale)))
        {
            LogDensity = DensityTerm.LogDensity<CauchyDensity>,
            Draw = (p, rng) => p[0] + p[1] * Math.Tan(Math.PI * (rng.Uniform() - 0.5)),
            LogCdf = (x, p) => StudentTLogCdf(1, x - p[0], p[1]),
            LogTail = (x, p) => StudentTLogCdf(1, p[0] - x, p[1]),
            LocationAndScale = p => (p[0], p[1]),
        }.Of(location, scale);

    /// <summary>The absolute value of a Cauchy with location 0.</summary>
    public static Dist HalfCauchy(Expr scale) =>
        Half(Cauchy(0, scale), (x, p) => StudentTLogInside(1, x - p[0], p[1]), (x, p) => StudentTLogBeyond(1, x - p[0], p[1]));
}
