namespace Mcmc.Benchmarks;

/// <summary>Models that applied statisticians fit, written plainly, on which no default was tuned. Each has a Stan program beside it.</summary>
internal static class AppliedModels
{
    public static OrderedDictionary<string, Func<PosteriorData, Action<ModelBuilder>>> All { get; } = new()
    {
        ["visits"] = data => Regression(data, (m, eta) =>
            Dist.NegativeBinomialMean(Expr.Exp(Intercept(m) + eta), m.Sample("phi", Dist.Gamma(2, 0.1)))),
        ["grades"] = Grades,
        ["survival"] = data => Regression(data, (m, eta) =>
            Dist.Weibull(m.Sample("shape", Dist.Gamma(2, 1)), Expr.Exp(Intercept(m) + eta)).Censored(upper: 3)),
        ["catches"] = data => Regression(data, (m, eta) => Dist.ZeroInflated(m.Sample("share", Dist.Beta(1, 1)), Dist.PoissonLog(Intercept(m) + eta))),
        ["outliers"] = data => Regression(data, (m, eta) =>
            Dist.StudentT(m.Sample("nu", Dist.Gamma(2, 0.1)), Intercept(m) + eta, m.Sample("sigma", Dist.HalfNormal(5)))),
        ["choices"] = Choices,
        ["polls"] = Polls,
        ["league"] = League,
        ["growth"] = Growth,
        ["smoother"] = Smoother,
    };

    private static Expr Intercept(ModelBuilder m) => m.Sample("alpha", Dist.Normal(0, 5));

    private static Expr Linear(ModelBuilder m, double[,] x) => Expr.Dot(x, m.Sample("beta", Dist.Normal(0, 2), x.GetLength(1)));

    private static Expr Effects(ModelBuilder m, string name, int count) =>
        m.Sample($"sd_{name}", Dist.HalfNormal(1)) * m.Sample($"z_{name}", Dist.Normal(0, 1), count);

    private static Action<ModelBuilder> Regression(PosteriorData data, Func<ModelBuilder, Expr, Dist> outcome)
    {
        (double[,] x, double[] y) = (data.Matrix("X"), data.Vector("y"));
        return m => m.Observe(outcome(m, Linear(m, x)), y);
    }

    private static Action<ModelBuilder> Grades(PosteriorData data)
    {
        (double[,] x, int[] y) = (data.Matrix("X"), data.Indices("y"));
        return m => m.Observe(Dist.OrderedLogistic(Linear(m, x), m.Sample("cuts", Dist.Normal(0, 5).Ordered(), 4)), y);
    }

    private static Action<ModelBuilder> Choices(PosteriorData data)
    {
        (double[,] x, int[] y, int choices) = (data.Matrix("X"), data.Indices("y"), data.Count("C"));
        return m =>
        {
            var alpha = m.Sample("alpha", Dist.Normal(0, 2), choices - 1);
            var beta = m.Sample("beta", Dist.Normal(0, 2), choices - 1, x.GetLength(1));
            var slopes = Expr.Concat(new double[x.GetLength(1)], beta).Reshape(choices, x.GetLength(1));
            m.Observe(Dist.CategoricalLog(Expr.Dot(x, Expr.Transpose(slopes)) + Expr.Concat(0, alpha)), y);
        };
    }

    private static Action<ModelBuilder> Polls(PosteriorData data)
    {
        (double[,] x, double[] y, int[] state, int[] age) = (data.Matrix("X"), data.Vector("y"), data.Indices("state"), data.Indices("age"));
        return m =>
        {
            var groups = Effects(m, "state", data.Count("S"))[state] + Effects(m, "age", data.Count("A"))[age];
            m.Observe(Dist.BernoulliLogit(Intercept(m) + groups + Linear(m, x)), y);
        };
    }

    private static Action<ModelBuilder> League(PosteriorData data)
    {
        (int[] home, int[] away, double[] scored, double[] conceded) = (data.Indices("home"), data.Indices("away"), data.Vector("scored"), data.Vector("conceded"));
        return m =>
        {
            (Expr attack, Expr defence, Expr level) = (Effects(m, "attack", data.Count("T")), Effects(m, "defence", data.Count("T")), Intercept(m));
            m.Observe(Dist.PoissonLog(level + m.Sample("at_home", Dist.Normal(0, 1)) + attack[home] - defence[away]), scored);
            m.Observe(Dist.PoissonLog(level + attack[away] - defence[home]), conceded);
        };
    }

    private static Action<ModelBuilder> Growth(PosteriorData data)
    {
        (int[] subject, double[] t, double[] y) = (data.Indices("subject"), data.Vector("t"), data.Vector("y"));
        return m =>
        {
            Expr BySubject(string name) =>
                m.Sample(name, Dist.Normal(m.Sample($"mu_{name}", Dist.Normal(3, 2)), m.Sample($"sd_{name}", Dist.HalfNormal(1))), data.Count("J"));
            var mean = Expr.Exp(BySubject("top"))[subject] * Expr.Sigmoid(m.Sample("rate", Dist.LogNormal(0, 1)) * (t - BySubject("middle")[subject]));
            m.Observe(Dist.Normal(mean, m.Sample("sigma", Dist.HalfNormal(1))), y);
        };
    }

    private static Action<ModelBuilder> Smoother(PosteriorData data)
    {
        (double[,] basis, double[] y) = (data.Matrix("X"), data.Vector("y"));
        return m =>
        {
            var weights = Expr.CumulativeSum(Expr.Concat(Intercept(m), Effects(m, "step", basis.GetLength(1) - 1)));
            m.Observe(Dist.PoissonLog(Expr.Dot(basis, weights)), y);
        };
    }
}
