using static Mcmc.Benchmarks.Columns;

namespace Mcmc.Benchmarks;

// Models from several fields, of every kind.
internal static partial class Everyday
{
    public static Problem DoseResponse(Rng rng)
    {
        double[] dose = Each(48, i => 1e-10 * Math.Pow(10, i / 8.0)), y = Each(48, i => rng.Normal(4e4 / (1 + Math.Pow(3e-8 / dose[i], 1.3)), 2000));
        return new(m =>
        {
            var half = m.Sample("half", Dist.LogNormal(-15, 5));
            var mean = m.Sample("top", Dist.HalfNormal(1e5)) / (1 + Expr.Pow(half / dose, m.Sample("hill", Dist.LogNormal(0, 1))));
            m.Observe(Dist.Normal(mean, m.Sample("sd", Dist.HalfCauchy(1000))), y);
        }, ("half", 3e-8), ("top", 4e4), ("hill", 1.3), ("sd", 2000));
    }

    public static Problem ArrheniusRates(Rng rng)
    {
        double[] kelvin = rng.Uniforms(25, 290, 360), y = Each(25, i => 3e11 * Math.Exp(-8.2e4 / (8.314 * kelvin[i]) + rng.Normal(0, 0.1)));
        return new(m =>
        {
            var logRate = m.Sample("logFactor", Dist.Flat()) - m.Sample("energy", Dist.Uniform(0, 1e6)) / (8.314 * (Expr)kelvin);
            m.Observe(Dist.LogNormal(logRate, m.Sample("sd", Dist.HalfFlat())), y);
        }, ("logFactor", 26.4), ("energy", 8.2e4), ("sd", 0.1));
    }

    public static Problem FishLengths(Rng rng)
    {
        double[] days = rng.Uniforms(150, 30, 4000), y = Each(150, i => rng.Normal(620 * (1 - Math.Exp(-9e-4 * (days[i] + 100))), 25));
        return new(m =>
        {
            var share = 1 - Expr.Exp(-m.Sample("k", Dist.Exponential(1)) * (days - m.Sample("t0", Dist.Normal(0, 500))));
            m.Observe(Dist.Normal(m.Sample("longest", Dist.HalfNormal(2000)) * share, m.Sample("sd", Dist.HalfNormal(200))), y);
        }, ("k", 9e-4), ("t0", -100), ("longest", 620), ("sd", 25));
    }

    public static Problem DrugInBlood(Rng rng)
    {
        double[] minutes = Each(24, i => 10 + 2.5 * i * i);
        double[] y = Each(24, i => 9000 * (Math.Exp(-0.002 * minutes[i]) - Math.Exp(-0.03 * minutes[i])) * Math.Exp(rng.Normal(0, 0.1)));
        return new(m =>
        {
            var rates = Expr.Exp(m.Sample("logRates", Dist.Normal(-3, 3).Ordered(), 2));
            var level = m.Sample("size", Dist.LogNormal(5, 5)) * (Expr.Exp(-rates[0] * minutes) - Expr.Exp(-rates[1] * minutes));
            m.Observe(Dist.LogNormal(Expr.Log(level), m.Sample("sd", Dist.HalfNormal(1))), y);
        }, ("logRates", new[] { -6.2, -3.5 }), ("size", 9000), ("sd", 0.1));
    }

    public static Problem YearlyFloods(Rng rng)
    {
        double[] year = Each(70, i => 1950 + i), y = Each(70, i => 2400 + 6 * (year[i] - 1950) - 500 * Math.Log(rng.Exponential()));
        return new(m =>
        {
            var location = m.Sample("a", Dist.Normal(0, 1e5)) + m.Sample("b", Dist.Normal(0, 100)) * year;
            m.Observe(Dist.Gumbel(location, m.Sample("scale", Dist.HalfCauchy(100))), y);
        }, ("a", -9300), ("b", 6), ("scale", 500));
    }

