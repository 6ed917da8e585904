namespace Mcmc.Benchmarks;

/// <summary>The reference posteriors in their published parameterisation. Each function reads the data and returns the model's definition.</summary>
internal static partial class PosteriorModels
{
    /// <summary>First the nine that version 0.1.0 was tuned on, then the pumps, and then the harder eleven.</summary>
    public static OrderedDictionary<string, Func<PosteriorData, Action<ModelBuilder>>> All { get; } = new()
    {
        ["eight_schools"] = EightSchools,
        ["kidiq"] = KidIq,
        ["sblrc"] = Regression,
        ["arK"] = Autoregression,
        ["garch11"] = Garch,
        ["low_dim_gauss_mix"] = Mixture,
        ["gp_regr"] = GaussianProcess,
        ["wells"] = Wells,
        ["radon"] = Radon,
        ["pumps"] = Pumps,
        ["hmm"] = HiddenMarkov,
        ["lynx_hare"] = LynxAndHare,
        ["gp_poisson"] = LatentProcess,
        ["arma11"] = Arma,
        ["schools_centred"] = CentredSchools,
        ["irt_2pl"] = ItemResponse,
        ["glmm_poisson"] = Peregrines,
        ["volatility"] = Volatility,
        ["varying_slopes"] = VaryingSlopes,
        ["gp_300"] = GaussianProcess,
        ["bym2"] = Accidents,
    };

    /// <summary>The model's own choice of kernel, except that the pumps have their Gibbs sampler.</summary>
    public static Transition<ModelPoint> KernelFor(string name, Model model, PosteriorData data) => name == "pumps" ? PumpsGibbs(model, data) : model.KernelFor();

    private static Action<ModelBuilder> EightSchools(PosteriorData data)
    {
        double[] y = data.Vector("y"), sigma = data.Vector("sigma");
        return m =>
        {
            var mu = m.Sample("mu", Dist.Normal(0, 5));
            var tau = m.Sample("tau", Dist.HalfCauchy(5));
            var z = m.Sample("z", Dist.Normal(0, 1), y.Length);
            var theta = m.Record("theta", mu + tau * z);
            m.Observe(Dist.Normal(theta, sigma), y);
        };
    }

    private static Action<ModelBuilder> KidIq(PosteriorData data)
    {
        double[] score = data.Vector("kid_score"), iq = data.Vector("mom_iq");
        return m =>
        {
            var beta = m.Sample("beta", Dist.Flat(), 2);
            var sigma = m.Sample("sigma", Dist.HalfCauchy(2.5));
            m.Observe(Dist.Normal(beta[0] + beta[1] * iq, sigma), score);
        };
    }

    private static Action<ModelBuilder> Regression(PosteriorData data)
    {
        (double[,] x, double[] y) = (data.Matrix("X"), data.Vector("y"));
        return m =>
        {
            var beta = m.Sample("beta", Dist.Normal(0, 10), x.GetLength(1));
            var sigma = m.Sample("sigma", Dist.HalfNormal(10));
            m.Observe(Dist.Normal(Expr.Dot(x, beta), sigma), y);
        };
    }

    private static Action<ModelBuilder> Autoregression(PosteriorData data)
    {
        (int lags, double[] y) = (data.Count("K"), data.Vector("y"));
        return m =>
        {
            var mean = m.Sample("alpha", Dist.Normal(0, 10));
            var beta = m.Sample("beta", Dist.Normal(0, 10), lags);
            var sigma = m.Sample("sigma", Dist.HalfCauchy(2.5));
            for (int k = 1; k <= lags; k++)
            {
                mean += beta[k - 1] * y[(lags - k)..^k];
            }

            m.Observe(Dist.Normal(mean, sigma), y[lags..]);
        };
    }

    private static Action<ModelBuilder> Garch(PosteriorData data)
    {
        (double[] y, double sigma1) = (data.Vector("y"), data.Number("sigma1"));
        return m =>
        {
            var mu = m.Sample("mu", Dist.Flat());
            var alpha0 = m.Sample("alpha0", Dist.HalfFlat());
            var alpha1 = m.Sample("alpha1", Dist.Flat().Truncated(0, 1));
            var beta1 = m.Sample("beta1", Dist.Flat().Truncated(0, 1 - alpha1));
            var variance = Expr.Scan(sigma1 * sigma1, y[..^1], (h, previous) => alpha0 + alpha1 * Expr.Square(previous - mu) + beta1 * h);
            m.Observe(Dist.Normal(mu, Expr.Sqrt(variance)), y);
        };
    }

