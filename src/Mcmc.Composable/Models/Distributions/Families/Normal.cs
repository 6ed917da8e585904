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
            LogLikelihood = (y, p, options) => options.SufficientStatistics && y.Size > 1 ? NormalBySufficientStatistics(y, p[0], p[1]) : null,
            LocationAndScale = p => (p[0], p[1]),
        }.Of(mean, sd);

    /// <summary>The absolute value of a normal with mean 0.</summary>
    public static Dist HalfNormal(Expr sd) => Half(Normal(0, sd), ByHalfSquare(Incomplete.LogLowerGamma), ByHalfSquare(Incomplete.LogUpperGamma));

    /// <summary>z^2 / 2 is gamma with shape 1/2.</summary>
    private static DistFormula ByHalfSquare(Func<Expr, Expr, Expr, Expr> logTail) =>
        (x, p) => logTail(0.5, 0.5 * Square((x - p[0]) / p[1]), 2 * (Log(x - p[0]) - Log(p[1])) + Logs.Half);

    /// <summary>Written out, and not one fused node, so that its parts can meet those of the model: a log with an exp, a square with a root.</summary>
    private static Expr NormalFormula(Expr residual, Expr sd)
    {
        // Squaring the two apart saves a pass, but below an sd of 1e-154 the precision overflows, and the result is not finite.
        bool squaresApart = sd.IsConstant ? !(Abs(Log(sd)) > 200).Values.Contains(1) : sd.Code == Code.Sqrt || (sd.IsScalar && residual.Size > 1);
        Expr exponent = squaresApart
            ? -0.5 * Precision(sd) * Square(residual)
            : -0.5 * Square(sd.Code == Code.Exp ? residual * Exp(-sd.Args[0]) : residual / sd);
        return exponent + (-Lanes.LogRootTwoPi - Log(sd));
    }

    private static Expr? NormalBySufficientStatistics(Expr y, Expr mean, Expr sd) => sd.IsScalar && SumOfSquares.TryReduce(y, mean) is { } squares
        ? -0.5 * Precision(sd) * squares - y.Size * (Log(sd) + Lanes.LogRootTwoPi)
        : null;

    private static Expr Precision(Expr sd) => sd.Code == Code.Sqrt ? 1 / sd.Args[0] : Square(1 / sd);
}
