using static Mcmc.Benchmarks.Columns;

namespace Mcmc.Benchmarks;

// Models with discrete parameters, jumps or walls.
internal static partial class Everyday
{
    public static Problem LargeCount(Rng rng)
    {
        double seen = rng.Binomial(10_000, 0.01);
        return new(m =>
        {
            m.Observe(Dist.Binomial(m.Sample("k", Dist.Poisson(1e4)), 0.01), seen);
        }, ("k", 10_000));
    }

    public static Problem UnderReporting(Rng rng)
    {
        double reported = rng.Binomial(90, 0.55);
        return new(m =>
        {
            m.Observe(Dist.Binomial(m.Sample("ill", Dist.Binomial(10_000, m.Sample("risk", Dist.Beta(1, 1)))), 0.55), reported);
        }, ("risk", 0.009), ("ill", 90));
    }

    public static Problem CaptureRecapture(Rng rng)
    {
        (double again, double unmarked) = (rng.Binomial(60, 0.5), rng.Binomial(50, 0.5));
        return new(m =>
        {
            var size = m.Sample("N", Dist.Categorical(Vec.Init(20_001, _ => 1.0)));
            (Expr p, Expr q) = (m.Sample("p", Dist.Beta(1, 1)), m.Sample("q", Dist.Beta(1, 1)));
            m.Observe("first", Dist.Binomial(size, p), 60);
            m.Observe(Dist.Binomial(60, q), again);
            m.Observe(Dist.Binomial(size - 60, q), unmarked);
        }, ("N", 110), ("p", 0.55), ("q", 0.5));
    }

    public static Problem ChangeInContinuousTime(Rng rng)
    {
        double[] day = Each(30, i => i), y = Each(30, i => rng.Poisson(i < 12.5 ? 14 : 5));
        return new(m =>
        {
            var rate = m.Sample("rate", Dist.Exponential(0.1), 2);
            m.Observe(Dist.Poisson(Expr.Where(day < m.Sample("t", Dist.Uniform(0, 30)), rate[0], rate[1])), y);
        }, ("t", 12.5), ("rate", new[] { 14.0, 5 }));
    }

    public static Problem ChangeAmongManyDays(Rng rng)
    {
        double[] day = Each(2000, i => i), y = Each(2000, i => rng.Normal(i < 1400 ? 820 : 900, 60));
        return new(m =>
        {
            var mean = m.Sample("mean", Dist.Normal(0, 1e4), 2);
            var change = m.Sample("k", Dist.Categorical(Vec.Init(2000, _ => 1.0)));
            m.Observe(Dist.Normal(Expr.Where(day < change, mean[0], mean[1]), m.Sample("sd", Dist.HalfCauchy(50))), y);
        }, ("k", 1400), ("mean", new[] { 820.0, 900 }), ("sd", 60));
    }

    public static Problem Occupancy(Rng rng)
    {
        double[] height = rng.Uniforms(150, 200, 2500);
        double[] seen = Each(150, i => rng.Binomial(5, 0.45 * rng.Outcome(Special.Sigmoid(2.5 - 0.002 * height[i]))));
        return new(m =>
        {
            var present = m.Sample("z", Dist.BernoulliLogit(m.Sample("a", Dist.Normal(0, 3)) + m.Sample("b", Dist.Normal(0, 1)) * height));
            m.Observe(Dist.Binomial(5, present * m.Sample("p", Dist.Beta(1, 1))), seen);
        }, ("a", 2.5), ("b", -0.002), ("p", 0.45));
    }

    public static Problem MixtureWithLabels(Rng rng)
    {
        double[] mean = [9700, 21_000, 33_000], y = Each(120, _ => rng.Normal(mean[rng.Categorical([0.25, 0.55, 0.2])], 1800));
        return new(m =>
        {
            var label = m.Sample("label", Dist.Categorical(m.Sample("share", Dist.Dirichlet(new[] { 1.0, 1, 1 }))), 120);
            m.Observe(Dist.Normal(m.Sample("mean", Dist.Normal(2e4, 2e4).Ordered(), 3)[label], m.Sample("sd", Dist.HalfNormal(1e4))), y);
        }, ("mean", mean), ("sd", 1800));
    }

    public static Problem CountsAtManySites(Rng rng)
    {
        double[] seen = Each(40, _ => rng.Binomial(rng.Poisson(3000), 0.6));
        return new(m =>
        {
            m.Observe(Dist.Binomial(m.Sample("n", Dist.Poisson(m.Sample("mean", Dist.HalfFlat())), 40), 0.6), seen);
        }, ("mean", 3000));
    }

    public static Problem SerialNumbers(Rng rng)
    {
        double[] y = rng.Uniforms(12, 0, 4e4);
        return new(m =>
        {
            m.Observe(Dist.Uniform(0, m.Sample("top", Dist.LogNormal(5, 5))), y);
        }, ("top", 4e4));
    }
}
