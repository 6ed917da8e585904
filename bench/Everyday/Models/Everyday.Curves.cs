using static Mcmc.Benchmarks.Columns;

namespace Mcmc.Benchmarks;

// Nonlinear curves and time series.
internal static partial class Everyday
{
    public static Problem MichaelisMenten(Rng rng)
    {
        double[] c = Each(24, i => 2e-6 * (1 + i)), y = Each(24, i => rng.Normal(210 * c[i] / (8e-6 + c[i]), 8));
        return new(m =>
        {
            var rate = m.Sample("top", Dist.HalfNormal(1000)) * c / (m.Sample("half", Dist.HalfNormal(1)) + c);
            m.Observe(Dist.Normal(rate, m.Sample("sd", Dist.HalfNormal(50))), y);
        }, ("top", 210), ("half", 8e-6), ("sd", 8));
    }

    public static Problem LogisticGrowthByYear(Rng rng)
    {
        double[] year = Each(60, i => 1950 + i), y = Each(60, i => rng.Normal(5000 * Special.Sigmoid(0.15 * (year[i] - 1980)), 120));
        return new(m =>
        {
            var phase = m.Sample("rate", Dist.HalfNormal(1)) * (year - m.Sample("middle", Dist.Normal(2000, 100)));
            m.Observe(Dist.Normal(m.Sample("top", Dist.HalfNormal(1e4)) * Expr.Sigmoid(phase), m.Sample("sd", Dist.HalfNormal(1000))), y);
        }, ("top", 5000), ("rate", 0.15), ("middle", 1980), ("sd", 120));
    }

    public static Problem DecayInSeconds(Rng rng)
    {
        double[] t = Each(50, i => 600 * i), y = Each(50, i => rng.Normal(20 + 800 * Math.Exp(-1.5e-4 * t[i]), 10));
        return new(m =>
        {
            var decay = Expr.Exp(-m.Sample("rate", Dist.HalfNormal(1)) * t);
            var mean = m.Sample("floor", Dist.Normal(0, 1000)) + m.Sample("size", Dist.Normal(0, 1000)) * decay;
            m.Observe(Dist.Normal(mean, m.Sample("sd", Dist.HalfCauchy(10))), y);
        }, ("floor", 20), ("size", 800), ("rate", 1.5e-4), ("sd", 10));
    }

    public static Problem PowerLaw(Rng rng)
    {
        double[] mass = Each(80, _ => Math.Exp(rng.Uniform(2, 13))), y = Each(80, i => rng.Normal(3.4 * Math.Pow(mass[i], 0.75), 400));
        return new(m =>
        {
            var mean = m.Sample("a", Dist.HalfNormal(100)) * Expr.Pow(mass, m.Sample("b", Dist.Normal(0, 2)));
            m.Observe(Dist.Normal(mean, m.Sample("sd", Dist.HalfFlat())), y);
        }, ("a", 3.4), ("b", 0.75), ("sd", 400));
    }

    public static Problem SpectralLine(Rng rng)
    {
        double[] nm = Each(150, i => 500 + i), y = Each(150, i => rng.Poisson(40 + 300 * Math.Exp(-0.5 * Math.Pow((nm[i] - 589) / 4, 2))));
        return new(m =>
        {
            var z = (nm - m.Sample("centre", Dist.Uniform(500, 650))) / m.Sample("width", Dist.HalfNormal(20));
            m.Observe(Dist.Poisson(m.Sample("floor", Dist.HalfNormal(500)) + m.Sample("height", Dist.HalfNormal(1000)) * Expr.Exp(-0.5 * z * z)), y);
        }, ("centre", 589), ("width", 4), ("floor", 40), ("height", 300));
    }

    public static Problem BrokenStick(Rng rng)
    {
        double[] age = rng.Uniforms(200, 20, 80), y = Each(200, i => rng.Normal(120 + 0.1 * age[i] + 1.2 * Math.Max(age[i] - 55, 0), 4));
        return new(m =>
        {
            (Expr b, Expr knot) = (m.Sample("b", Dist.Normal(0, 200), 3), m.Sample("knot", Dist.Uniform(20, 80)));
            m.Observe(Dist.Normal(b[0] + b[1] * age + b[2] * Expr.Where(knot < age, age - knot, 0), m.Sample("sd", Dist.HalfNormal(20))), y);
        }, ("b", new[] { 120, 0.1, 1.2 }), ("knot", 55), ("sd", 4));
    }

