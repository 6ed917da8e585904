using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Mcmc.Tests.Primitives;

internal static class Families
{
    public static readonly Dictionary<string, Family> All = new()
    {
        ["Normal"] = new Family<NormalDensity>(
            [Real("x"), Real("mean"), Positive("sd")],
            i => LogDensities.Normal(i.X, i.A, i.B), (i, g) => LogDensities.Normal(i.X, i.A, i.B, g.X, g.A, g.B),
            p => Normal.PDFLn(p[1], p[2], p[0])),
        ["LogNormal"] = new Family<LogNormalDensity>(
            [Positive("x"), Real("logMean"), Positive("logSd")],
            i => LogDensities.LogNormal(i.X, i.A, i.B), (i, g) => LogDensities.LogNormal(i.X, i.A, i.B, g.X, g.A, g.B),
            p => LogNormal.PDFLn(p[1], p[2], p[0])),
        ["StudentT"] = new Family<StudentTDensity>(
            [Real("x"), new("degrees", 0.5, 40), Real("location"), Positive("scale")],
            i => LogDensities.StudentT(i.X, i.A, i.B, i.C), (i, g) => LogDensities.StudentT(i.X, i.A, i.B, i.C, g.X, g.A, g.B, g.C),
            p => StudentT.PDFLn(p[2], p[3], p[1], p[0])),
        ["Cauchy"] = new Family<CauchyDensity>(
            [Real("x"), Real("location"), Positive("scale")],
            i => LogDensities.Cauchy(i.X, i.A, i.B), (i, g) => LogDensities.Cauchy(i.X, i.A, i.B, g.X, g.A, g.B),
            p => Cauchy.PDFLn(p[1], p[2], p[0])),
        ["Laplace"] = new Family<LaplaceDensity>(
            [Real("x"), Real("location"), Positive("scale")],
            i => LogDensities.Laplace(i.X, i.A, i.B), (i, g) => LogDensities.Laplace(i.X, i.A, i.B, g.X, g.A, g.B),
            p => Laplace.PDFLn(p[1], p[2], p[0])),
        ["Logistic"] = new Family<LogisticDensity>(
            [Real("x"), Real("location"), Positive("scale")],
            i => LogDensities.Logistic(i.X, i.A, i.B), (i, g) => LogDensities.Logistic(i.X, i.A, i.B, g.X, g.A, g.B),
            p => -2 * Math.Log(2 * Math.Cosh((p[0] - p[1]) / p[2] / 2)) - Math.Log(p[2])),
        ["Uniform"] = new Family<UniformDensity>(
            [Real("x"), new("lower", -9, -4), new("upper", 4, 9)],
            i => LogDensities.Uniform(i.X, i.A, i.B), (i, g) => LogDensities.Uniform(i.X, i.A, i.B, g.X, g.A, g.B),
            p => ContinuousUniform.PDFLn(p[1], p[2], p[0])),
        ["Exponential"] = new Family<ExponentialDensity>(
            [Positive("x"), Positive("rate")],
            i => LogDensities.Exponential(i.X, i.A), (i, g) => LogDensities.Exponential(i.X, i.A, g.X, g.A),
            p => Exponential.PDFLn(p[1], p[0])),
        ["Gamma"] = new Family<GammaDensity>(
            [Positive("x"), Positive("shape"), Positive("rate")],
            i => LogDensities.Gamma(i.X, i.A, i.B), (i, g) => LogDensities.Gamma(i.X, i.A, i.B, g.X, g.A, g.B),
            p => Gamma.PDFLn(p[1], p[2], p[0])),
        ["InverseGamma"] = new Family<InverseGammaDensity>(
            [Positive("x"), Positive("shape"), Positive("scale")],
            i => LogDensities.InverseGamma(i.X, i.A, i.B), (i, g) => LogDensities.InverseGamma(i.X, i.A, i.B, g.X, g.A, g.B),
            p => InverseGamma.PDFLn(p[1], p[2], p[0])),
        ["Beta"] = new Family<BetaDensity>(
            [Fraction("x"), Positive("a"), Positive("b")],
            i => LogDensities.Beta(i.X, i.A, i.B), (i, g) => LogDensities.Beta(i.X, i.A, i.B, g.X, g.A, g.B),
            p => Beta.PDFLn(p[1], p[2], p[0])),
        ["Weibull"] = new Family<WeibullDensity>(
            [Positive("x"), new("shape", 0.3, 2), new("scale", 1, 5)],
            i => LogDensities.Weibull(i.X, i.A, i.B), (i, g) => LogDensities.Weibull(i.X, i.A, i.B, g.X, g.A, g.B),
            p => Weibull.PDFLn(p[1], p[2], p[0])),
        ["Bernoulli"] = new Family<BernoulliDensity>(
            [new("x", 0, 2, Whole: true), Fraction("probability")],
            i => LogDensities.Bernoulli(i.X, i.A), (i, g) => LogDensities.Bernoulli(i.X, i.A, g.A),
            p => Bernoulli.PMFLn(p[1], (int)p[0])),
        ["BernoulliLogit"] = new Family<BernoulliLogitDensity>(
            [new("x", 0, 2, Whole: true), Real("logit")],
            i => LogDensities.BernoulliLogit(i.X, i.A), (i, g) => LogDensities.BernoulliLogit(i.X, i.A, g.A),
            p => Bernoulli.PMFLn(SpecialFunctions.Logistic(p[1]), (int)p[0])),
        ["Binomial"] = new Family<BinomialDensity>(
            [new("x", 0, 12, Whole: true), new("trials", 12, 200, Whole: true), Fraction("probability")],
            i => LogDensities.Binomial(i.X, i.A, i.B), (i, g) => LogDensities.Binomial(i.X, i.A, i.B, g.B),
            p => Binomial.PMFLn(p[2], (int)p[1], (int)p[0])),
        ["BinomialLogit"] = new Family<BinomialLogitDensity>(
            [new("x", 0, 12, Whole: true), new("trials", 12, 30, Whole: true), Real("logit")],
            i => LogDensities.BinomialLogit(i.X, i.A, i.B), (i, g) => LogDensities.BinomialLogit(i.X, i.A, i.B, g.B),
            p => Binomial.PMFLn(SpecialFunctions.Logistic(p[2]), (int)p[1], (int)p[0])),
        ["Poisson"] = new Family<PoissonDensity>(
            [new("x", 0, 200, Whole: true), Positive("mean")],
            i => LogDensities.Poisson(i.X, i.A), (i, g) => LogDensities.Poisson(i.X, i.A, g.A),
            p => Poisson.PMFLn(p[1], (int)p[0])),
        ["PoissonLog"] = new Family<PoissonLogDensity>(
            [new("x", 0, 20, Whole: true), Real("logMean")],
            i => LogDensities.PoissonLog(i.X, i.A), (i, g) => LogDensities.PoissonLog(i.X, i.A, g.A),
            p => Poisson.PMFLn(Math.Exp(p[1]), (int)p[0])),
        ["NegativeBinomial"] = new Family<NegativeBinomialDensity>(
            [new("x", 0, 20, Whole: true), Positive("successes"), Fraction("probability")],
            i => LogDensities.NegativeBinomial(i.X, i.A, i.B), (i, g) => LogDensities.NegativeBinomial(i.X, i.A, i.B, g.A, g.B),
            p => NegativeBinomial.PMFLn(p[1], p[2], (int)p[0])),
    };

    private static ArgumentRange Real(string name) => new(name, -3, 3);

    private static ArgumentRange Positive(string name) => new(name, 0.3, 13);

    private static ArgumentRange Fraction(string name) => new(name, 0.05, 0.95);
}
