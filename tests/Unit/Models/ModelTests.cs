using Mcmc.Tests.Primitives;

namespace Mcmc.Tests;

public class ModelTests
{
    private static readonly RunOptions Short = new() { Warmup = 200, Draws = 1000, Threads = 1 };

    // Rubin (1981).
    private static Model Schools { get; } = Model.Define(m =>
    {
        double[] y = [28, 8, -3, 7, -1, 1, 18, 12], sigma = [15, 10, 16, 11, 9, 11, 10, 18];
        var mu = m.Sample("mu", Dist.Normal(0, 5));
        var tau = m.Sample("tau", Dist.HalfCauchy(5));
        var z = m.Sample("z", Dist.Normal(0, 1), 8);
        var theta = m.Record("theta", mu + tau * z);
        m.Observe(Dist.Normal(theta, sigma), y);
    });

    // The posterior of mu is N(1.2, 1/5), and the data have the marginal N(0, I + 11').
    private static Model Conjugate { get; } = Model.Define(m => m.Observe("y", Dist.Normal(m.Sample("mu", Dist.Normal(0, 1)), 1), new double[] { 0, 1, 2, 3 }));

    [Fact]
    public void A_hybrid_agrees_with_the_default_kernel_which_the_trace_prints()
    {
        Trace<ModelPoint> fit = Schools.Sample(Short);
        Trace<ModelPoint> hybrid = Schools.Sample(Kernel.Nuts().Within(Schools.Block("mu", "z")).Then(Kernel.Slice().Within(Schools.Scalar("tau"))), Short with { Seed = 1 });
        Assert.StartsWith("Within(mu, tau, z)", fit.Report.Name, StringComparison.Ordinal);
        Assert.Contains(fit.Report.Parts[0].Name, fit.ToString(), StringComparison.Ordinal);
        Assert.All(["mu", "tau", "theta[0]"], name => Chains.AssertMean(fit.Summary()[name].Mean, hybrid.Column(name), name, 3, fit.Summary()[name].McseMean));
        ModelPoint last = fit.Last[0];
        Slopes.AssertNear(last.Scalar("mu") + last.Scalar("tau") * last.Vector("z")[7], last.Vector("theta")[7]);
    }

    [Fact]
    public void Threads_do_not_change_the_draws() =>
        Assert.Equal(Schools.Sample(Short with { Draws = 100 }).Chains, Schools.Sample(Short with { Draws = 100, Threads = 4 }).Chains);

    [Fact]
    public void A_conditional_evaluates_only_its_blanket_and_within_that_only_what_changes()
    {
        int calls = 0;
        Expr Counted(Expr x) => Expr.Map(x, value => value + 0 * calls++, _ => 1);
        Model model = Model.Define(m =>
        {
            Expr a = m.Sample("a", Dist.Normal(0, 1)), b = m.Sample("b", Dist.Normal(Counted(a), 1));
            m.Observe(Dist.Normal(Counted(a), 1), 0.5);
            m.Observe(Dist.Normal(b, 1), 0.5);
        });
        ModelPoint point = model.FindStart(new Rng(1));
        double expected = model.LogDensity(model.Scalar("b").Set(point, 2)) - model.LogDensity(model.Scalar("b").Set(point, 1));
        calls = 0;
        Target<double> conditional = Blocks.Conditional(model, model.Scalar("b"), point);
        Slopes.AssertNear(expected, conditional.LogDensity(2) - conditional.LogDensity(1));
        Assert.Equal(1, calls);
    }

