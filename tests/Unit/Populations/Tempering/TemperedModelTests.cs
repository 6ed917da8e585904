namespace Mcmc.Tests;

public class TemperedModelTests
{
    private static readonly RunOptions Run = new() { Chains = 2, Warmup = 300, Draws = 1000, Seed = 1 };
    private static readonly SmcOptions Particles = new() { Particles = 600, Seed = 1 };
    private static readonly TemperingOptions Rungs = new() { Rungs = 6 };

    [Fact]
    public void NUTS_on_a_model_gives_the_evidence_of_a_polynomial()
    {
        double[,] powers = Mat.Init(KnownEvidence.Times.Length, 3, (i, j) => Math.Pow(KnownEvidence.Times[i], j)).ToArray();
        var model = Model.Define(m => m.Observe("y", Dist.Normal(Expr.Dot(powers, m.Sample("b", Dist.Normal(0, 1), 3)), 0.5), KnownEvidence.Responses));
        Estimates.AssertClose(KnownEvidence.OfPolynomial[2], model.Sample(model.KernelFor().Tempered(Rungs), Run).Tempering().LogEvidence);
        Estimates.AssertClose(KnownEvidence.OfPolynomial[2], Sampler.Smc(model, model.KernelFor(), Particles).LogEvidence);
    }

    [Fact]
    public void A_hybrid_on_blocks_tempers_the_likelihood_but_not_the_Jacobian()
    {
        // Two conjugate pairs: a gamma rate with Poisson counts, and a beta chance with 7 successes in 20.
        double[] counts = [3, 6, 4];
        var model = Model.Define(m =>
        {
            m.Observe("counts", Dist.Poisson(m.Sample("rate", Dist.Gamma(2, 1))), counts);
            m.Observe("successes", Dist.Binomial(20, m.Sample("chance", Dist.Beta(1, 1))), 7);
        });
        double logEvidence = Special.LogGamma(15) - 15 * Math.Log(4) - counts.Sum(count => Special.LogGamma(count + 1)) - Math.Log(21);
        var hybrid = Kernel.Nuts().Within(model.Block("rate")).Then(Kernel.Slice().Within(model.Scalar("chance")));
        AssertBoth(model, hybrid, logEvidence, point => point.Scalar("rate") * point.Scalar("chance"), 15 / 4.0 * 8 / 22);

        SmcSample<ModelPoint> Brief(int threads) => Sampler.Smc(model, hybrid, new() { Particles = 200, Moves = 1, Threads = threads });
        Assert.Equal(Brief(1).Values, Brief(3).Values);
        Assert.Equal(["rate", "chance"], Brief(1).ColumnNames);
    }

    [Fact]
    public void Discrete_labels_and_distant_modes_get_their_weights()
    {
        // Each label flips the sign of mu, so the posterior has mirrored modes. The evidence is a sum over labels of normal densities.
        double[] y = [4, -4];
        var model = Model.Define(m =>
        {
            Expr mu = m.Sample("mu", Dist.Normal(1, 3)), signs = 2 * m.Sample("labels", Dist.Bernoulli(0.5), 2) - 1;
            m.Observe("y", Dist.Normal(mu * signs, 0.4), y);
        });
        double Mass(double centre) => Math.Exp(LogDensities.Normal(0, 0, 0.4 * Math.Sqrt(2)) + LogDensities.Normal(centre, 1, Math.Sqrt(9.08))) / 4;
        AssertBoth(model, model.KernelFor(), Math.Log(Mass(4) + Mass(-4)), point => point.Scalar("mu") > 0 ? 1 : 0, Mass(4) / (Mass(4) + Mass(-4)));
    }

    [Fact]
    public void An_improper_prior_gives_draws_but_no_evidence()
    {
        var model = Model.Define(m => m.Observe("y", Dist.Normal(m.Sample("mu", Dist.Flat()), 1), 3));
        Trace<ModelPoint> trace = model.Sample(model.KernelFor().Tempered(Rungs), Run);
        Chains.AssertMean(10, trace, point => Math.Pow(point.Scalar("mu"), 2));
        Assert.Equal(double.NaN, trace.Tempering().LogEvidence.Value);
        Assert.Contains("proper", Assert.Throws<ArgumentException>("target", () => Sampler.Smc(model, model.KernelFor())).Message);
    }

    private static void AssertBoth(Model model, Transition<ModelPoint> kernel, double logEvidence, Func<ModelPoint, double> quantity, double mean)
    {
        Trace<ModelPoint> trace = model.Sample(kernel.Tempered(Rungs), Run);
        Estimates.AssertClose(logEvidence, trace.Tempering().LogEvidence);
        Estimates.AssertClose(mean, Estimate.Mean(trace, quantity));

        SmcSample<ModelPoint> sample = Sampler.Smc(model, kernel, Particles);
        Estimates.AssertClose(logEvidence, sample.LogEvidence);
        Estimates.AssertClose(mean, sample.Mean(quantity));
    }
}
