using static Mcmc.Benchmarks.Columns;

namespace Mcmc.Benchmarks;

// Every likelihood and link, with predictors as they were measured.
internal static partial class Everyday
{
    public static Problem PoissonOnAge(Rng rng)
    {
        double[] age = rng.Uniforms(200, 20, 80), y = Each(200, i => rng.Poisson(Math.Exp(0.5 + 0.02 * age[i])));
        return new(m =>
        {
            m.Observe(Dist.PoissonLog(m.Sample("a", Dist.Normal(0, 5)) + m.Sample("b", Dist.Normal(0, 1)) * age), y);
        }, ("a", 0.5), ("b", 0.02));
    }

    public static Problem PoissonOnYearWithExposure(Rng rng)
    {
        double[] year = Each(40, i => 1980 + i), people = rng.Uniforms(40, 1e6, 5e6);
        double[] y = Each(40, i => rng.Poisson(people[i] * Math.Exp(31 - 0.02 * year[i])));
        return new(m =>
        {
            m.Observe(Dist.Poisson(people * Expr.Exp(m.Sample("a", Dist.Flat()) + m.Sample("b", Dist.Flat()) * year)), y);
        }, ("a", 31), ("b", -0.02));
    }

    public static Problem HalfNormalMean(Rng rng)
    {
        double[] y = rng.Normals(50, 1000, 1);
        return new(m =>
        {
            m.Observe(Dist.Normal(m.Sample("mu", Dist.HalfNormal(1e4)), 1), y);
        }, ("mu", 1000));
    }

    public static Problem HugeMeanAndSd(Rng rng)
    {
        double[] y = rng.Normals(50, 1e9, 1e8);
        return new(m =>
        {
            m.Observe(Dist.Normal(m.Sample("mu", Dist.Flat()), m.Sample("sd", Dist.HalfFlat())), y);
        }, ("mu", 1e9), ("sd", 1e8));
    }

    public static Problem TinyMeanAndSd(Rng rng)
    {
        double[] y = rng.Normals(30, 3e-7, 1e-8);
        return new(m =>
        {
            m.Observe(Dist.Normal(m.Sample("mu", Dist.Normal(0, 1)), m.Sample("sd", Dist.HalfCauchy(1))), y);
        }, ("mu", 3e-7), ("sd", 1e-8));
    }

    public static Problem HousePrices(Rng rng)
    {
        double[] area = rng.Uniforms(300, 500, 4000), built = rng.Uniforms(300, 1900, 2020);
        double[] price = Each(300, i => rng.Normal(-1.5e6 + 210 * area[i] + 800 * built[i], 6e4));
        return new(m =>
        {
            var b = m.Sample("b", Dist.Normal(0, 1e7), 3);
            m.Observe(Dist.Normal(b[0] + b[1] * area + b[2] * built, m.Sample("sd", Dist.Uniform(0, 1e7))), price);
        }, ("b", new[] { -1.5e6, 210, 800 }), ("sd", 6e4));
    }

    public static Problem CubicInRawUnits(Rng rng)
    {
        double[] x = rng.Uniforms(120, 100, 300), y = Each(120, i => rng.Normal(5 + 0.3 * x[i] - 2e-3 * x[i] * x[i] + 4e-6 * Math.Pow(x[i], 3), 0.5));
        return new(m =>
        {
            var b = m.Sample("b", Dist.Flat(), 4);
            var precision = m.Sample("precision", Dist.Gamma(0.001, 0.001));
            m.Observe(Dist.Normal(b[0] + b[1] * x + b[2] * Expr.Pow(x, 2) + b[3] * Expr.Pow(x, 3), 1 / Expr.Sqrt(precision)), y);
        }, ("b", new[] { 5, 0.3, -2e-3, 4e-6 }), ("precision", 4));
    }

