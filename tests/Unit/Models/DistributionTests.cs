using MathNet.Numerics;
using Mcmc.Tests.Primitives;
using Oracle = MathNet.Numerics.Distributions;

namespace Mcmc.Tests;

public class DistributionTests
{
    // Each is made from two numbers, which are 1.7 and 0.6 where it is compared with its oracle.
    private static readonly Dictionary<string, (Func<Expr, Expr, Dist> Make, Func<double, double> Density, Func<double, double> Cdf)> Families = new()
    {
        ["Normal"] = Of(Dist.Normal, new Oracle.Normal(1.7, 0.6)),
        ["LogNormal"] = Of(Dist.LogNormal, new Oracle.LogNormal(1.7, 0.6)),
        ["StudentT"] = Of((a, b) => Dist.StudentT(2 * a, a, b), new Oracle.StudentT(1.7, 0.6, 3.4)),
        ["Cauchy"] = Of(Dist.Cauchy, new Oracle.Cauchy(1.7, 0.6)),
        ["Laplace"] = Of(Dist.Laplace, new Oracle.Laplace(1.7, 0.6)),
        ["Logistic"] = Of(Dist.Logistic, new Oracle.Logistic(1.7, 0.6)),
        ["Uniform"] = Of((a, b) => Dist.Uniform(b, 2 * a), new Oracle.ContinuousUniform(0.6, 3.4)),
        ["Exponential"] = Of((_, b) => Dist.Exponential(b), new Oracle.Exponential(0.6)),
        ["Gamma"] = Of(Dist.Gamma, new Oracle.Gamma(1.7, 0.6)),
        ["InverseGamma"] = Of(Dist.InverseGamma, new Oracle.InverseGamma(1.7, 0.6)),
        ["Beta"] = Of((a, b) => Dist.Beta(a, 2 * b), new Oracle.Beta(1.7, 1.2)),
        ["Weibull"] = Of(Dist.Weibull, new Oracle.Weibull(1.7, 0.6)),
        ["HalfNormal"] = Half((a, _) => Dist.HalfNormal(a), new Oracle.Normal(0, 1.7)),
        ["HalfCauchy"] = Half((a, _) => Dist.HalfCauchy(a), new Oracle.Cauchy(0, 1.7)),
        ["HalfStudentT"] = Half(Dist.HalfStudentT, new Oracle.StudentT(0, 0.6, 1.7)),
        ["Bernoulli"] = Of((_, b) => Dist.Bernoulli(b), new Oracle.Bernoulli(0.6)),
        ["BernoulliLogit"] = Of((_, b) => Dist.BernoulliLogit(Expr.Logit(b)), new Oracle.Bernoulli(0.6)),
        ["Binomial"] = Of((_, b) => Dist.Binomial(9, b), new Oracle.Binomial(0.6, 9)),
        ["BinomialLogit"] = Of((_, b) => Dist.BinomialLogit(9, Expr.Logit(b)), new Oracle.Binomial(0.6, 9)),
        ["Poisson"] = Of((a, _) => Dist.Poisson(a), new Oracle.Poisson(1.7)),
        ["PoissonLog"] = Of((a, _) => Dist.PoissonLog(a), new Oracle.Poisson(Math.Exp(1.7))),
        ["NegativeBinomial"] = Of(Dist.NegativeBinomial, new Oracle.NegativeBinomial(1.7, 0.6)),
    };

