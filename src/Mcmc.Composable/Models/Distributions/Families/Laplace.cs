using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The Laplace, or double exponential, by location and scale.</summary>
    public static Dist Laplace(Expr location, Expr scale) =>
        new DistFamily(nameof(Laplace), DistParameter.Real(nameof(location)), DistParameter.Positive(nameof(scale)))
        {
            LogDensity = DensityTerm.LogDensity<LaplaceDensity>,
            Draw = (p, rng) => p[0] + p[1] * (rng.Exponential() - rng.Exponential()),
            LogCdf = Standardised(LaplaceLogCdf),
            LogTail = Mirrored(LaplaceLogCdf),
            LocationAndScale = p => (p[0], p[1]),
        }.Of(location, scale);

    private static Expr LaplaceLogCdf(Expr z, Expr[] _) => Where(z < 0, z - Math.Log(2), Log1p(-0.5 * Exp(-z)));
}