    public static Problem LogisticOnIncome(Rng rng)
    {
        double[] income = Each(500, _ => Math.Exp(rng.Normal(10.8, 0.5))), age = rng.Uniforms(500, 18, 90);
        double[] y = Each(500, i => rng.Outcome(Special.Sigmoid(-3 + 3e-5 * income[i] + 0.02 * age[i])));
        return new(m =>
        {
            var b = m.Sample("b", Dist.Normal(0, 10), 3);
            m.Observe(Dist.BernoulliLogit(b[0] + b[1] * income + b[2] * age), y);
        }, ("b", new[] { -3, 3e-5, 0.02 }));
    }

    public static Problem ProbitOnBloodPressure(Rng rng)
    {
        double[] pressure = rng.Normals(400, 130, 20), y = Each(400, i => rng.Normal() < -5 + 0.035 * pressure[i] ? 1 : 0);
        return new(m =>
        {
            var eta = m.Sample("a", Dist.Normal(0, 10)) + m.Sample("b", Dist.Normal(0, 10)) * pressure;
            m.Observe(Dist.Bernoulli(Expr.Exp(Expr.NormalLogCdf(eta))), y);
        }, ("a", -5), ("b", 0.035));
    }

    public static Problem ComplementaryLogLog(Rng rng)
    {
        double[] dose = Each(12, i => 100 + 50 * i), dead = Each(12, i => rng.Binomial(60, 1 - Math.Exp(-Math.Exp(-3.5 + 0.007 * dose[i]))));
        return new(m =>
        {
            var eta = m.Sample("a", Dist.Normal(0, 100)) + m.Sample("b", Dist.Normal(0, 100)) * dose;
            m.Observe(Dist.Binomial(60, 1 - Expr.Exp(-Expr.Exp(eta))), dead);
        }, ("a", -3.5), ("b", 0.007));
    }

    public static Problem OverdispersedCounts(Rng rng)
    {
        double[] traffic = rng.Uniforms(250, 1000, 60_000), y = Each(250, i => rng.Poisson(rng.Gamma(2, 2) * Math.Exp(1 + 5e-5 * traffic[i])));
        return new(m =>
        {
            var mean = Expr.Exp(m.Sample("a", Dist.Normal(0, 10)) + m.Sample("b", Dist.Normal(0, 1)) * traffic);
            var phi = m.Sample("phi", Dist.Gamma(0.01, 0.01));
            m.Observe(Dist.NegativeBinomial(phi, phi / (phi + mean)), y);
        }, ("a", 1), ("b", 5e-5), ("phi", 2));
    }

    public static Problem GammaClaims(Rng rng)
    {
        double[] weight = rng.Uniforms(200, 800, 2500), y = Each(200, i => rng.Gamma(3, 3 / Math.Exp(7 + 8e-4 * weight[i])));
        return new(m =>
        {
            var shape = m.Sample("shape", Dist.Exponential(0.1));
            var mean = Expr.Exp(m.Sample("a", Dist.Normal(0, 20)) + m.Sample("b", Dist.Normal(0, 1)) * weight);
            m.Observe(Dist.Gamma(shape, shape / mean), y);
        }, ("a", 7), ("b", 8e-4), ("shape", 3));
    }

    public static Problem RobustSalaries(Rng rng)
    {
        double[] years = rng.Uniforms(150, 0, 40), y = Each(150, i => rng.StudentT(3, 42_000 + 1500 * years[i], 5000));
        return new(m =>
        {
            var mean = m.Sample("a", Dist.Normal(0, 1e5)) + m.Sample("b", Dist.Normal(0, 1e4)) * years;
            m.Observe(Dist.StudentT(m.Sample("nu", Dist.Gamma(2, 0.1)), mean, m.Sample("scale", Dist.HalfCauchy(1e4))), y);
        }, ("a", 42_000), ("b", 1500), ("nu", 3), ("scale", 5000));
    }

    public static Problem CensoredWeibull(Rng rng)
    {
        double[] age = rng.Uniforms(200, 40, 85), days = Each(200, i => Math.Min(2000, Math.Exp(9.5 - 0.035 * age[i]) * Math.Pow(rng.Exponential(), 1 / 1.5)));
        return new(m =>
        {
            var scale = Expr.Exp(m.Sample("a", Dist.Normal(0, 20)) + m.Sample("b", Dist.Normal(0, 1)) * age);
            m.Observe(Dist.Weibull(m.Sample("shape", Dist.HalfNormal(5)), scale).Censored(upper: 2000), days);
        }, ("a", 9.5), ("b", -0.035), ("shape", 1.5));
    }

