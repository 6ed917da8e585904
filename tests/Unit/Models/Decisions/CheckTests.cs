using static Mcmc.Tests.GroupedNormal;

namespace Mcmc.Tests;

public class CheckTests
{
    [Fact]
    public void P_values_match_the_closed_form_under_the_prior_and_the_posterior()
    {
        static void AssertChanceAbove(double mean, double variance, PredictiveCheck check)
        {
            // The fifth number is of row 5, as row 4 is a gap.
            double exact = 1 - MathNet.Numerics.Distributions.Normal.CDF(mean, Math.Sqrt(variance + Noise), Y[5]);
            MonteCarlo.AssertClose(exact, check.PValue(y => y[4]), Math.Sqrt(exact * (1 - exact) / 1000), "p", 2);
        }

        AssertChanceAbove(0, 5, GroupedNormal.Model.CheckPrior());
        (double mean, double variance) = Level(Sites[5], Present);
        AssertChanceAbove(mean, variance, GroupedNormal.Model.CheckPosterior(Fit));
        Assert.Throws<KeyNotFoundException>(() => GroupedNormal.Model.CheckPosterior(Fit, "z"));
    }

    [Fact]
    public void Counts_have_uniform_ranks_under_their_own_model_and_a_check_finds_a_wider_spread()
    {
        static Model Of(double[] y) => Model.Define(m => m.Observe("y", Dist.Poisson(m.Sample("rate", Dist.Gamma(1, 1))), y));
        var rng = new Rng(1);
        Model right = Of([.. Enumerable.Range(0, 1000).Select(_ => (double)rng.Poisson(0.7))]);
        Vec<double> ranks = right.LooPit(right.Laplace(500));
        Assert.All([0.1, 0.5, 0.9], level => MonteCarlo.AssertMean(level, ranks.Select(rank => rank < level ? 1.0 : 0), "share", 3));

        Model wrong = Of([.. Enumerable.Range(0, 100).Select(i => i % 10 == 0 ? 20.0 : 0)]);
        Assert.Contains("seldom have the sd", wrong.CheckPosterior(wrong.Laplace(500)).ToString());
    }
}
