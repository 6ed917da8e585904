using static Mcmc.Benchmarks.Columns;

namespace Mcmc.Benchmarks;

// Hierarchies as people write them, mostly centred.
internal static partial class Everyday
{
    public static Problem UnevenGroups(Rng rng)
    {
        int[] group = Groups(30, g => g < 5 ? 300 : 1 + g % 2);
        double[] effect = rng.Normals(30, 3400, 100), y = Each(group.Length, i => rng.Normal(effect[group[i]], 450));
        return new(m =>
        {
            var a = m.Sample("a", Dist.Normal(m.Sample("mu", Dist.Normal(0, 1e4)), m.Sample("tau", Dist.HalfCauchy(500))), 30);
            m.Observe(Dist.Normal(a[group], m.Sample("sd", Dist.HalfCauchy(500))), y);
        }, ("mu", 3400), ("tau", 100), ("sd", 450), ("a", effect));
    }

    public static Problem UnevenGroupsNonCentred(Rng rng)
    {
        int[] group = Groups(20, g => g < 10 ? 400 : 2);
        double[] z = rng.Normals(20, 0, 1), y = Each(group.Length, i => rng.Normal(250 + 40 * z[group[i]], 10));
        return new(m =>
        {
            var a = m.Sample("mu", Dist.Normal(0, 1000)) + m.Sample("tau", Dist.HalfNormal(100)) * m.Sample("z", Dist.Normal(0, 1), 20);
            m.Observe(Dist.Normal(a[group], m.Sample("sd", Dist.HalfNormal(100))), y);
        }, ("mu", 250), ("tau", 40), ("sd", 10), ("z", z));
    }

    public static Problem NoGroupEffect(Rng rng)
    {
        int[] group = Groups(12, _ => 8);
        double[] y = rng.Normals(96, 0.052, 0.004);
        return new(m =>
        {
            var a = m.Sample("a", Dist.Normal(0, m.Sample("tau", Dist.Uniform(0, 100))), 12);
            m.Observe(Dist.Normal(m.Sample("mu", Dist.Flat()) + a[group], m.Sample("sd", Dist.Uniform(0, 100))), y);
        }, ("mu", 0.052), ("sd", 0.004));
    }

    public static Problem PupilsInClassesInSchools(Rng rng)
    {
        int[] school = Groups(10, _ => 4), room = Groups(40, r => 3 + r % 20);
        double[] schools = rng.Normals(10, 500, 25), rooms = Each(40, r => rng.Normal(schools[school[r]], 15));
        double[] y = Each(room.Length, i => rng.Normal(rooms[room[i]], 80));
        return new(m =>
        {
            var tau = m.Sample("tau", Dist.HalfNormal(100), 2);
            var a = m.Sample("a", Dist.Normal(m.Sample("mu", Dist.Normal(0, 1000)), tau[0]), 10);
            m.Observe(Dist.Normal(m.Sample("b", Dist.Normal(a[school], tau[1]))[room], m.Sample("sd", Dist.HalfNormal(100))), y);
        }, ("mu", 500), ("tau", new[] { 25.0, 15 }), ("sd", 80), ("a", schools), ("b", rooms));
    }

    public static Problem CrossedLogistic(Rng rng)
    {
        int[] person = Groups(40, _ => 15), item = [.. Enumerable.Range(0, 600).Select(i => i % 15)];
        double[] able = rng.Normals(40, 0, 0.5), easy = rng.Normals(15, 0, 1), age = rng.Uniforms(40, 18, 70);
        double[] ages = Each(600, i => age[person[i]]), y = Each(600, i => rng.Outcome(Special.Sigmoid(1.5 - 0.03 * ages[i] + able[person[i]] + easy[item[i]])));
        return new(m =>
        {
            var u = m.Sample("u", Dist.Normal(0, m.Sample("people", Dist.Exponential(1))), 40);
            var v = m.Sample("v", Dist.Normal(0, m.Sample("items", Dist.Exponential(1))), 15);
            m.Observe(Dist.BernoulliLogit(m.Sample("a", Dist.Normal(0, 5)) + m.Sample("b", Dist.Normal(0, 5)) * ages + u[person] + v[item]), y);
        }, ("a", 1.5), ("b", -0.03), ("people", 0.5), ("items", 1));
    }

    public static Problem ReactionTimes(Rng rng)
    {
        int[] person = Groups(18, _ => 10);
        double[] day = Each(180, i => i % 10), first = rng.Normals(18, 250, 25), slope = rng.Normals(18, 10, 6);
        double[] y = Each(180, i => rng.Normal(first[person[i]] + slope[person[i]] * day[i], 25));
        return new(m =>
        {
            var tau = m.Sample("tau", Dist.HalfNormal(100), 2);
            var covariance = tau.Reshape(2, 1) * m.Sample("R", Dist.Lkj(2, 2)) * tau;
            var b = m.Sample("b", Dist.MultivariateNormal(m.Sample("mu", Dist.Normal(0, 500), 2), covariance), 18);
            m.Observe(Dist.Normal(b.Column(0)[person] + b.Column(1)[person] * day, m.Sample("sd", Dist.HalfNormal(100))), y);
        }, ("mu", new[] { 250.0, 10 }), ("tau", new[] { 25.0, 6 }), ("sd", 25));
    }

    public static Problem RatesOfHospitals(Rng rng)
    {
        double[] cases = Each(30, i => 10 + i * i), deaths = Each(30, i => rng.Binomial((int)cases[i], rng.Beta(8, 92)));
        return new(m =>
        {
            (Expr mean, Expr kappa) = (m.Sample("mean", Dist.Beta(1, 1)), m.Sample("kappa", Dist.LogNormal(4, 2)));
            m.Observe(Dist.Binomial(cases, m.Sample("p", Dist.Beta(mean * kappa, (1 - mean) * kappa), 30)), deaths);
        }, ("mean", 0.08), ("kappa", 100));
    }

    public static Problem FailuresPerHour(Rng rng)
    {
        double[] hours = Each(15, _ => Math.Exp(rng.Uniform(7, 12))), y = Each(15, i => rng.Poisson(hours[i] * rng.Gamma(2, 4000)));
        return new(m =>
        {
            var rate = m.Sample("rate", Dist.Gamma(m.Sample("shape", Dist.Exponential(0.2)), m.Sample("b", Dist.Gamma(0.1, 1e-5))), 15);
            m.Observe(Dist.Poisson(rate * hours), y);
        }, ("shape", 2), ("b", 4000));
    }

    public static Problem NoisyPredictor(Rng rng)
    {
        double[] truth = rng.Normals(60, 5500, 900), x = Each(60, i => rng.Normal(truth[i], 300));
        double[] y = Each(60, i => rng.Normal(0.2 + 1e-4 * truth[i], 0.06));
        return new(m =>
        {
            var latent = m.Sample("x", Dist.Normal(m.Sample("mu", Dist.Normal(0, 1e4)), m.Sample("tau", Dist.HalfNormal(5000))), 60);
            m.Observe("measured", Dist.Normal(latent, 300), x);
            m.Observe(Dist.Normal(m.Sample("a", Dist.Normal(0, 10)) + m.Sample("b", Dist.Normal(0, 10)) * latent, m.Sample("sd", Dist.HalfNormal(1))), y);
        }, ("mu", 5500), ("tau", 900), ("a", 0.2), ("b", 1e-4), ("sd", 0.06));
    }
}
