using static Mcmc.Benchmarks.Columns;

namespace Mcmc.Benchmarks;

// Time series and curves.
internal static partial class HeldOut
{
    public static Problem WeeklyPolls(Rng rng)
    {
        double logit = -0.3;
        double[] sizes = Each(60, _ => rng.Integer(400, 1500)), yes = Each(60, i => rng.Binomial((int)sizes[i], Special.Sigmoid(logit += rng.Normal(0, 0.03))));
        return new(m =>
        {
            var moves = m.Sample("swing", Dist.Exponential(5)) * m.Sample("z", Dist.Normal(0, 1), 60);
            m.Observe(Dist.BinomialLogit(sizes, m.Sample("first", Dist.Normal(0, 2)) + Expr.CumulativeSum(moves)), yes);
        }, ("first", -0.3), ("swing", 0.03));
    }

    public static Problem RiskByAgeGroup(Rng rng)
    {
        int[] band = Groups(16, _ => 6);
        double[] people = rng.Uniforms(96, 2e4, 3e5), deaths = Each(96, i => rng.Poisson(people[i] * Math.Exp(-9 + 0.35 * band[i] + 0.4 * Math.Sin(band[i]))));
        return new(m =>
        {
            var steps = m.Sample("steps", Dist.Normal(m.Sample("rise", Dist.Normal(0, 1)), 1 / Expr.Sqrt(m.Sample("precision", Dist.Gamma(1, 0.01)))), 15);
            var logRisk = Expr.CumulativeSum(Expr.Concat(m.Sample("youngest", Dist.Normal(0, 100)), steps));
            m.Observe(Dist.Poisson(people * Expr.Exp(logRisk[band])), deaths);
        }, ("youngest", -9), ("rise", 0.35), ("precision", 12));
    }

    public static Problem RiverFlow(Rng rng)
    {
        double level = 9e4;
        double[] flow = Each(120, _ => rng.Normal(level += rng.Normal(0, 4e3), 1.2e4));
        return new(m =>
        {
            Dist drift = Dist.Normal(0, Expr.Sqrt(m.Sample("q", Dist.InverseGamma(1, 1e6)))), error = Dist.Normal(0, m.Sample("r", Dist.HalfFlat()));
            m.Observe(Dist.StateSpace(Dist.Normal(0, 1e6), 1, drift, 1, error), flow);
        }, ("q", 1.6e7), ("r", 1.2e4));
    }

    public static Problem CalmAndBusyHours(Rng rng)
    {
        bool isBusy = false;
        double[] calls = Each(300, _ => rng.Poisson((isBusy ^= rng.Bernoulli(0.08)) ? 260 : 180));
        return new(m =>
        {
            var rates = m.Sample("rates", Dist.LogNormal(5, 2).Ordered(), 2);
            m.Observe(Dist.HiddenMarkov(Vec.Of(0.5, 0.5), m.Sample("moves", Dist.Dirichlet(Vec.Of(1.0, 1)), 2), Dist.Poisson(rates)), calls);
        }, ("rates", new[] { 180.0, 260 }));
    }

    public static Problem SmoothedDemand(Rng rng)
    {
        double forecast = 52_000;
        double[] sold = Each(150, _ =>
        {
            double error = rng.Normal(0, 3000), y = forecast + error;
            forecast += 0.3 * error;
            return y;
        });
        return new(m =>
        {
            var weight = m.Sample("weight", Dist.Uniform(0, 1));
            var forecasts = Expr.Scan(m.Sample("first", Dist.Flat()), sold[..^1], (before, seen) => before + weight * (seen - before));
            m.Observe(Dist.Normal(forecasts, m.Sample("sd", Dist.HalfCauchy(1e4))), sold);
        }, ("first", 52_000), ("weight", 0.3), ("sd", 3000));
    }

    public static Problem CoolingOven(Rng rng)
    {
        double[] seconds = Each(40, i => 300.0 * (i + 1)), kelvin = Each(40, i => rng.Normal(295 + 210 * Math.Exp(-seconds[i] / 3500), 2));
        return new(m =>
        {
            (Expr room, Expr time) = (m.Sample("room", Dist.Normal(300, 100)), m.Sample("time", Dist.LogNormal(8, 2)));
            var path = Expr.Ode((_, heat) => (room - heat) / time, m.Sample("first", Dist.Uniform(0, 2000)), 0, seconds);
            m.Observe(Dist.Normal(path, m.Sample("sd", Dist.HalfNormal(50))), kelvin);
        }, ("room", 295), ("time", 3500), ("first", 505), ("sd", 2));
    }

    public static Problem SoilAlongATransect(Rng rng)
    {
        double[] metres = rng.Uniforms(35, 0, 5000), lead = Each(35, i => rng.Normal(120 + 40 * Math.Sin(metres[i] / 450), 8));
        return new(m =>
        {
            var field = Expr.MaternCovariance(metres, m.Sample("sd", Dist.HalfNormal(200)), m.Sample("range", Dist.LogNormal(6, 1.5)), 1.5);
            var noise = Expr.Square(m.Sample("noise", Dist.HalfNormal(50))) * Mat.Identity(35);
            m.Observe(Dist.MultivariateNormal(m.Sample("mean", Dist.Normal(0, 1000)), field + noise), lead);
        }, ("sd", 40), ("range", 800), ("noise", 8), ("mean", 120));
    }

    public static Problem TumourGrowth(Rng rng)
    {
        double[] days = Each(30, i => 3.0 * i), cells = Each(30, i => 2e9 * Math.Exp(-7 * Math.Exp(-0.05 * days[i]) + rng.Normal(0, 0.15)));
        return new(m =>
        {
            var shortfall = m.Sample("b", Dist.HalfNormal(20)) * Expr.Exp(-m.Sample("rate", Dist.HalfNormal(1)) * days);
            m.Observe(Dist.LogNormal(Expr.Log(m.Sample("limit", Dist.LogNormal(20, 10))) - shortfall, m.Sample("sd", Dist.Exponential(1))), cells);
        }, ("b", 7), ("rate", 0.05), ("limit", 2e9), ("sd", 0.15));
    }
}
