namespace Mcmc.Tests;

/// <summary>Edges as a model meets them. The sweep in tests/Properties holds each distribution alone to an oracle.</summary>
public class EdgeTests
{
    [Fact]
    public void Far_tails_and_limits_have_their_values()
    {
        static double At(Dist distribution, Expr x) => distribution.LogDensity(x).Values[0];
        Assert.Equal(-1.815215, At(Dist.Gamma(0.05, 1).Censored(lower: 1e-16), 1e-16), 1e-6);
        Assert.Equal(-2.705944, At(Dist.StudentT(1e15, 0, 1).Censored(lower: -1.5), -1.5), 1e-6);
        Assert.Equal(0, At(Dist.PoissonLog(-40).Truncated(1), 1), 1e-12);
        Assert.Equal(0, At(Dist.PoissonLog(double.NegativeInfinity), 0));
        Assert.Equal(double.NegativeInfinity, At(Dist.Dirichlet(new double[] { 2, 2 }), new double[] { 3, 4 }));

        // Over so narrow a region, the two tails have no difference left.
        Assert.Equal(40 * Math.Log(2), At(Dist.Normal(0, 1).Truncated(1, 1 + Math.ScaleB(1, -40)), 1), 1e-8);
        Assert.Equal(-Math.Log(3), At(Dist.Poisson(1e15).Truncated(1e15, 1e15 + 2), 1e15), 1e-8);
    }

    [Fact]
    public void Counts_that_are_censored_far_from_the_start_are_fitted()
    {
        double[] y = [1900, 2000, 1950];
        Model model = Model.Define(m => m.Observe(Dist.Poisson(m.Sample("r", Dist.HalfNormal(100))).Censored(upper: 2000), y));
        AssertMean(1840.8, model.Sample(new RunOptions { Seed = 1, Warmup = 300, Draws = 300 }), "r");
    }

    [Fact]
    public void No_exposure_adds_nothing_to_the_density_or_the_gradient()
    {
        double[] exposure = [0, 2, 0, 1, 3, 0, 1, 1, 0], y = [0, 3, 0, 1, 2, 0, 0, 4, 0];
        Func<Expr, Dist>[] forms = [b => Dist.PoissonLog(Expr.Log(exposure) + b), b => Dist.Poisson(exposure * Expr.Exp(b))];
        Assert.All([.. forms, b => Dist.NegativeBinomialMean(exposure * Expr.Exp(b), 1e15)], form =>
        {
            Model model = Model.Define(m => m.Observe(form(m.Sample("b", Dist.Flat())), y));
            ModelPoint point = model.Layout.PointAt([0]);
            Assert.Equal(LogDensities.Poisson(y, exposure), model.LogLikelihood(point), 1e-9);
            Blocks.AssertGradient(model, model.Block(), point, new Rng(1));
        });
    }

    [Fact]
    public void The_evidence_counts_the_mass_that_rounds_onto_a_bound()
    {
        double[] y = [1, 1, 0];
        Model model = Model.Define(m => m.Observe(Dist.Bernoulli(m.Sample("p", Dist.Beta(0.01, 0.01))), y));
        Estimate evidence = Sampler.Smc(model, model.KernelFor(), new() { Seed = 1 }).LogEvidence;
        MonteCarlo.AssertClose(-6.011267, evidence.Value, evidence.StandardError);
    }

