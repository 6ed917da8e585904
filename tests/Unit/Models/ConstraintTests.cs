using MathNet.Numerics.LinearAlgebra;
using Mcmc.Tests.Primitives;

namespace Mcmc.Tests;

public class ConstraintTests
{
    private static readonly Mat Scale = new double[,] { { 2, 0.5, 0 }, { 0.5, 1, -0.3 }, { 0, -0.3, 1 } };

    // A prior, and the elements of its value that are free.
    private static readonly Dictionary<string, (Func<ModelBuilder, Expr> Sample, int[] Free)> Priors = new()
    {
        ["lower"] = (m => m.Sample("x", Dist.Gamma(3, 1), 2), [0, 1]),
        ["upper"] = (m => m.Sample("x", Dist.Normal(0, 1).Truncated(upper: 0.5)), [0]),
        ["interval"] = (m => m.Sample("x", Dist.Uniform(new double[] { -1, 2 }, 3)), [0, 1]),
        ["ordered"] = (m => m.Sample("x", Dist.Normal(0, 1).Ordered(), 3), [0, 1, 2]),
        ["ordered above"] = (m => m.Sample("x", Dist.HalfNormal(1).Ordered(), 3), [0, 1, 2]),
        ["ordered below"] = (m => m.Sample("x", Dist.Normal(0, 1).Truncated(upper: 1).Ordered(), 3), [0, 1, 2]),
        ["ordered between"] = (m => m.Sample("x", Dist.Uniform(1, 3).Ordered(), 3), [0, 1, 2]),
        ["simplex"] = (m => m.Sample("x", Dist.Dirichlet(new double[] { 0.5, 2, 3, 1 })), [0, 1, 2]),
        ["simplex rows"] = (m => m.Sample("x", Dist.Dirichlet(new double[] { 1, 2, 3 }), 2), [0, 1, 3, 4]),
        ["normal rows"] = (m => m.Sample("x", Dist.MultivariateNormal(1, Scale), 2), [0, 1, 2, 3, 4, 5]),
        ["Wishart"] = (m => m.Sample("x", Dist.Wishart(5, Scale)), [0, 3, 4, 6, 7, 8]),
        ["inverse Wishart"] = (m => m.Sample("x", Dist.InverseWishart(12, Scale)), [0, 3, 4, 6, 7, 8]),
        ["correlation"] = (m => m.Sample("x", Dist.Lkj(4, 1.5)), [4, 8, 9, 12, 13, 14]),
    };

