using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The logistic, by location and scale.</summary>
    public static Dist Logistic(Expr location, Expr scale) =>
        new DistFamily(nameof(Logistic), DistParameter.Real(nameof(location)), DistParameter.Positive(nameof(scale)))
        {
            LogDensity = DensityTerm.LogDensity<LogisticDensity>,
            Draw = (p, rng) => p[0] + p[1] * Math.Log(1 / rng.Uniform() - 1),
            LogCdf = Standardised((z, _) => -Log1pExp(-z)),
            LogTail = Mirrored((z, _) => -Log1pExp(-z)),
            LocationAndScale = p => (p[0], p[1]),
        }.Of(location, scale);
}
