using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    private static readonly PointwiseFunction VonMisesLogCircle = new(1, (at, slopes) => VonMisesArcs.LogCircle(at[0], slopes));
    private static readonly PointwiseFunction VonMisesLogCdf = new(3, (at, slopes) => VonMisesArcs.LogCdf(at[0], at[1], at[2], slopes));

    /// <summary>The von Mises distribution of an angle from -pi to pi. The location may be any angle, and a concentration of 0 is uniform.</summary>
    public static Dist VonMises(Expr location, Expr concentration) =>
        new DistFamily(nameof(VonMises), DistParameter.Real(nameof(location)), DistParameter.NonNegative(nameof(concentration)))
        {
            Support = _ => DistSupport.Between(-Math.PI, Math.PI),
            LogDensity = (x, p) => -2 * p[1] * Square(SineOfDifference(0.5 * x, 0.5 * p[0])) - VonMisesLogCircle.Of(p[1]),
            Draw = (p, rng) => rng.VonMises(p[0], p[1]),
            LogCdf = (x, p) => VonMisesLogCdf.Of(x, p[0], p[1]),
            LogTail = (x, p) => VonMisesLogCdf.Of(-x, -p[0], p[1]),
        }.Of(location, concentration);

    /// <summary>Taken apart, so that the sines of data are computed once, and a huge angle does not swallow a small one.</summary>
    private static Expr SineOfDifference(Expr x, Expr y) => Sin(x) * Cos(y) - Cos(x) * Sin(y);
}