    public static Problem RatingsByPrice(Rng rng)
    {
        double[] price = rng.Uniforms(300, 5e3, 9e4);
        double[] y = Each(300, i => Math.Clamp(Math.Floor(4e-5 * price[i] + Math.Log(rng.Exponential() / rng.Exponential())), 0, 3));
        return new(m =>
        {
            m.Observe(Dist.OrderedLogistic(m.Sample("b", Dist.Normal(0, 1)) * price, m.Sample("cuts", Dist.Normal(0, 10).Ordered(), 3)), y);
        }, ("b", 4e-5), ("cuts", new[] { 1.0, 2, 3 }));
    }

    public static Problem ClaimsWithManyZeros(Rng rng)
    {
        double[] miles = rng.Uniforms(400, 1e3, 6e4), y = Each(400, i => rng.Bernoulli(0.4) ? 0 : rng.Poisson(Math.Exp(-0.3 + 3e-5 * miles[i])));
        return new(m =>
        {
            var counts = Dist.PoissonLog(m.Sample("a", Dist.Normal(0, 10)) + m.Sample("b", Dist.Normal(0, 10)) * miles);
            m.Observe(Dist.ZeroInflated(m.Sample("share", Dist.Beta(1, 1)), counts), y);
        }, ("a", -0.3), ("b", 3e-5), ("share", 0.4));
    }

    public static Problem SpendingAboveZero(Rng rng)
    {
        double[] income = rng.Uniforms(200, 1e4, 2e5), y = Each(200, i => Math.Max(0, rng.Normal(-3000 + 0.05 * income[i], 2000)));
        return new(m =>
        {
            var mean = m.Sample("a", Dist.Flat()) + m.Sample("b", Dist.Flat()) * income;
            m.Observe(Dist.Normal(mean, m.Sample("sd", Dist.HalfFlat())).Censored(lower: 0), y);
        }, ("a", -3000), ("b", 0.05), ("sd", 2000));
    }

    public static Problem ClockOffsets(Rng rng)
    {
        double[] y = Each(80, _ => 1.7e9 + 0.02 * Math.Tan(Math.PI * (rng.Uniform() - 0.5)));
        return new(m =>
        {
            m.Observe(Dist.Cauchy(m.Sample("time", Dist.Normal(0, 1e10)), m.Sample("jitter", Dist.HalfCauchy(1))), y);
        }, ("time", 1.7e9), ("jitter", 0.02));
    }

    public static Problem TrialsOfOneDrug(Rng rng)
    {
        double[] error = rng.Uniforms(9, 20, 300), y = Each(9, i => rng.Normal(rng.Normal(-340, 60), error[i]));
        return new(m =>
        {
            var effect = m.Sample("effect", Dist.StudentT(4, m.Sample("mu", Dist.Normal(0, 1000)), m.Sample("tau", Dist.HalfCauchy(100))), 9);
            m.Observe(Dist.Normal(effect, error), y);
        }, ("mu", -340), ("tau", 60));
    }

    public static Problem CasesByDistrict(Rng rng)
    {
        double[] people = Each(60, _ => Math.Exp(rng.Uniform(6, 14))), height = rng.Uniforms(60, 0, 1800);
        double[] y = Each(60, i => rng.Poisson(people[i] * Math.Exp(-7 - 4e-4 * height[i] + rng.Normal(0, 0.3))));
        return new(m =>
        {
            var mean = m.Sample("a", Dist.Normal(0, 10)) + m.Sample("b", Dist.Normal(0, 1)) * height;
            m.Observe(Dist.Poisson(people * m.Sample("risk", Dist.LogNormal(mean, m.Sample("tau", Dist.Exponential(1))))), y);
        }, ("a", -7), ("b", -4e-4), ("tau", 0.3));
    }

    public static Problem TanksFromSerials(Rng rng)
    {
        double[] y = Each(15, _ => 1 + rng.Integer(7300));
        return new(m =>
        {
            m.Observe(Dist.DiscreteUniform(1, m.Sample("tanks", Dist.DiscreteUniform(1, 100_000))), y);
        }, ("tanks", 7300));
    }