    public static Problem ArmaOfLakeLevels(Rng rng)
    {
        double[] shocks = rng.Normals(200, 0, 0.7), y = new double[200];
        for (int t = 0; t < y.Length; t++)
        {
            y[t] = 579 + shocks[t] + (t == 0 ? 0 : 0.75 * (y[t - 1] - 579) + 0.3 * shocks[t - 1]);
        }
        return new(m =>
        {
            (Expr mu, Expr phi, Expr theta) = (m.Sample("mu", Dist.Normal(0, 1000)), m.Sample("phi", Dist.Uniform(-1, 1)), m.Sample("theta", Dist.Normal(0, 2)));
            var errors = Expr.Scan(y[0] - mu, y[1..], y[..^1], (e, now, before) => now - mu - phi * (before - mu) - theta * e);
            m.Factor(Dist.Normal(0, m.Sample("sd", Dist.HalfCauchy(2.5))).LogDensity(errors));
        }, ("mu", 579), ("phi", 0.75), ("theta", 0.3), ("sd", 0.7));
    }

    public static Problem GarchOfReturns(Rng rng)
    {
        double[] y = new double[800];
        for ((int t, double variance) = (0, 1e-4); t < y.Length; variance = 2e-5 + 0.25 * y[t] * y[t] + 0.55 * variance, t++)
        {
            y[t] = rng.Normal(0, Math.Sqrt(variance));
        }
        return new(m =>
        {
            (Expr floor, Expr shock) = (m.Sample("floor", Dist.HalfFlat()), m.Sample("shock", Dist.Uniform(0, 1)));
            var memory = m.Sample("memory", Dist.Uniform(0, 1 - shock));
            m.Observe(Dist.Normal(0, Expr.Sqrt(Expr.Scan(1e-4, y[..^1], (h, r) => floor + shock * r * r + memory * h))), y);
        }, ("floor", 2e-5), ("shock", 0.25), ("memory", 0.55));
    }

    public static Problem LocalLevel(Rng rng)
    {
        double level = 1100;
        double[] y = Each(100, _ => rng.Normal(level += rng.Normal(0, 40), 120));
        return new(m =>
        {
            var steps = m.Sample("steps", Dist.Normal(0, m.Sample("drift", Dist.HalfNormal(200))), 100);
            m.Observe(Dist.Normal(m.Sample("first", Dist.Normal(0, 5000)) + Expr.CumulativeSum(steps), m.Sample("sd", Dist.HalfNormal(500))), y);
        }, ("first", 1100), ("drift", 40), ("sd", 120));
    }

    public static Problem TwoKindsOfEruption(Rng rng)
    {
        double[] y = Each(270, _ => rng.Bernoulli(0.35) ? rng.Normal(3270, 350) : rng.Normal(4800, 350));
        return new(m =>
        {
            (Expr mu, Expr sd) = (m.Sample("mu", Dist.Normal(4000, 2000).Ordered(), 2), m.Sample("sd", Dist.LogNormal(6, 1), 2));
            m.Observe(Dist.Mixture(m.Sample("share", Dist.Beta(2, 2)), Dist.Normal(mu[0], sd[0]), Dist.Normal(mu[1], sd[1])), y);
        }, ("mu", new[] { 3270.0, 4800 }), ("sd", new[] { 350.0, 350 }), ("share", 0.35));
    }

    public static Problem SalesWithMemory(Rng rng)
    {
        double[] y = new double[200];
        for (int i = 0; i < y.Length; i++)
        {
            y[i] = i < 2 ? 5e6 : rng.Normal(1e6 + 0.5 * y[i - 1] + 0.3 * y[i - 2], 2e5);
        }

        return new(m =>
        {
            var lag = m.Sample("lag", Dist.Uniform(-1, 1), 2);
            m.Observe(Dist.Normal(m.Sample("a", Dist.Flat()) + lag[0] * y[1..^1] + lag[1] * y[..^2], m.Sample("sd", Dist.HalfFlat())), y[2..]);
        }, ("a", 1e6), ("lag", new[] { 0.5, 0.3 }), ("sd", 2e5));
    }
}
