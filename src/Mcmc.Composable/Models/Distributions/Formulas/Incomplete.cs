namespace Mcmc;

/// <summary>The logs of the regularised incomplete gamma and beta functions, in a graph. Slopes pass through the logs of their arguments.</summary>
internal static class Incomplete
{
    private static readonly PointwiseFunction LowerGamma = Gamma(upper: false), UpperGamma = Gamma(upper: true);

    // The arguments are log x, a, b, log(1 - x), x and 1 - x. The logit is the first less the fourth.
    private static readonly PointwiseFunction Beta = new(4, (at, slopes) =>
    {
        Span<double> inner = stackalloc double[3];
        int wanted = 1 | (slopes.Wants(1) ? 2 : 0) | (slopes.Wants(2) ? 4 : 0);
        double value = IncompleteBeta.Log(at[1], at[2], new(at[4], at[5], at[0], at[3]), new(inner, wanted));
        (slopes[0], slopes[1], slopes[2], slopes[3]) = (inner[0], inner[1], inner[2], -inner[0]);
        return value;
    });

    public static Expr LogLowerGamma(Expr shape, Expr x, Expr logX) => LowerGamma.Of(logX, shape, x);

    public static Expr LogUpperGamma(Expr shape, Expr x, Expr logX) => UpperGamma.Of(logX, shape, x);

    public static Expr LogBeta(Chance x, Expr a, Expr b) => Beta.Of(x.Log, a, b, x.LogRest, x.Value, x.Rest);

    private static PointwiseFunction Gamma(bool upper) => new(2, (at, slopes) => IncompleteGamma.Log(upper, at[1], at[2], at[0], slopes));
}
