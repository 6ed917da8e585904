namespace Mcmc.Tests;

/// <summary>Families that a user defines, one continuous and one discrete, against their closed forms.</summary>
public sealed class OwnDistributionTests
{
    private static readonly DistFamily Rayleigh = new("Rayleigh", DistParameter.Positive("scale"))
    {
        Support = _ => DistSupport.Positive,
        LogDensity = (x, p) => Expr.Log(x) - 2 * Expr.Log(p[0]) - 0.5 * Expr.Square(x / p[0]),
        LogTail = (x, p) => -0.5 * Expr.Square(x / p[0]),
        Draw = (p, rng) => p[0] * Math.Sqrt(2 * rng.Exponential()),
    };

    // Its density does not read x.
    private static readonly DistFamily Die = new("Die", DistParameter.Count("sides"))
    {
        Support = p => DistSupport.Integers(1, p[0]),
        LogDensity = (_, p) => -Expr.Log(p[0]),
        LogCdf = (x, p) => Expr.Log(x / p[0]),
        Draw = (p, rng) => 1 + rng.Integer((int)p[0]),
    };

    [Fact]
    public void They_are_truncated_censored_and_mixed()
    {
        double atTwo = Math.Log(2) - 2;
        Assert.Equal(atTwo + 0.5, LogDensity(Rayleigh.Of(1).Truncated(1), 2), 12);
        Assert.Equal(atTwo - Math.Log(1 - Math.Exp(-4.5)), LogDensity(Rayleigh.Of(1).Truncated(upper: 3), 2), 12);
        Assert.Equal(-2, LogDensity(Rayleigh.Of(1).Censored(upper: 2), 2), 12);
        Assert.Equal(Math.Log(0.25 * Math.Exp(atTwo) + 0.75 * Math.Exp(-2)), LogDensity(Dist.Mixture(0.25, Rayleigh.Of(1), Dist.Exponential(1)), 2), 12);
        Assert.Equal(double.NegativeInfinity, LogDensity(Rayleigh.Of(1), -1));

        Assert.Equal(3 * Math.Log(1.0 / 6), LogDensity(Die.Of(6), 1, 2, 6), 12);
        Assert.Equal(Math.Log(1.0 / 3), LogDensity(Die.Of(6).Truncated(2, 4), 3), 12);
        Assert.Equal(Math.Log(2.0 / 6), LogDensity(Die.Of(6).Censored(upper: 5), 5), 12);
        Assert.Equal(Math.Log(0.5 / 6), LogDensity(Dist.Mixture(0.5, Die.Of(4), Die.Of(6)), 5), 12);
    }

    [Fact]
    public void They_are_priors_and_likelihoods_and_predict()
    {
        // With the prior scale^2 ~ InverseGamma(3, 2), the posterior is InverseGamma(3 + 3, 2 + (1 + 4 + 9) / 2), whose mean is 9 / 5.
        Model model = Model.Define(m =>
        {
            m.Observe("y", Rayleigh.Of(Expr.Sqrt(m.Sample("square", Dist.InverseGamma(3, 2)))), new[] { 1.0, 2, 3 });
            m.Sample("speed", Rayleigh.Of(2));
            m.Sample("throw", Die.Of(6).Truncated(3));
        });
        Trace<ModelPoint> fit = model.Sample();
        Chains.AssertMean(1.8, fit.Column("square"), comparisons: 4);
        Chains.AssertMean(2 * Math.Sqrt(Math.PI / 2), fit.Column("speed"), comparisons: 4);
        Chains.AssertMean(4.5, fit.Column("throw"), comparisons: 4);
        Chains.AssertMean(2 * 1.8, Chains.Map(model.Predict(fit).Column("y[0]"), y => y * y), comparisons: 4);
    }

    [Fact]
    public void A_far_tail_is_drawn_from_by_the_distribution_function()
    {
        Model model = Model.Define(m => m.Sample("x", Rayleigh.Of(1).Truncated(10)));
        var rng = new Rng(1);
        MonteCarlo.AssertMean(102, Enumerable.Range(0, 500).Select(_ => Math.Pow(model.DrawPrior(rng).Scalar("x"), 2)));
    }

    [Fact]
    public void What_is_wrong_or_missing_is_named()
    {
        var bare = new DistFamily("Bare") { LogDensity = (x, _) => -x * x, Draw = (_, rng) => rng.Normal() };
        Assert.Contains("scale of Rayleigh must be positive", Refusal(m => m.Sample("x", Rayleigh.Of(-1))));
        Assert.Contains("y must be a whole number of at least 1 and at most 6", Refusal(m => m.Observe("y", Die.Of(6), 7)));
        Assert.Contains("Give its family a LogCdf", Refusal(m => m.Sample("x", bare.Of().Truncated(0))));
        Assert.Contains("has 1 parameters, but is given 2", Refusal(m => Die.Of(1, 2)));
        Assert.Contains("needs a Draw", Assert.Throws<InvalidOperationException>(() => new DistFamily("None") { LogDensity = (x, _) => x }.Of()).Message);
    }

    private static double LogDensity(Dist dist, params double[] x) => ExprFunction.Of(x.Length, at => Expr.Sum(dist.LogDensity(at))).Evaluate(x)[0];

    private static string Refusal(Action<ModelBuilder> define) => Assert.Throws<ArgumentException>(() => Model.Define(define)).Message;
}