    [Fact]
    public void A_gradient_allocates_nothing()
    {
        Target<Vec<double>> conditional = Blocks.Conditional(Schools, Schools.Block(), Schools.FindStart(new Rng(1)));
        double[] x = new double[10], gradient = new double[10];
        conditional.LogDensity(x, gradient);
        long before = GC.GetAllocatedBytesForCurrentThread();
        conditional.LogDensity(x, gradient);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void Tempering_raises_the_likelihood_alone(double power)
    {
        var rng = new Rng(1);
        ITempered<ModelPoint> tempered = Schools.Temper();
        ModelPoint point = tempered.DrawPrior!(rng), other = Schools.Scalar("mu").Set(point, 3);
        Target<double> conditional = Blocks.Conditional(tempered.Target, Schools.Scalar("mu"), point);
        tempered.SetPower(power);
        Slopes.AssertNear(Schools.LogPrior(point) + power * Schools.LogLikelihood(point), tempered.Target.LogDensity(point));
        Slopes.AssertNear(tempered.Target.LogDensity(other) - tempered.Target.LogDensity(point), conditional.LogDensity(3) - conditional.LogDensity(point.Scalar("mu")));
        Blocks.AssertGradient(tempered.Target, Schools.Block(), point, rng);
    }

    [Fact]
    public void SMC_finds_the_evidence_of_a_model()
    {
        double evidence = Math.Exp(LogDensities.MultivariateNormal([0, 1, 2, 3], new double[4], Mat.Init(4, 4, (i, j) => i == j ? 2 : 1)));
        MonteCarlo.AssertMean(1, Enumerable.Range(0, 30).Select(seed =>
            Math.Exp(Sampler.Smc(Conjugate, Conjugate.KernelFor(), new SmcOptions { Particles = 200, Seed = seed, Threads = 1 }).LogEvidence.Value) / evidence));
    }

    [Fact]
    public void Predictions_have_the_right_spread()
    {
        Draws posterior = Conjugate.Predict(Conjugate.Sample(Short)), prior = Conjugate.PredictFromPrior(4000);
        Assert.Equal(["y[0]", "y[1]", "y[2]", "y[3]"], posterior.ColumnNames);
        Chains.AssertMean(1.2, posterior.Column("y[0]"), comparisons: 3);
        Chains.AssertMean(1.2, Chains.Map(posterior.Column("y[1]"), y => (y - 1.2) * (y - 1.2)), comparisons: 3);
        MonteCarlo.AssertMean(2, prior.Column("y[2]")[0].Select(y => y * y), comparisons: 3);
    }

    [Fact]
    public void Censored_data_give_the_known_posterior()
    {
        double[] y = [0.3, 1.1, -0.4, 0.9, 1.4, 0.2, 0.7, 1.5, 1.5, 1.5, 1.5, 1.5];
        Trace<ModelPoint> trace = Model.Define(m => m.Observe(Dist.Normal(m.Sample("mu", Dist.Flat()), 1).Censored(upper: 1.5), y)).Sample(Short);
        Chains.AssertMean(1.28017, trace.Column("mu"), comparisons: 2);
        Chains.AssertMean(0.31042 * 0.31042, trace, x => Math.Pow(x.Scalar("mu") - 1.28017, 2), comparisons: 2);
    }

    [Fact]
    public void A_hidden_Markov_model_by_scan_has_the_likelihood_of_its_paths()
    {
        double[] y = [0.1, 2, 1.5, -1], means = [0, 2];
        Model model = Model.Define(m =>
        {
            Expr moves = m.Sample("moves", Dist.Dirichlet(new double[] { 2, 2 }), 2);
            Expr forward = Expr.Scan(new double[] { 0, double.NegativeInfinity }, y, (logs, seen) =>
                Expr.LogAddExp(logs[0] + Expr.Log(moves[0]), logs[1] + Expr.Log(moves[1])) + Dist.Normal(means, 1).LogDensity(seen));
            m.Factor(Expr.LogSumExp(forward[^1]));
        });
        var rng = new Rng(1);
        ModelPoint point = model.FindStart(rng);
        Mat moves = point.Matrix("moves");
        double Path(int bits) => Enumerable.Range(0, 4).Sum(t => Math.Log(moves[bits << 1 >> t & 1, bits >> t & 1]) + LogDensities.Normal(y[t], means[bits >> t & 1], 1));
        Slopes.AssertNear(Math.Log(Enumerable.Range(0, 16).Sum(bits => Math.Exp(Path(bits)))), model.LogLikelihood(point));
        Blocks.AssertGradient(model, model.Block(), point, rng);
    }

    [Fact]
    public void A_model_can_be_a_plain_loop_of_observations()
    {
        double[] y = [.. Vec.Init(3000, i => Math.Sin(i))];
        Model model = Model.Define(m =>
        {
            Expr x = m.Sample("x", Dist.Flat(), y.Length);
            for (int t = 0; t < y.Length; t++)
            {
                m.Observe(Dist.Normal(x[t], 2), y[t]);
            }
        });
        var rng = new Rng(1);
        ModelPoint point = model.FindStart(rng);
        Slopes.AssertNear(LogDensities.Normal(y, point.Vector("x"), 2), model.LogDensity(point));
        Blocks.AssertGradient(model, model.Block(), point, rng);
    }
}
