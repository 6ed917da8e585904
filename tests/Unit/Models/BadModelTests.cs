using static Mcmc.Tests.Blocks;

namespace Mcmc.Tests;

public class BadModelTests
{
    private static readonly double[] Three = [1, 2, 3], Holed = [1, double.NaN, 3];

    [Fact]
    public void A_covariance_that_is_not_symmetric_is_refused()
    {
        static Expr Scaled(ModelBuilder m, Func<Expr, Expr> column)
        {
            Expr sd = m.Sample("sd", Dist.Uniform(0, m.Sample("k", Dist.Poisson(2))), 3);
            return column(sd) * m.Sample("r", Dist.Lkj(3, 1)) * sd;
        }

        Refused(m => m.Observe("y", Dist.MultivariateNormal(0, Scaled(m, sd => sd)), Three), "'y'", "covariance of MultivariateNormal must be symmetric", "[0,1]", "[1,0]");
        Refused(m => m.Sample("x", Dist.Wishart(4, Expr.Cholesky(Scaled(m, sd => sd.Reshape(3, 1))))), "'x'", "scale of Wishart must be symmetric");
        Refused(m => m.Factor(Dist.MultivariateNormal(0, Scaled(m, sd => sd)).LogDensity(Three)), "'factor 0'", "symmetric");
        Refused(m => m.Record("root", Expr.Cholesky(Scaled(m, sd => sd))), "'root'", "symmetric");
        Model.Define(m => m.Observe("y", Dist.MultivariateNormal(0, Scaled(m, sd => sd.Reshape(3, 1))), Three));
    }

    [Fact]
    public void Bad_data_are_refused_with_the_variable_and_index()
    {
        Refused(m => m.Observe(Dist.Normal(Mu(m), 1), Holed), "Holed[1]", "NaN");
        Refused(m => m.Observe(Dist.PoissonLog(Mu(m)), new[] { -1 }), "In 'y'");
        Refused(m => m.Observe("k", Dist.PoissonLog(Mu(m)), new[] { 1, 2, -1 }), "k[2]", "whole number", "-1");
        Refused(m => m.Observe("k", Dist.BernoulliLogit(Mu(m)), new[] { 0, 0.5 }), "k[1]", "0.5");
        Refused(m => m.Observe("k", Dist.Binomial(Three, Mu(m)), new[] { 1, 3, 3 }), "k[1]", "at most 2");
        Refused(m => m.Observe("k", Dist.Categorical(Three), Three), "k[2]", "at most 2");
        Refused(m => m.Observe("t", Dist.LogNormal(Mu(m), 1), new double[,] { { 1, 1 }, { 0, 1 } }), "t[1,0]", "above 0");
        Refused(m => m.Observe("t", Dist.Normal(Mu(m), 1).Censored(upper: 2), Three), "t[2]", "at most 2");
        Refused(m => m.Observe("p", Dist.Dirichlet(Three), Three), "p[0]", "sums to 1");
        Refused(m => m.Observe("s", Dist.Wishart(3, Mat.Identity(2)), new double[,] { { 1, 2 }, { 2, 1 } }), "s[", "positive definite");
        Refused(m => m.Observe("y", Dist.Normal(Mu(m) * Holed, 1), Three), "'y'", "mean of Normal", "NaN at [1]");
        Refused(m => m.Observe("y", Dist.Normal(Expr.Dot(Mat.Init(3, 2, (i, _) => Holed[i]), m.Sample("b", Dist.Flat(), 2)), 1), Three), "'y'", "NaN at [1,0]");
        Refused(m => m.Observe("y", Dist.Normal(0, 1), Mu(m)), "cannot depend on parameters");
    }

