using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The normal, by mean and standard deviation.</summary>
    public static Dist Normal(Expr mean, Expr sd) => new Univariate(nameof(Normal), Names<NormalDensity>(), [mean, sd], Interval.Real)
    {
        LogDensityAt = (x, p) => NormalFormula(x - LinearForm.Fuse(p[0]), p[1]),
        Sampler = (p, rng) => rng.Normal(p[0], p[1]),
        Probabilities = Symmetric((z, _) => NormalLogCdf(z)),
        Total = (y, options) => options.SufficientStatistics && sd.IsScalar && SumOfSquares.TryReduce(y, mean) is { } squares
            ? -0.5 * Precision(sd) * squares - y.Size * (Log(sd) + Lanes.LogRootTwoPi)
            : null,
    };

    /// <summary>The distribution whose log is normal with this mean and standard deviation.</summary>
    public static Dist LogNormal(Expr logMean, Expr logSd) => new Univariate(nameof(LogNormal), Names<LogNormalDensity>(), [logMean, logSd], Interval.Positive)
    {
        LogDensityAt = (x, p) => Normal(p[0], p[1]).Density(Log(x)) - Log(x),
        Sampler = (p, rng) => Math.Exp(rng.Normal(p[0], p[1])),
        Probabilities = ((x, p) => NormalLogCdf((Log(x) - p[0]) / p[1]), (x, p) => NormalLogCdf((p[0] - Log(x)) / p[1])),
        Total = (y, options) => Normal(logMean, logSd).Shortcut(Log(y), options) is { } total ? total - Sum(Log(y)) : null,
    };

    /// <summary>Student's t, by degrees of freedom, location and scale.</summary>
    public static Dist StudentT(Expr degrees, Expr location, Expr scale) => Family<StudentTDensity>(
        nameof(StudentT), [degrees, location, scale], Interval.Real, (p, rng) => rng.StudentT(p[0], p[1], p[2]), Symmetric((z, p) => Incomplete.LogStudentT(z, p[0])));

    /// <summary>The Cauchy, by location and scale.</summary>
    public static Dist Cauchy(Expr location, Expr scale) => Family<CauchyDensity>(
        nameof(Cauchy), [location, scale], Interval.Real, (p, rng) => p[0] + p[1] * Math.Tan(Math.PI * (rng.Uniform() - 0.5)),
        Symmetric((z, _) => Log(Where(z < -1, Atan(-1 / z), Atan(z) + Math.PI / 2) / Math.PI)));

    /// <summary>The Laplace, or double exponential, by location and scale.</summary>
    public static Dist Laplace(Expr location, Expr scale) => Family<LaplaceDensity>(
        nameof(Laplace), [location, scale], Interval.Real, (p, rng) => p[0] + p[1] * (rng.Exponential() - rng.Exponential()),
        Symmetric((z, _) => Where(z < 0, z - Math.Log(2), Log1p(-0.5 * Exp(-z)))));

    /// <summary>The logistic, by location and scale.</summary>
    public static Dist Logistic(Expr location, Expr scale) => Family<LogisticDensity>(
        nameof(Logistic), [location, scale], Interval.Real, (p, rng) => p[0] + p[1] * Math.Log(1 / rng.Uniform() - 1), Symmetric((z, _) => -Log1pExp(-z)));

    /// <summary>The uniform between two bounds.</summary>
    public static Dist Uniform(Expr lower, Expr upper) => new Univariate(nameof(Uniform), Names<UniformDensity>(), [lower, upper], new(lower, upper))
    {
        LogDensityAt = (x, p) => Spread(-Log(p[1] - p[0]), x),
        Sampler = (p, rng) => rng.Uniform(p[0], p[1]),
        Probabilities = ((x, p) => Log((x - p[0]) / (p[1] - p[0])), (x, p) => Log((p[1] - x) / (p[1] - p[0]))),
    };

    /// <summary>The exponential, by rate.</summary>
    public static Dist Exponential(Expr rate) => new Univariate(nameof(Exponential), Names<ExponentialDensity>(), [rate], Interval.NonNegative)
    {
        LogDensityAt = (x, p) => Log(p[0]) - p[0] * x,
        Sampler = (p, rng) => rng.Exponential(p[0]),
        Probabilities = FromTail((x, p) => -p[0] * x),
    };

    /// <summary>The gamma, by shape and rate.</summary>
    public static Dist Gamma(Expr shape, Expr rate) => Family<GammaDensity>(
        nameof(Gamma), [shape, rate], Interval.Positive, (p, rng) => rng.Gamma(p[0], p[1]),
        ((x, p) => Incomplete.LogLowerGamma(p[1] * x, p[0]), (x, p) => Incomplete.LogUpperGamma(p[1] * x, p[0])));

    /// <summary>The inverse gamma, by shape and scale.</summary>
    public static Dist InverseGamma(Expr shape, Expr scale) => Family<InverseGammaDensity>(
        nameof(InverseGamma), [shape, scale], Interval.Positive, (p, rng) => 1 / rng.Gamma(p[0], p[1]),
        ((x, p) => Incomplete.LogUpperGamma(p[1] / x, p[0]), (x, p) => Incomplete.LogLowerGamma(p[1] / x, p[0])));

    /// <summary>The beta, whose mean is a / (a + b).</summary>
    public static Dist Beta(Expr a, Expr b) => Family<BetaDensity>(
        nameof(Beta), [a, b], new(0, 1) { IsOpen = true }, (p, rng) => rng.Beta(p[0], p[1]),
        ((x, p) => Incomplete.LogBeta(x, p[0], p[1]), (x, p) => Incomplete.LogBeta(1 - x, p[1], p[0])));

    /// <summary>The Weibull, by shape and scale.</summary>
    public static Dist Weibull(Expr shape, Expr scale) => Family<WeibullDensity>(
        nameof(Weibull), [shape, scale], Interval.Positive, (p, rng) => p[1] * Math.Pow(rng.Exponential(), 1 / p[0]), FromTail((x, p) => -Exp(p[0] * (Log(x) - Log(p[1])))));

    /// <summary>The absolute value of a normal with mean 0.</summary>
    public static Dist HalfNormal(Expr sd) => Half(Normal(0, sd));

    /// <summary>The absolute value of a Cauchy with location 0.</summary>
    public static Dist HalfCauchy(Expr scale) => Half(Cauchy(0, scale));

    /// <summary>The absolute value of a Student's t with location 0.</summary>
    public static Dist HalfStudentT(Expr degrees, Expr scale) => Half(StudentT(degrees, 0, scale));

    /// <summary>The improper prior whose density is 1 everywhere. Truncating it gives bounds and leaves the density at 1.</summary>
    public static Dist Flat() => Improper(nameof(Flat), Interval.Real);

    /// <summary>The improper prior whose density is 1 above zero.</summary>
    public static Dist HalfFlat() => Improper(nameof(HalfFlat), Interval.NonNegative);

    /// <summary>Written out, and not one fused node, so that its parts can meet those of the model: a log with an exp, a square with a root.</summary>
    private static Expr NormalFormula(Expr residual, Expr sd) => -0.5 * Precision(sd) * Square(residual) + (-Lanes.LogRootTwoPi - Log(sd));

    private static Expr Precision(Expr sd) => sd.Code == Code.Sqrt ? 1 / sd.Args[0] : Square(1 / sd);

    private static Expr Spread(Expr value, Expr x) => value.Fill(Shape.Broadcast(value.Shape, x.Shape));

    private static Parameter[] Names<TDensity>()
        where TDensity : struct, IDensity => [TDensity.Parameters.A, TDensity.Parameters.B, TDensity.Parameters.C];

    private static Univariate Family<TDensity>(string name, Expr[] arguments, Interval range, ElementDraw draw, (DistFormula, DistFormula) probabilities)
        where TDensity : struct, IDensity =>
        new(name, Names<TDensity>(), arguments, range) { LogDensityAt = DensityTerm.LogDensity<TDensity>, Sampler = draw, Probabilities = probabilities };

    /// <summary>For a symmetric family whose last two parameters are its location and scale.</summary>
    private static (DistFormula, DistFormula) Symmetric(DistFormula standard) => ((x, p) => standard((x - p[^2]) / p[^1], p), (x, p) => standard((p[^2] - x) / p[^1], p));

    private static (DistFormula, DistFormula) FromTail(DistFormula tail) => ((x, p) => Log(-Expm1(tail(x, p))), tail);

    private static Univariate Half(Dist symmetric)
    {
        var whole = (Univariate)symmetric;
        return new($"Half{whole.Name}", whole.Parameters, whole.Arguments, Interval.NonNegative)
        {
            LogDensityAt = (x, p) => Algebra.Shift(whole.LogDensityAt(x, p), Math.Log(2)),
            Sampler = (p, rng) => Math.Abs(whole.Sampler!(p, rng)),
            Probabilities = FromTail((x, p) => whole.Probabilities!.Value.Tail(x, p) + Math.Log(2)),
        };
    }

    private static Univariate Improper(string name, Interval range) => new(name, [], [], range) { LogDensityAt = (x, _) => Spread(0, x), Sampler = null, Probabilities = null };
}