    private static Action<ModelBuilder> Mixture(PosteriorData data)
    {
        double[] y = data.Vector("y");
        return m =>
        {
            var mu = m.Sample("mu", Dist.Normal(0, 2).Ordered(), 2);
            var sigma = m.Sample("sigma", Dist.HalfNormal(2), 2);
            var theta = m.Sample("theta", Dist.Beta(5, 5));
            m.Observe(Dist.Mixture(theta, Dist.Normal(mu[0], sigma[0]), Dist.Normal(mu[1], sigma[1])), y);
        };
    }

    private static Action<ModelBuilder> GaussianProcess(PosteriorData data)
    {
        double[] x = data.Vector("x"), y = data.Vector("y");
        return m =>
        {
            var rho = m.Sample("rho", Dist.Gamma(25, 4));
            var alpha = m.Sample("alpha", Dist.HalfNormal(2));
            var sigma = m.Sample("sigma", Dist.HalfNormal(1));
            var covariance = Expr.SquaredExponentialCovariance(x, alpha, rho) + sigma * Mat.Identity(x.Length);
            m.Observe(Dist.MultivariateNormal(0, covariance), y);
        };
    }

    private static Action<ModelBuilder> Wells(PosteriorData data)
    {
        double[] switched = data.Vector("switched"), dist = data.Vector("dist"), arsenic = data.Vector("arsenic"), assoc = data.Vector("assoc"), educ = data.Vector("educ");
        return m =>
        {
            var alpha = m.Sample("alpha", Dist.Flat());
            var beta = m.Sample("beta", Dist.Flat(), 5);
            Expr x1 = (dist - Expr.Mean(dist)) / 100, x2 = arsenic - Expr.Mean(arsenic);
            m.Observe(Dist.BernoulliLogit(alpha + beta[0] * x1 + beta[1] * x2 + beta[2] * x1 * x2 + beta[3] * assoc + beta[4] * educ / 4), switched);
        };
    }

    private static Action<ModelBuilder> Radon(PosteriorData data)
    {
        (int counties, int[] county) = (data.Count("J"), data.Indices("county_idx"));
        double[] floor = data.Vector("floor_measure"), logRadon = data.Vector("log_radon");
        return m =>
        {
            var muAlpha = m.Sample("mu_alpha", Dist.Normal(0, 10));
            var beta = m.Sample("beta", Dist.Normal(0, 10));
            var sigmaAlpha = m.Sample("sigma_alpha", Dist.HalfNormal(1));
            var sigmaY = m.Sample("sigma_y", Dist.HalfNormal(1));
            var z = m.Sample("z", Dist.Normal(0, 1), counties);
            var alpha = m.Record("alpha", muAlpha + sigmaAlpha * z);
            m.Observe(Dist.Normal(alpha[county] + beta * floor, sigmaY), logRadon);
        };
    }

    private static Action<ModelBuilder> Pumps(PosteriorData data)
    {
        double[] y = data.Vector("y"), t = data.Vector("t");
        return m =>
        {
            var beta = m.Sample("beta", Dist.Gamma(0.01, 1));
            var lambda = m.Sample("lambda", Dist.Gamma(1.8, beta), y.Length);
            m.Observe(Dist.Poisson(lambda * t), y);
        };
    }

    private static Transition<ModelPoint> PumpsGibbs(Model model, PosteriorData data)
    {
        double[] y = data.Vector("y"), t = data.Vector("t");
        var beta = model.Scalar("beta");
        var lambda = model.Vector("lambda");
        return Kernel.Gibbs(lambda, (point, rng) =>
            {
                double rate = beta.Get(point);
                return Vec.Init(y.Length, i => rng.Gamma(1.8 + y[i], rate + t[i]));
            })
            .Then(Kernel.Gibbs(beta, (point, rng) => rng.Gamma(0.01 + 1.8 * y.Length, 1 + lambda.Get(point).Sum())));
    }
}
