using static Mcmc.Benchmarks.Columns;

namespace Mcmc.Benchmarks;

/// <summary>Everyday models that were written after the defaults were tuned. Their figure is given apart. Here are regressions and hybrids.</summary>
internal static partial class HeldOut
{
    public static Problem FaultsInLots(Rng rng)
    {
        double[] rpm = rng.Uniforms(70, 2000, 9000);
        double[] risk = Each(70, i => Special.Sigmoid(-6 + 5e-4 * rpm[i]));
        double[] faults = Each(70, i => rng.Binomial(500, rng.Beta(80 * risk[i], 80 * (1 - risk[i]))));
        return new(m =>
        {
            var share = Expr.Sigmoid(m.Sample("a", Dist.Normal(0, 10)) + m.Sample("b", Dist.Normal(0, 1)) * rpm);
            var size = m.Sample("size", Dist.Pareto(1, 0.5));
            m.Observe(Dist.BetaBinomial(500, size * share, size * (1 - share)), faults);
        }, ("a", -6), ("b", 5e-4), ("size", 80));
    }

    public static Problem MedianRent(Rng rng)
    {
        double[] area = rng.Uniforms(180, 200, 2500), built = rng.Uniforms(180, 1900, 2020);
        double[] rent = Each(180, i => -5000 + 1.4 * area[i] + 2.8 * built[i] + 150 * (rng.Exponential() - rng.Exponential()));
        return new(m =>
        {
            var b = m.Sample("b", Dist.Flat(), 3);
            m.Observe(Dist.Laplace(b[0] + b[1] * area + b[2] * built, m.Sample("scale", Dist.HalfFlat())), rent);
        }, ("b", new[] { -5000, 1.4, 2.8 }), ("scale", 150));
    }

    public static Problem MarathonTimes(Rng rng)
    {
        double[] age = rng.Uniforms(400, 20, 70), seconds = Each(400, i => 10_000 + 45 * age[i] + 2500 * Math.Abs(rng.Normal()) + rng.Normal(0, 700));
        return new(m =>
        {
            var location = m.Sample("a", Dist.Normal(0, 1e5)) + m.Sample("b", Dist.Normal(0, 1000)) * age;
            m.Observe(Dist.SkewNormal(location, m.Sample("scale", Dist.HalfNormal(1e4)), m.Sample("skew", Dist.Normal(0, 5))), seconds);
        }, ("a", 10_000), ("b", 45), ("scale", 2600), ("skew", 3.5));
    }

    public static Problem CyclesToConceive(Rng rng)
    {
        double[] age = rng.Uniforms(250, 20, 42);
        double[] failures = Each(250, i => Math.Floor(-rng.Exponential() / Math.Log(1 - Special.Sigmoid(1.5 - 0.08 * age[i]))));
        return new(
            m => m.Observe(Dist.Geometric(Expr.Sigmoid(m.Sample("a", Dist.Cauchy(0, 10)) + m.Sample("b", Dist.Cauchy(0, 2.5)) * age)), failures),
            ("a", 1.5), ("b", -0.08));
    }

    public static Problem PrevalenceWithAPoorTest(Rng rng)
    {
        (int positives, int found, int falseAlarms) = (rng.Binomial(3300, 0.04 * 0.85 + 0.96 * 0.006), rng.Binomial(120, 0.85), rng.Binomial(400, 0.006));
        return new(m =>
        {
            (Expr sensitivity, Expr alarms) = (m.Sample("sensitivity", Dist.Beta(1, 1)), m.Sample("alarms", Dist.Beta(1, 1)));
            Expr ill = m.Sample("ill", Dist.Beta(1, 1));
            m.Observe(Dist.Binomial(120, sensitivity), found);
            m.Observe(Dist.Binomial(400, alarms), falseAlarms);
            m.Observe(Dist.Binomial(3300, ill * sensitivity + (1 - ill) * alarms), positives);
        }, ("ill", 0.04), ("sensitivity", 0.85), ("alarms", 0.006));
    }

    public static Problem FishRemovedInPasses(Rng rng)
    {
        int left = 850;
        double[] remaining = Each(6, i => i == 0 ? left : left -= rng.Binomial(left, 0.35));
        double[] caught = Each(5, i => remaining[i] - remaining[i + 1]), gone = Each(5, i => remaining[0] - remaining[i]);
        return new(
            m => m.Observe(Dist.Binomial(m.Sample("fish", Dist.DiscreteUniform(caught.Sum(), 50_000)) - gone, m.Sample("p", Dist.Beta(1, 1))), caught),
            ("fish", 850), ("p", 0.35));
    }

    public static Problem YearOfANewRule(Rng rng)
    {
        double[] year = Each(70, i => 1950 + i), miles = Each(70, i => 2e6 + 9e4 * i);
        double[] crashes = Each(70, i => rng.Poisson(miles[i] * (year[i] < 1983 ? 9e-6 : 5e-6)));
        return new(m =>
        {
            var rates = m.Sample("rates", Dist.Exponential(1), 2);
            m.Observe(Dist.Poisson(miles * Expr.Where(year < m.Sample("year", Dist.DiscreteUniform(1951, 2019)), rates[0], rates[1])), crashes);
        }, ("rates", new[] { 9e-6, 5e-6 }), ("year", 1983));
    }

    public static Problem GuessersAmongPupils(Rng rng)
    {
        double[] age = rng.Uniforms(60, 120, 200), right = Each(60, i => rng.Binomial(40, rng.Bernoulli(0.25) ? 0.25 : Special.Sigmoid(-3 + 0.025 * age[i])));
        return new(m =>
        {
            var guesses = m.Sample("guesses", Dist.Bernoulli(m.Sample("share", Dist.Beta(1, 1))), 60);
            var skill = Expr.Sigmoid(m.Sample("a", Dist.Normal(0, 10)) + m.Sample("b", Dist.Normal(0, 1)) * age);
            m.Observe(Dist.Binomial(40, Expr.Where(guesses, 0.25, skill)), right);
        }, ("share", 0.25), ("a", -3), ("b", 0.025));
    }
}