    [Fact]
    public void A_chain_visits_the_mass_that_rounds_onto_a_bound()
    {
        // Each prior has a third or more of its mass nearer to a bound than a double can be.
        Model model = Model.Define(m =>
        {
            m.Record("beta", m.Sample("p", Dist.Beta(0.02, 0.01)) > 0.5);
            m.Record("dirichlet", m.Sample("w", Dist.Dirichlet(new[] { 0.001, 0.001, 0.002 }))[2] > 0.5);
            m.Record("lkj", Expr.Abs(m.Sample("c", Dist.Lkj(2, 0.02))[0, 1]) > 1 - 1e-10);
        });
        Trace<ModelPoint> trace = model.Sample(new RunOptions { Seed = 1, Chains = 2 });
        AssertMean(0.6667, trace, "beta");
        AssertMean(0.5, trace, "dirichlet");
        AssertMean(0.6227, trace, "lkj");
        Assert.All(trace.Chains[0], point => Assert.True(double.IsFinite(model.LogDensity(point))));

        // The log of this gamma ends at a cliff, which suits a slice and not a gradient.
        Model gamma = Model.Define(m => m.Record("tiny", m.Sample("g", Dist.Gamma(0.001, 1)) < 1e-300));
        AssertMean(0.5015, gamma.Sample(Kernel.Slice(1000).EachSite().Within(gamma.Block()), new RunOptions { Seed = 1, Chains = 2 }), "tiny");
    }

    [Fact]
    public void A_shape_that_is_moved_alone_sees_how_near_its_variable_is_to_the_bound()
    {
        Model model = Model.Define(m => m.Sample("p", Dist.Beta(1, m.Sample("b", Dist.Uniform(0.005, 0.015)))));
        Transition<ModelPoint> sweep = model.KernelFor("p").Then(Kernel.Slice().Within(model.Scalar("b")));
        AssertMean(0.01, model.Sample(sweep, new RunOptions { Seed = 1, Chains = 2 }), "b");
    }

    [Fact]
    public void Prior_draws_have_a_density_and_give_data_however_large()
    {
        Model model = Model.Define(m =>
        {
            m.Sample("c", Dist.Lkj(3, 0.1));
            m.Sample("w", Dist.Dirichlet(new[] { 0.001, 0.001, 0.001 }));
            m.Sample("v", Dist.InverseGamma(0.001, 0.001));
            m.Observe("y", Dist.PoissonLog(m.Sample("e", Dist.Normal(0, 10))), 1);
        });
        var rng = new Rng(1);
        Assert.All(Vec.Init(1000, _ => model.DrawPrior(rng)), point => Assert.True(double.IsFinite(model.LogPrior(point)), point.ToString()));
        double[] y = model.PredictFromPrior(4000).Column("y")[0];
        Assert.Contains(y, count => count > int.MaxValue);
        MonteCarlo.AssertMean(0.47732, y.Select(count => count == 0 ? 1.0 : 0));
    }

    [Fact]
    public void An_order_whose_chance_depends_on_a_parameter_is_warned_of()
    {
        double[] second = [0, 1];
        var brief = new RunOptions { Chains = 1, Warmup = 50, Draws = 20 };
        bool IsWarned(Action<ModelBuilder, Expr> define) => Model.Define(m => define(m, m.Sample("mu", Dist.Normal(0, 1))))
            .Sample(brief).Summary().Warnings.Any(warning => warning.Contains("lacks the chance of its order", StringComparison.Ordinal));
        Assert.True(IsWarned((m, mu) => m.Sample("x", Dist.Normal(mu * second, 1).Ordered())));
        Assert.True(IsWarned((m, mu) => m.Observe(Dist.Normal(mu * second, 1).Ordered(), second)));
        Assert.True(IsWarned((m, mu) => m.Factor(Dist.Normal(second, Expr.Exp(mu)).Ordered().LogDensity(second))));
        Assert.False(IsWarned((m, mu) => m.Sample("x", Dist.Normal(mu, 1).Ordered(), 2)));
        Assert.False(IsWarned((m, _) => m.Sample("x", Dist.Normal(second, 1).Ordered())));
    }

    private static void AssertMean(double expected, Draws draws, string column)
    {
        ColumnSummary row = draws.Summary()[column];
        Assert.True(row.EssBulk > 100, row.ToString());
        MonteCarlo.AssertClose(expected, row.Mean, row.McseMean, column);
    }
}
