using static Mcmc.Tests.GroupedNormal;

namespace Mcmc.Tests;

public class ApproximationTests
{
    [Fact]
    public void A_normal_posterior_is_matched_exactly()
    {
        LaplaceApproximation normal = GroupedNormal.Model.Laplace();
        double first = LogDensities.Normal(Y[0], 0, Math.Sqrt(5 + Noise));
        Assert.Equal(first + Present.Skip(1).Sum(row => LogPredictive(row, Present.Where(before => before < row))), normal.LogEvidence, 1e-6);
        (double mean, double variance) = Level("north", Present);
        Assert.Equal(mean, normal.Centre.Vector("a")[2], 1e-4);
        Assert.Equal(mean, GroupedNormal.Model.FindMode().Vector("a")[2], 1e-4);
        AssertNormal(mean, variance, normal.Column("a[north]"), 1);
        Assert.Empty(normal.Summary().Warnings);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e6)]
    public void The_mode_is_on_the_natural_scale_and_the_normal_on_the_unconstrained(double unit)
    {
        Model model = Model.Define(m =>
        {
            m.Sample("x", Dist.Gamma(50, 1 / unit));
            m.Sample("z", Dist.Normal(3 * unit, unit));
            m.Factor(2);
        });
        Assert.Equal(49, model.FindMode().Scalar("x") / unit, 1e-3);
        Assert.Equal(3, model.FindMode().Scalar("z") / unit, 1e-4);
        Assert.Equal(50, model.Laplace().Centre.Scalar("x") / unit, 1e-3);

        // The error is the first term that Stirling's formula lacks.
        Assert.Equal(2 - 1.0 / (12 * 50), model.Laplace().LogEvidence, 1e-5);
    }

    [Fact]
    public void A_hierarchy_has_one_approximation_however_it_is_written()
    {
        // Rubin (1981). In the plain coordinates of the non-centred form, the top is at a tau of 29.
        double[] y = [28, 8, -3, 7, -1, 1, 18, 12], sigma = [15, 10, 16, 11, 9, 11, 10, 18];
        Model Schools(bool isCentred) => Model.Define(m =>
        {
            Expr mu = m.Sample("mu", Dist.Normal(0, 5)), tau = m.Sample("tau", Dist.HalfCauchy(5));
            m.Observe(Dist.Normal(isCentred ? m.Sample("a", Dist.Normal(mu, tau), 8) : mu + tau * m.Sample("z", Dist.Normal(0, 1), 8), sigma), y);
        });
        Model standard = Schools(isCentred: false);
        double expected = Schools(isCentred: true).Laplace(100).Centre.Scalar("tau");
        Assert.All(Enumerable.Range(0, 8), seed => Assert.Equal(expected, standard.Laplace(1000, seed).Centre.Scalar("tau"), 0.01));
    }

    [Fact]
    public void It_says_when_it_is_no_answer()
    {
        Model funnel = Model.Define(m => m.Observe("y", Dist.Normal(m.Sample("a", Dist.Normal(0, m.Sample("tau", Dist.HalfNormal(1))), 8), 1), new double[8]));
        Assert.Contains("no smooth top", Assert.Throws<InvalidOperationException>(() => funnel.FindMode()).Message);
        Assert.Contains("rough match", Model.Define(m => m.Sample("x", Dist.Cauchy(0, 1), 5)).Laplace().Summary().Warnings[0]);

        Model twin = Model.Define(m => m.Observe("y", Dist.Normal(Expr.Square(m.Sample("x", Dist.Normal(0.1, 2))), 0.2), 4));
        Assert.Contains("2 modes", twin.Laplace().Summary().Warnings[0]);
        Assert.Equal(2, twin.FindMode().Scalar("x"), 0.01);
        Assert.Contains("k is discrete", Assert.Throws<InvalidOperationException>(() => Model.Define(m => m.Sample("k", Dist.Poisson(1))).Laplace()).Message);
    }
}