    public static TheoryData<string> Names => [.. Priors.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_jacobian_is_the_determinant_and_the_transform_has_its_inverse(string name)
    {
        Model model = Model.Define(m => Priors[name].Sample(m));
        var rng = new Rng(1);
        Lens<ModelPoint, Vec<double>> block = model.Block();
        ModelPoint point = model.FindStart(rng);
        Vec<double> u = block.Get(point);
        Assert.Equal(point, block.Set(point, u));
        Vec<double> other = Vec.Init(u.Length, _ => rng.Normal());
        ModelPoint moved = block.Set(point, other);
        Assert.Equal(other, block.Get(moved));
        Slopes.AssertNear(other, block.Get(model.Layout.PointAt(model.Layout.ValuesOf(moved))), 1e-9);

        double At(int i, int j, double step) => block.Set(point, u.With(j, u[j] + step)).Numbers[Priors[name].Free[i]];
        double determinant = Matrix<double>.Build.Dense(u.Length, u.Length, (i, j) => (At(i, j, 1e-5) - At(i, j, -1e-5)) / 2e-5).Determinant();
        Slopes.AssertNear(model.LogDensity(point) + Math.Log(Math.Abs(determinant)), Blocks.Conditional(model, block, point).LogDensity(u), 1e-6);
        Blocks.AssertGradient(model, block, point, rng);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Sampling_a_prior_agrees_with_drawing_from_it(string name)
    {
        Model model = Model.Define(m => Priors[name].Sample(m));
        var rng = new Rng(2);
        Trace<ModelPoint> trace = model.Sample(new RunOptions { Chains = 2, Warmup = 200, Draws = 1000, Threads = 1 });
        ModelPoint[] exact = [.. Enumerable.Range(0, 2000).Select(_ => model.DrawPrior(rng))];
        foreach (Func<ModelPoint, double> statistic in Priors[name].Free.Select(i => (Func<ModelPoint, double>)(x => x.Numbers[i])).Append(x => model.LogPrior(x) + Math.Abs(x.Numbers[Priors[name].Free[^1]])))
        {
            double mean = exact.Average(statistic), error = Math.Sqrt(exact.Average(x => Math.Pow(statistic(x) - mean, 2)) / exact.Length);
            Chains.AssertMean(mean, Chains.Map(trace.Chains, statistic), name, comparisons: 100, referenceError: error);
        }
    }

    [Theory]
    [InlineData("together")]
    [InlineData("apart")]
    [InlineData("natural")]
    [InlineData("Gibbs")]
    public void Any_mix_of_lenses_is_right_where_a_bound_is_a_parameter(string scheme)
    {
        Model triangle = Model.Define(m => m.Sample("b", Dist.Flat().Truncated(0, 1 - m.Sample("a", Dist.Flat().Truncated(0, 1)))));
        Transition<ModelPoint> moveA = scheme switch
        {
            "together" => Kernel.Nuts().Within(triangle.Block("b", "a")),
            "apart" => Kernel.Slice().Within(triangle.Block("a").Then(Lens.Element<double>(0))),
            "natural" => Kernel.Slice().Within(triangle.Scalar("a")),
            _ => Kernel.Gibbs(triangle.Scalar("a"), (x, rng) => rng.Uniform(0, 1 - x.Scalar("b"))),
        };
        Trace<ModelPoint> trace = triangle.Sample(moveA.Then(triangle.KernelFor("b")), new RunOptions { Warmup = 200, Threads = 1 });
        Chains.AssertMean(1.0 / 3, trace.Column("a"), comparisons: 12);
        Chains.AssertMean(1.0 / 3, trace.Column("b"), comparisons: 12);
        Chains.AssertMean(1.0 / 12, trace, x => x.Scalar("a") * x.Scalar("b"), comparisons: 12);
    }

    [Fact]
    public void A_block_keeps_its_jacobian_on_a_target_that_wraps_the_model()
    {
        Model model = Model.Define(m => m.Sample("x", Dist.Gamma(3, 1)));
        Transition<ModelPoint> kernel = Kernel.Slice().EachSite().Within(model.Block());
        Chains.AssertMean(3, Sampler.Run(Target.Of<ModelPoint>(model.LogDensity), kernel, model.FindStart(new Rng(1)), new RunOptions { Warmup = 100, Threads = 1 }).Column("x"));
    }

    [Fact]
    public void What_is_written_on_the_natural_scale_refuses_unconstrained_coordinates()
    {
        Model model = Model.Define(m => m.Sample("mu", Dist.Normal(0, m.Sample("tau", Dist.Gamma(3, 1)))));
        Lens<ModelPoint, Vec<double>> tau = model.Block("tau");
        Blocks.Refused<ArgumentException>(() => Kernel.Gibbs(tau, (_, rng) => [rng.Gamma(3, 1)]), "(tau)", "Scalar");
        Blocks.Refused<ArgumentException>(() => Kernel.Gibbs(tau.Then(Lens.Element<double>(0)), (_, rng) => rng.Gamma(3, 1)), "natural scale");
        Blocks.Refused<ArgumentException>(() => Kernel.GibbsEachSite(tau, (_, _, rng) => rng.Gamma(3, 1)), "natural scale");
        Blocks.Refused<ArgumentException>(() => Kernel.Nuts().Within(tau, (_, x) => -x[0]), "natural scale");
        Blocks.Refused<ArgumentException>(() => model.Scalar("mu").Zip(tau), "natural scale");
        Assert.Equal("Gibbs(mu)", Kernel.Gibbs(model.Block("mu"), (_, rng) => [rng.Normal()]).Name);
    }
}