    [Fact]
    public void Bad_parameters_and_shapes_are_refused_with_the_variable()
    {
        Refused(m => m.Observe("y", Dist.Normal(Mu(m), new double[] { 1, 0, 1 }), Three), "'y'", "sd[1] of Normal must be positive");
        Refused(m => m.Observe("y", Dist.Normal(m.Sample("x", Dist.Flat(), 4), 1), Three), "'y'", "a vector of 3", "mean of Normal is a vector of 4");
        Refused(m => m.Sample("x", Dist.Normal(Three, new double[] { 1, 1 })), "'x'", "a vector of 3 and a vector of 2");
        Refused(m => m.Sample("x", Dist.Uniform(2, 1)), "'x'", "lower bound");
        Refused(m => m.Sample("x", Dist.Gamma(1, 1).Truncated(upper: -1)), "'x'", "lower bound");
        Refused(m => m.Sample("x", Dist.Flat(), 0), "'x'", "at least 1");
        Refused(m => m.Sample("x", Dist.MultivariateNormal(0, new double[,] { { 1, 2 }, { 2, 1 } })), "'x'", "covariance", "positive definite");
        Refused(m => m.Sample("x", Dist.Mixture(Three, Dist.Normal(0, 1), Dist.Normal(1, 1))), "3 weights for 2 components");
        Refused(m => m.Sample("x", Dist.Mixture(0.5, Dist.Normal(0, 1), Dist.Poisson(1))), "Poisson");
        Refused(m => m.Sample("x", Dist.Normal(0, 1).Ordered()), "'x'", "vector");
        Refused(m => m.Factor(m.Sample("x", Dist.Flat(), 2)[m.Sample("z", Dist.Categorical(Three))]), "z as an index into a vector of 2");
        Refused(m => m.Record("x", 1), "no parameter");
    }

    [Fact]
    public void Repeated_and_unknown_names_are_refused()
    {
        Expr? foreign = null;
        Model model = Model.Define(m => m.Record("twice", 2 * (foreign = Mu(m)) + m.Sample("k", Dist.Bernoulli(0.5))));
        Refused(m => m.Record("mu", Mu(m)), "'mu' is used twice");
        Refused(m => m.Sample("x", Dist.Normal(foreign!, 1)), "'x'", "another model");
        Refused<KeyNotFoundException>(() => model.Block("nu"), "'nu'", "mu");
        Refused<ArgumentException>(() => model.Block("mu", "mu"), "twice");
        Refused<ArgumentException>(() => model.Block("twice"), "recorded");
        Refused<ArgumentException>(() => model.Block("k"), "k is discrete");
        Refused<ArgumentException>(() => model.Vector("mu"), "Scalar");
        Refused<ArgumentException>(() => model.FindStart(new Rng(1)).Vector("mu"), "Scalar");
        Refused<ArgumentException>(() => Model.Define(m => Mu(m)).LogDensity(model.FindStart(new Rng(1))), "another model");
        Refused<InvalidOperationException>(() => model.DrawPrior(new Rng(1)), "mu", "improper");
    }

    [Fact]
    public void Without_a_start_the_term_that_is_not_finite_is_named()
    {
        Refused<InvalidOperationException>(
            () => Model.Define(m => m.Observe("y", Dist.Uniform(0, m.Sample("top", Dist.Uniform(2, 2.5))), Three)).Sample(), "the likelihood of y (Uniform) is -Infinity at [2]", "top = 2.");
        Refused<InvalidOperationException>(() => Model.Define(m => m.Factor(Expr.Log(-Expr.Exp(Mu(m))))).Sample(), "factor 0 is NaN");
        Refused<InvalidOperationException>(() => Model.Define(m => m.Factor(Expr.Map(Mu(m), x => x, _ => double.NaN))).Sample(), "the gradient by mu");
    }

    [Fact]
    public void A_start_far_from_the_origin_is_found() => Assert.All(
        [Dist.LogNormal(7, 1), Dist.HalfFlat()],
        prior => Assert.InRange(Model.Define(m => m.Observe(Dist.Uniform(0, m.Sample("top", prior)), 1000)).FindStart(new Rng(1)).Scalar("top"), 1000, double.MaxValue));

    private static Expr Mu(ModelBuilder m) => m.Sample("mu", Dist.Flat());
}