    public static Problem OutliersWithLabels(Rng rng)
    {
        double[] x = rng.Uniforms(60, 100, 900), y = Each(60, i => rng.Normal(40 + 2.2 * x[i], rng.Bernoulli(0.15) ? 300 : 30));
        return new(m =>
        {
            var isWild = m.Sample("wild", Dist.Bernoulli(m.Sample("share", Dist.Beta(1, 4))), 60);
            var mean = m.Sample("a", Dist.Normal(0, 1000)) + m.Sample("b", Dist.Normal(0, 100)) * x;
            m.Observe(Dist.Normal(mean, m.Sample("sd", Dist.HalfCauchy(10)) * (1 + 9 * isWild)), y);
        }, ("a", 40), ("b", 2.2), ("sd", 30), ("share", 0.15));
    }

    public static Problem ThresholdOfFailure(Rng rng)
    {
        double[] load = rng.Uniforms(120, 2e5, 9e5), y = Each(120, i => rng.Outcome(load[i] > 6.1e5 ? 0.8 : 0.1));
        return new(m =>
        {
            var isAbove = m.Sample("threshold", Dist.Uniform(2e5, 9e5)) < load;
            m.Observe(Dist.Bernoulli(Expr.Where(isAbove, m.Sample("high", Dist.Beta(2, 1)), m.Sample("low", Dist.Beta(1, 2)))), y);
        }, ("threshold", 6.1e5), ("high", 0.8), ("low", 0.1));
    }

    public static Problem SeasonalDemand(Rng rng)
    {
        double[] day = Each(365, i => 45_000 + i), y = Each(365, i => rng.Poisson(800 * Math.Exp(0.3 * Math.Cos(2 * Math.PI * day[i] / 365 - 1))));
        return new(m =>
        {
            var wave = m.Sample("size", Dist.HalfNormal(1)) * Expr.Cos(2 * Math.PI / 365 * (Expr)day - m.Sample("phase", Dist.Uniform(-Math.PI, Math.PI)));
            m.Observe(Dist.Poisson(m.Sample("level", Dist.HalfCauchy(100)) * Expr.Exp(wave)), y);
        }, ("size", 0.3), ("phase", 1), ("level", 800));
    }

    public static Problem LaboratoriesWithOwnNoise(Rng rng)
    {
        int[] lab = Groups(12, g => 3 + 2 * g);
        double[] bias = rng.Normals(12, 0.0042, 1e-4), noise = Each(12, _ => Math.Exp(rng.Normal(-8.5, 0.4)));
        double[] y = Each(lab.Length, i => rng.Normal(bias[lab[i]], noise[lab[i]]));
        return new(m =>
        {
            var mean = m.Sample("mean", Dist.Normal(m.Sample("mu", Dist.Normal(0, 1)), m.Sample("tau", Dist.HalfNormal(1))), 12);
            var sd = m.Sample("sd", Dist.LogNormal(m.Sample("logNoise", Dist.Normal(0, 10)), m.Sample("spread", Dist.HalfNormal(1))), 12);
            m.Observe(Dist.Normal(mean[lab], sd[lab]), y);
        }, ("mu", 0.0042), ("tau", 1e-4), ("logNoise", -8.5), ("spread", 0.4), ("mean", bias), ("sd", noise));
    }

    public static Problem LargeLosses(Rng rng)
    {
        double[] insured = rng.Uniforms(150, 1e6, 4e7), y = Each(150, i => 5e5 * Math.Exp(rng.Exponential() / Math.Exp(1 - 2e-8 * insured[i])));
        return new(m =>
        {
            m.Observe(Dist.Pareto(5e5, Expr.Exp(m.Sample("a", Dist.Normal(0, 3)) + m.Sample("b", Dist.Normal(0, 1)) * insured)), y);
        }, ("a", 1), ("b", -2e-8));
    }
}
