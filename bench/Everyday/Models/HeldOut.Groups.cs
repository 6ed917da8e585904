using static Mcmc.Benchmarks.Columns;

namespace Mcmc.Benchmarks;

// Hierarchies and covariance matrices.
internal static partial class HeldOut
{
    public static Problem YieldsOfSixBatches(Rng rng)
    {
        int[] batch = Groups(6, _ => 5);
        double[] means = rng.Normals(6, 1527, 40), grams = Each(30, i => rng.Normal(means[batch[i]], 50));
        return new(m =>
        {
            var between = Expr.Sqrt(m.Sample("between", Dist.InverseGamma(0.5, 50)));
            var a = m.Sample("a", Dist.Normal(m.Sample("mu", Dist.Normal(0, 1e5)), between), 6);
            m.Observe(Dist.Normal(a[batch], 1 / Expr.Sqrt(m.Sample("precision", Dist.Gamma(0.001, 0.001)))), grams);
        }, ("mu", 1527), ("a", means), ("between", 1600), ("precision", 4e-4));
    }

    public static Problem SeedsOnPlates(Rng rng)
    {
        double[] sown = Each(21, _ => rng.Integer(5, 80)), isTreated = Each(21, i => i % 2);
        double[] grown = Each(21, i => rng.Binomial((int)sown[i], Special.Sigmoid(rng.Normal(-0.5 + isTreated[i], 0.25))));
        return new(m =>
        {
            var plates = m.Sample("plates", Dist.Normal(0, m.Sample("sd", Dist.Uniform(0, 10))), 21);
            m.Observe(Dist.BinomialLogit(sown, m.Sample("a", Dist.Flat()) + m.Sample("b", Dist.Flat()) * isTreated + plates), grown);
        }, ("a", -0.5), ("b", 1), ("sd", 0.25));
    }

    public static Problem GrowthOfRats(Rng rng)
    {
        int[] rat = Groups(30, _ => 5);
        double[] born = rng.Normals(30, 106, 11), gain = rng.Normals(30, 6.2, 0.5), day = Each(150, i => 8 + 7 * (i % 5));
        double[] grams = Each(150, i => rng.Normal(born[rat[i]] + gain[rat[i]] * day[i], 6));
        return new(m =>
        {
            var a = m.Sample("a", Dist.Normal(m.Sample("born", Dist.Normal(0, 1000)), m.Sample("sdA", Dist.HalfCauchy(25))), 30);
            var b = m.Sample("b", Dist.Normal(m.Sample("gain", Dist.Normal(0, 1000)), m.Sample("sdB", Dist.HalfCauchy(25))), 30);
            m.Observe(Dist.Normal(a[rat] + b[rat] * day, m.Sample("sd", Dist.HalfCauchy(25))), grams);
        }, ("born", 106), ("gain", 6.2), ("a", born), ("b", gain), ("sdA", 11), ("sdB", 0.5), ("sd", 6));
    }

    public static Problem SpectraOfGrain(Rng rng)
    {
        double[] depth = rng.Normals(90, 0, 0.05), tilt = rng.Normals(90, 0, 0.002);
        Mat absorbance = Mat.Init(90, 24, (i, j) => rng.Normal(0.6 + depth[i] + tilt[i] * j, 0.01));
        double[] protein = Each(90, i => rng.Normal(Enumerable.Range(0, 24).Sum(j => absorbance[i, j] * 12 * Math.Sin(j / 3.0)), 0.3));
        return new(m =>
        {
            var b = m.Sample("b", Dist.Normal(0, m.Sample("tau", Dist.HalfCauchy(10))), 24);
            m.Observe(Dist.Normal(m.Sample("a", Dist.Normal(0, 100)) + Expr.Dot(absorbance, b), m.Sample("sd", Dist.HalfNormal(5))), protein);
        }, ("tau", 8), ("sd", 0.3));
    }

    public static Problem ChessRatings(Rng rng)
    {
        double[] rating = rng.Normals(14, 0, 150);
        int[] white = [.. Enumerable.Range(0, 200).Select(_ => rng.Integer(14))], black = Array.ConvertAll(white, w => (w + rng.Integer(1, 14)) % 14);
        double[] wins = Each(200, i => rng.Outcome(Special.Sigmoid((30 + rating[white[i]] - rating[black[i]]) / 174)));
        return new(m =>
        {
            var points = m.Sample("points", Dist.Normal(0, m.Sample("sd", Dist.HalfNormal(500))), 14);
            m.Observe(Dist.BernoulliLogit((m.Sample("edge", Dist.Normal(0, 200)) + points[white] - points[black]) / 174), wins);
        }, ("sd", 150), ("edge", 30));
    }

    public static Problem FrailtyOfMachines(Rng rng)
    {
        int[] machine = Groups(25, g => 1 + g % 6);
        double[] wear = rng.Normals(25, 0, 0.5), hours = Each(machine.Length, i => 8000 * Math.Exp(wear[machine[i]]) * Math.Pow(rng.Exponential(), 1 / 1.8));
        return new(m =>
        {
            var life = m.Sample("life", Dist.LogNormal(m.Sample("mu", Dist.Normal(0, 20)), m.Sample("tau", Dist.HalfStudentT(3, 2))), 25);
            m.Observe(Dist.Weibull(m.Sample("shape", Dist.Gamma(1, 0.1)), life[machine]), hours);
        }, ("mu", 9), ("tau", 0.5), ("shape", 1.8));
    }

    public static Problem ReturnsOfThreeFunds(Rng rng)
    {
        Mat covariance = Mat.Init(3, 3, (i, j) => (i == j ? 1 : 0.7) * 1e-5 * (1 + 2 * i) * (1 + 2 * j));
        Vec<double>[] days = [.. Enumerable.Range(0, 200).Select(_ => rng.MultivariateNormal([0, 0, 0], covariance))];
        double[] shocks = Each(200, _ => 1 / Math.Sqrt(rng.Gamma(2.5, 2.5)));
        return new(m =>
        {
            var sd = m.Sample("sd", Dist.HalfCauchy(1), 3);
            var scale = sd.Reshape(3, 1) * m.Sample("R", Dist.Lkj(3, 1)) * sd;
            Dist returns = Dist.MultivariateStudentT(m.Sample("nu", Dist.Gamma(2, 0.1)), m.Sample("mean", Dist.Normal(0, 1), 3), scale);
            m.Observe(returns, Mat.Init(200, 3, (i, j) => 3e-4 + shocks[i] * days[i][j]));
        }, ("sd", new[] { 0.003, 0.009, 0.016 }), ("nu", 5));
    }
}