    public static Problem BetaShares(Rng rng)
    {
        double[] rain = rng.Uniforms(120, 200, 1500), mean = Each(120, i => Special.Sigmoid(-2 + 0.002 * rain[i]));
        double[] y = Each(120, i => rng.Beta(30 * mean[i], 30 * (1 - mean[i])));
        return new(m =>
        {
            var share = Expr.Sigmoid(m.Sample("a", Dist.Normal(0, 5)) + m.Sample("b", Dist.Normal(0, 5)) * rain);
            var phi = m.Sample("phi", Dist.HalfCauchy(25));
            m.Observe(Dist.Beta(phi * share, phi * (1 - share)), y);
        }, ("a", -2), ("b", 0.002), ("phi", 30));
    }

    public static Problem ChoiceOfThree(Rng rng)
    {
        double[] income = rng.Uniforms(300, 1e4, 1e5), y = Each(300, i => rng.CategoricalLog([0, -1 + 2e-5 * income[i], -3 + 5e-5 * income[i]]));
        return new(m =>
        {
            var a = Expr.Concat(0, m.Sample("a", Dist.Normal(0, 5), 2));
            var b = Expr.Concat(0, m.Sample("b", Dist.Normal(0, 1), 2));
            m.Observe(Dist.CategoricalLog(a + ((Expr)income).Reshape(300, 1) * b.Reshape(1, 3)), y);
        }, ("a", new[] { -1.0, -3 }), ("b", new[] { 2e-5, 5e-5 }));
    }

    public static Problem GrowingNoise(Rng rng)
    {
        double[] size = rng.Uniforms(200, 50, 500), y = Each(200, i => Math.Exp(rng.Normal(10 + 0.004 * size[i], Math.Exp(-2 + 0.003 * size[i]))));
        return new(m =>
        {
            var b = m.Sample("b", Dist.Normal(0, 10), 4);
            m.Observe(Dist.LogNormal(b[0] + b[1] * size, Expr.Exp(b[2] + b[3] * size)), y);
        }, ("b", new[] { 10, 0.004, -2, 0.003 }));
    }

    public static Problem CorrelationsOf25(Rng rng)
    {
        Mat y = Mat.Init(100, 25, (_, _) => rng.Normal());
        return new(m =>
        {
            m.Observe(Dist.MultivariateNormal(0, m.Sample("R", Dist.Lkj(25, 1))), y);
        }, ("R", Mat.Identity(25)));
    }

    public static Problem HeightWeightAndIncome(Rng rng)
    {
        double[] mean = [170, 75, 5e4], sd = [9, 14, 2e4], common = rng.Normals(80, 0, 0.7);
        Mat y = Mat.Init(80, 3, (i, k) => mean[k] + sd[k] * (common[i] + rng.Normal(0, 0.7)));
        return new(m =>
        {
            var scales = m.Sample("sd", Dist.HalfCauchy(100), 3);
            var covariance = scales.Reshape(3, 1) * m.Sample("R", Dist.Lkj(3, 2)) * scales;
            m.Observe(Dist.MultivariateNormal(m.Sample("mean", Dist.Normal(0, 1e5), 3), covariance), y);
        }, ("mean", mean), ("sd", sd));
    }

    public static Problem InverseWishartCovariance(Rng rng)
    {
        double[] mean = [1013, 15, 0.004], sd = [8, 6, 0.001], common = rng.Normals(60, 0, 0.7);
        Mat y = Mat.Init(60, 3, (i, k) => mean[k] + sd[k] * (common[i] + rng.Normal(0, 0.7)));
        return new(m =>
        {
            var covariance = m.Sample("S", Dist.InverseWishart(4, Mat.Identity(3)));
            m.Observe(Dist.MultivariateNormal(m.Sample("mean", Dist.Flat(), 3), covariance), y);
        }, ("mean", mean));
    }
}
