namespace Mcmc.Benchmarks;

// The harder ones: recursions, funnels and large latent fields.
internal static partial class PosteriorModels
{
    private static Action<ModelBuilder> HiddenMarkov(PosteriorData data)
    {
        double[] y = data.Vector("y");
        return m =>
        {
            var fromFirst = m.Sample("theta1", Dist.Dirichlet(new[] { 1.0, 1 }));
            var fromSecond = m.Sample("theta2", Dist.Dirichlet(new[] { 1.0, 1 }));
            var mu = m.Sample("mu", Dist.HalfFlat().Ordered(), 2);
            m.Factor(Dist.Normal(new[] { 3.0, 10 }, 1).LogDensity(mu));
            m.Observe(Dist.HiddenMarkov(new[] { 0.5, 0.5 }, Expr.Concat(fromFirst, fromSecond).Reshape(2, 2), Dist.Normal(mu, 1)), y);
        };
    }

    private static Action<ModelBuilder> LynxAndHare(PosteriorData data)
    {
        (double[] first, double[] years, double[,] pelts) = (data.Vector("y_init"), data.Vector("ts"), data.Matrix("y"));
        var asPublished = new OdeOptions { RelativeTolerance = 1e-5, AbsoluteTolerance = 1e-3, MaxSteps = 500 };
        return m =>
        {
            var theta = m.Sample("theta", Dist.Normal(new[] { 1, 0.05, 1, 0.05 }, new[] { 0.5, 0.05, 0.5, 0.05 }).Truncated(0));
            var start = m.Sample("z_init", Dist.LogNormal(Math.Log(10), 1), 2);
            var sigma = m.Sample("sigma", Dist.LogNormal(-1, 1), 2);
            var path = Expr.Ode((_, z) => z * Expr.Concat(theta[0] - theta[1] * z[1], theta[3] * z[0] - theta[2]), start, 0, years, asPublished);
            m.Observe(Dist.LogNormal(Expr.Log(start), sigma), first);
            m.Observe(Dist.LogNormal(Expr.Log(path), sigma), pelts);
        };
    }

    private static Action<ModelBuilder> LatentProcess(PosteriorData data)
    {
        double[] x = data.Vector("x"), counts = data.Vector("k");
        return m =>
        {
            var rho = m.Sample("rho", Dist.Gamma(25, 4));
            var alpha = m.Sample("alpha", Dist.HalfNormal(2));
            var z = m.Sample("z", Dist.Normal(0, 1), x.Length);
            var covariance = Expr.SquaredExponentialCovariance(x, alpha, rho) + Expr.Diagonal(Vec.Init(x.Length, _ => 1e-10));
            m.Observe(Dist.PoissonLog(m.Record("f", Expr.Dot(Expr.Cholesky(covariance), z))), counts);
        };
    }

    private static Action<ModelBuilder> Arma(PosteriorData data)
    {
        double[] y = data.Vector("y");
        return m =>
        {
            var mu = m.Sample("mu", Dist.Normal(0, 10));
            var phi = m.Sample("phi", Dist.Normal(0, 2));
            var theta = m.Sample("theta", Dist.Normal(0, 2));
            var sigma = m.Sample("sigma", Dist.HalfCauchy(2.5));
            var innovations = Expr.Scan(y[0] - mu - phi * mu, y[1..], y[..^1], (e, now, before) => now - mu - phi * before - theta * e);
            m.Factor(Dist.Normal(0, sigma).LogDensity(innovations));
        };
    }

    private static Action<ModelBuilder> CentredSchools(PosteriorData data)
    {
        double[] y = data.Vector("y"), sigma = data.Vector("sigma");
        return m =>
        {
            var mu = m.Sample("mu", Dist.Normal(0, 5));
            var tau = m.Sample("tau", Dist.HalfCauchy(5));
            m.Observe(Dist.Normal(m.Sample("theta", Dist.Normal(mu, tau), y.Length), sigma), y);
        };
    }

