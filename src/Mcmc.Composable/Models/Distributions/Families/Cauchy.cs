using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The Cauchy, by location and scale.</summary>
    public static Dist Cauchy(Expr location, Expr scale) =>
        new DistFamily(nameof(Cauchy), DistParameter.Real(nameof(location)), DistParameter.Positive(nameof(scale)))
        {
            LogDensity = DensityTerm.LogDensity<CauchyDensity>,
            Draw = (p, rng) => p[0] + p[1] * Math.Tan(Math.PI * (rng.Uniform() - 0.5)),
            LogCdf = Standardised(CauchyLogCdf),
            LogTail = Mirrored(CauchyLogCdf),
            LocationAndScale = p => (p[0], p[1]),
        }.Of(location, scale);

    /// <summary>The absolute value of a Cauchy with location 0.</summary>
    public static Dist HalfCauchy(Expr scale) => Half(Cauchy(0, scale));

    private static Expr CauchyLogCdf(Expr z, Expr[] _) => Log(Where(z < -1, Atan(-1 / z), Atan(z) + Math.PI / 2) / Math.PI);
}
