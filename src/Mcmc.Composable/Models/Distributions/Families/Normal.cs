using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The normal, by mean and standard deviation.</summary>
    public static Dist Normal(Expr mean, Expr sd) =>
        new DistFamily(nameof(Normal), DistParameter.Real(nameof(mean)), DistParameter.Positive(nameof(sd)))
        {
            LogDensity = (x, p) => NormalFormula(x - LinearForm.Fuse(p[0]), p[1]),
            Draw = (p, rng) => rng.Normal(p[0], p[1]),
            LogCdf = Standardised((z, _) => NormalLogCdf(z)),
            LogTail = Mirrored((z, _) => NormalLogCdf(z)),
            LogLikelihood = (y, p, options) => options.SufficientStatistics ? NormalBySufficientStatistics(y, p[0], p[1]) : null,
            LocationAndScale = p => (p[0], p[1]),
        }.Of(mean, sd);

    /// <summary>The absolute value of a normal with mean 0.</summary>
    public static Dist HalfNormal(Expr sd) => Half(Normal(0, sd));

    /// <summary>Written out, and not one fused node, so that its parts can meet those of the model: a log with an exp, a square with a root.</summary>
    private static Expr NormalFormula(Expr residual, Expr sd) => -0.5 * Precision(sd) * Square(residual) + (-Lanes.LogRootTwoPi - Log(sd));

    private static Expr? NormalBySufficientStatistics(Expr y, Expr mean, Expr sd) => sd.IsScalar && SumOfSquares.TryReduce(y, mean) is { } squares
        ? -0.5 * Precision(sd) * squares - y.Size * (Log(sd) + Lanes.LogRootTwoPi)
        : null;

    private static Expr Precision(Expr sd) => sd.Code == Code.Sqrt ? 1 / sd.Args[0] : Square(1 / sd);
}