    private static Action<ModelBuilder> ItemResponse(PosteriorData data)
    {
        (int items, int people, double[,] y) = (data.Count("I"), data.Count("J"), data.Matrix("y"));
        return m =>
        {
            var a = m.Sample("a", Dist.LogNormal(0, m.Sample("sigma_a", Dist.HalfCauchy(2))), items);
            var b = m.Sample("b", Dist.Normal(m.Sample("mu_b", Dist.Normal(0, 5)), m.Sample("sigma_b", Dist.HalfCauchy(2))), items);
            var theta = m.Sample("theta", Dist.Normal(0, m.Sample("sigma_theta", Dist.HalfCauchy(2))), people);
            m.Observe(Dist.BernoulliLogit(a.Reshape(items, 1) * (theta.Reshape(1, people) - b.Reshape(items, 1))), y);
        };
    }

    private static Action<ModelBuilder> Peregrines(PosteriorData data)
    {
        double[] year = data.Vector("year"), counts = data.Vector("C");
        return m =>
        {
            var alpha = m.Sample("alpha", Dist.Uniform(-20, 20));
            var beta = m.Sample("beta", Dist.Uniform(-10, 10), 3);
            var eps = m.Sample("eps", Dist.Normal(0, m.Sample("sigma", Dist.Uniform(0, 5))), year.Length);
            m.Observe(Dist.PoissonLog(alpha + beta[0] * year + beta[1] * Expr.Pow(year, 2) + beta[2] * Expr.Pow(year, 3) + eps), counts);
        };
    }

    private static Action<ModelBuilder> Volatility(PosteriorData data)
    {
        double[] y = data.Vector("y");
        return m =>
        {
            var mu = m.Sample("mu", Dist.Cauchy(0, 10));
            var phi = m.Sample("phi", Dist.Uniform(-1, 1));
            var sigma = m.Sample("sigma", Dist.HalfCauchy(5));
            var z = m.Sample("z", Dist.Normal(0, 1), y.Length);
            var h = Expr.Scan(mu + sigma * z[0] / Expr.Sqrt(1 - phi * phi), z[1..], (before, shock) => mu + phi * (before - mu) + sigma * shock);
            m.Observe(Dist.Normal(0, Expr.Exp(m.Record("h", h) / 2)), y);
        };
    }

    private static Action<ModelBuilder> VaryingSlopes(PosteriorData data)
    {
        (int groups, int size, int[] group) = (data.Count("J"), data.Count("K"), data.Indices("g"));
        (double[,] x, double[] y) = (data.Matrix("X"), data.Vector("y"));
        return m =>
        {
            var beta = m.Sample("beta", Dist.Normal(0, 5), size);
            var tau = m.Sample("tau", Dist.HalfCauchy(2.5), size);
            var factor = m.Sample("L", Dist.LkjCholesky(size, 2));
            m.Record("Omega", Expr.Dot(factor, Expr.Transpose(factor)));
            var sigma = m.Sample("sigma", Dist.Exponential(1));
            var b = m.Record("b", beta + tau * Expr.Dot(m.Sample("z", Dist.Normal(0, 1), groups, size), Expr.Transpose(factor)));
            m.Observe(Dist.Normal(Expr.RowSums(b[group] * x), sigma), y);
        };
    }

    private static Action<ModelBuilder> Accidents(PosteriorData data)
    {
        (int[] from, int[] to, double scaling) = (data.Indices("node1"), data.Indices("node2"), data.Number("scaling_factor"));
        double[] y = data.Vector("y"), exposure = data.Vector("E");
        return m =>
        {
            var beta0 = m.Sample("beta0", Dist.Normal(0, 1));
            var sigma = m.Sample("sigma", Dist.HalfNormal(1));
            var rho = m.Sample("rho", Dist.Beta(0.5, 0.5));
            var theta = m.Sample("theta", Dist.Normal(0, 1), y.Length);
            var phi = m.Sample("phi", Dist.IntrinsicAutoregression(y.Length, from, to, sd: 1));
            var effect = Expr.Sqrt(1 - rho) * theta + Expr.Sqrt(rho / scaling) * phi;
            m.Observe(Dist.Poisson(exposure * Expr.Exp(beta0 + sigma * effect)), y);
        };
    }
}