    public static TheoryData<string> Names => [.. Families.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Densities_gradients_and_draws_are_right_whole_truncated_and_censored(string name)
    {
        var (make, density, cdf) = Families[name];
        var rng = new Rng(1);
        double[] draws = Draws(make(1.7, 0.6), 2000, rng), sorted = [.. draws.Order()];
        bool isDiscrete = make(1.7, 0.6).Support.IsDiscrete;
        double Below(double x) => isDiscrete && x == 0 ? 0 : cdf(isDiscrete ? x - 1 : x);
        AssertFollows(cdf, draws);
        AssertLikelihood(make, draws[..9], density, rng);
        AssertLikelihood((a, b) => make(a * Vec.Init(9, _ => 1.0), b * Vec.Init(9, _ => 1.0)), draws[..9], density, rng);

        // The last region has so little mass that most draws come from the inverse of the distribution function.
        foreach ((double lower, double upper) in new[] { (sorted[300], sorted[1500]), (sorted[1400], double.PositiveInfinity), (sorted[1940], sorted[1990]), (sorted[5], sorted[40]) })
        {
            double mass = (double.IsFinite(upper) ? cdf(upper) : 1) - Below(lower);
            draws = Draws(make(1.7, 0.6).Truncated(lower, upper), 300, rng);
            Assert.All(draws, x => Assert.InRange(x, lower, upper));
            AssertFollows(x => (cdf(x) - Below(lower)) / mass, draws);
            AssertLikelihood((a, b) => make(a, b).Truncated(lower, upper), draws[..5], x => density(x) / mass, rng);
        }

        (double low, double high) = (sorted[500], sorted[1500]);
        draws = Draws(make(1.7, 0.6).Censored(low, high), 20, rng);
        AssertLikelihood((a, b) => make(a, b).Censored(low, high), draws, x => x == low ? cdf(low) : x == high ? 1 - Below(high) : density(x), rng);
    }

    [Fact]
    public void A_weight_of_zero_leaves_the_gradient_finite_and_a_negative_one_gives_no_density()
    {
        double[] allowed = [1, 0, 1];
        int[] seen = [0, 2];
        Action<ModelBuilder, Expr>[] likelihoods =
        [
            (m, p) => m.Observe(Dist.Categorical(p * allowed), seen),
            (m, p) => m.Observe(Dist.Categorical(p * Mat.Init(2, 3, (_, j) => allowed[j])), seen),
            (m, p) => m.Observe(Dist.Mixture(p * allowed, Dist.Poisson(1), Dist.Poisson(2), Dist.Poisson(3)), seen),
        ];
        Assert.All(likelihoods, observe =>
        {
            Model model = Model.Define(m => observe(m, m.Sample("p", Dist.Normal(0, 1), 3)));
            Blocks.AssertGradient(model, model.Block(), model.Layout.PointAt([0.2, 0.3, 0.5]), new Rng(1));
        });

        Model unseen = Model.Define(m => m.Observe(Dist.Categorical(m.Sample("p", Dist.Normal(0, 1), 3)), seen));
        Assert.False(double.IsFinite(unseen.LogDensity(unseen.Layout.PointAt([0.6, -0.2, 0.6]))));
    }

    [Fact]
    public void A_normal_truncated_far_in_its_tail_has_the_right_mean() => MonteCarlo.AssertMean(40.024969, Draws(Dist.Normal(0, 1).Truncated(40), 500, new Rng(1)));

    [Fact]
    public void Mixtures_sum_their_components()
    {
        var rng = new Rng(2);
        static Dist Two(Expr a, Expr b) => Dist.Mixture(b, Dist.Normal(-a, b), Dist.Gamma(a, b));
        static Dist Three(Expr a, Expr b) => Dist.Mixture(Expr.Concat(a, b, 1), Dist.Poisson(a), Dist.Bernoulli(0), Dist.Binomial(3, b));
        double[] draws = Draws(Two(1.7, 0.6), 2000, rng);
        AssertFollows(x => 0.6 * Oracle.Normal.CDF(-1.7, 0.6, x) + 0.4 * Oracle.Gamma.CDF(1.7, 0.6, Math.Max(x, 0)), draws);
        AssertLikelihood(Two, draws[..900], x => 0.6 * Oracle.Normal.PDF(-1.7, 0.6, x) + (x > 0 ? 0.4 * Oracle.Gamma.PDF(1.7, 0.6, x) : 0), rng);
        AssertLikelihood(Three, [0, 1, 2, 7], x => (1.7 * Oracle.Poisson.PMF(1.7, (int)x) + (x == 0 ? 0.6 : 0) + Oracle.Binomial.PMF(0.6, 3, (int)x)) / 3.3, rng);
    }

    [Fact]
    public void Categories_follow_their_weights()
    {
        var rng = new Rng(3);
        double[] weights = [1.7, 0.6, 1];
        AssertFollows(x => weights[..((int)x + 1)].Sum() / 3.3, Draws(Dist.Categorical(weights), 2000, rng));
        AssertLikelihood((a, b) => Dist.Categorical(Expr.Concat(a, b, 1)), [0, 2, 1, 1], x => weights[(int)x] / 3.3, rng);
        AssertLikelihood((a, b) => Dist.CategoricalLog(Expr.Log(Expr.Concat(a, b, 1)).Reshape(1, 3) + Mat.Init(4, 1, (i, _) => i)), [0, 2, 1, 1], x => weights[(int)x] / 3.3, rng);
    }

    [Fact]
    public void Multivariate_densities_agree_with_those_on_spans()
    {
        Mat scale = new double[,] { { 2, 0.5, 0.1 }, { 0.5, 1, -0.3 }, { 0.1, -0.3, 1.5 } }, rows = Mat.Init(5, 3, (i, j) => Math.Sin(i + 3 * j));
        Model model = Model.Define(m =>
        {
            Expr w = m.Sample("w", Dist.Wishart(5, scale)), v = m.Sample("v", Dist.InverseWishart(4.5, w)), p = m.Sample("p", Dist.Dirichlet(Expr.Diagonal(v)));
            m.Observe(Dist.MultivariateNormal(m.Sample("mean", Dist.MultivariateNormal(p, v + w)), v), rows);
        });
        var rng = new Rng(4);
        ModelPoint x = model.FindStart(rng);
        (Mat w, Mat v) = (x.Matrix("w"), x.Matrix("v"));
        double expected = LogDensities.Wishart(w, 5, scale) + LogDensities.InverseWishart(v, 4.5, w) + LogDensities.Dirichlet(x.Vector("p"), Vec.Init(3, i => v[i, i]))
            + LogDensities.MultivariateNormal(x.Vector("mean"), x.Vector("p"), Mat.Init(3, 3, (i, j) => v[i, j] + w[i, j])) + LogDensities.MultivariateNormal(rows, x.Vector("mean"), v);
        Slopes.AssertNear(expected, model.LogDensity(x), 1e-9);
        Assert.Equal(5, model.PointwiseLogLikelihood(x).Length);
        Blocks.AssertGradient(model, model.Block(), x, rng);
    }

    [Fact]
    public void The_uniform_LKJ_density_is_one_over_the_volume_of_correlation_matrices() =>
        Slopes.AssertNear(-Math.Log(Math.PI * Math.PI / 2), Dist.Lkj(3, 1).LogDensity(Mat.Identity(3)).Values[0]);

    private static (Func<Expr, Expr, Dist>, Func<double, double>, Func<double, double>) Of(Func<Expr, Expr, Dist> make, Oracle.IContinuousDistribution oracle) =>
        (make, oracle.Density, oracle.CumulativeDistribution);

    private static (Func<Expr, Expr, Dist>, Func<double, double>, Func<double, double>) Of(Func<Expr, Expr, Dist> make, Oracle.IDiscreteDistribution oracle) =>
        (make, x => oracle.Probability((int)x), x => Enumerable.Range(0, (int)x + 1).Sum(oracle.Probability));

    private static (Func<Expr, Expr, Dist>, Func<double, double>, Func<double, double>) Half(Func<Expr, Expr, Dist> make, Oracle.IContinuousDistribution oracle) =>
        (make, x => 2 * oracle.Density(x), x => 2 * oracle.CumulativeDistribution(x) - 1);

    private static double[] Draws(Dist distribution, int count, Rng rng)
    {
        Machine machine = Compiler.Compile([], [], [distribution.Draw(Shape.Vector(count))]).Rent();
        machine.Run(rng);
        return machine.Output(0).ToArray();
    }

    /// <summary>The bound of Dvoretzky, Kiefer and Wolfowitz, with the false-alarm rate shared among the 200 or fewer uses.</summary>
    private static void AssertFollows(Func<double, double> cdf, double[] draws)
    {
        double limit = Math.Sqrt(Math.Log(2 * 200 / MonteCarlo.FalseAlarmRate) / (2 * draws.Length));
        Assert.All(draws[..40], x => Assert.InRange((double)draws.Count(other => other <= x) / draws.Length - cdf(x), -limit, limit));
    }

    private static void AssertLikelihood(Func<Expr, Expr, Dist> make, double[] y, Func<double, double> density, Rng rng)
    {
        Model model = Model.Define(m => m.Observe(make(m.Sample("a", Dist.Flat()), m.Sample("b", Dist.Flat())), y));
        ModelPoint point = model.Layout.PointAt([1.7, 0.6]);
        Slopes.AssertNear(Generate.Map(y, x => Math.Log(density(x))), model.PointwiseLogLikelihood(point), 1e-8);
        Slopes.AssertNear(model.PointwiseLogLikelihood(point).Sum(), model.LogLikelihood(point));
        Blocks.AssertGradient(model, model.Block(), point, rng);
    }
}
