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
