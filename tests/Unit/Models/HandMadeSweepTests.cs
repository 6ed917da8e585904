namespace Mcmc.Tests;

public class HandMadeSweepTests
{
    private static readonly RunOptions Short = new() { Seed = 1, Warmup = 100, Draws = 200 };

    private static readonly Model Sum = Model.Define(m =>
        m.Observe(Dist.Normal(m.Sample("a", Dist.HalfNormal(1)) + m.Sample("b", Dist.Normal(0, 1)), 1), 0));

    private static readonly Model Shares = Model.Define(m =>
    {
        Expr top = m.Sample("top", Dist.Gamma(2, 1));
        m.Sample("x", Dist.Uniform(0, top), 2);
        m.Sample("n", Dist.Binomial(5, 0.5));
        m.Sample("p", Dist.Dirichlet(new[] { 2.0, 2, 2 }));
    });

    [Fact]
    public void A_Gibbs_draw_that_forgets_its_bound_stops_the_run()
    {
        Transition<ModelPoint> wrong = Kernel.Gibbs(Sum.Scalar("a"), (x, rng) => rng.Normal(-x.Scalar("b") / 2, Math.Sqrt(0.5)));
        AssertStops(Sum, wrong.Then(Sum.KernelFor("b")), "Gibbs(a)", "leaves a at -", "HalfNormal");
    }

    [Fact]
    public void With_its_bound_the_draw_is_right()
    {
        static double Draw(ModelPoint x, Rng rng) => rng.Normal(-x.Scalar("b") / 2, Math.Sqrt(0.5)) is > 0 and var a ? a : Draw(x, rng);
        Trace<ModelPoint> trace = Sum.Sample(Kernel.Gibbs(Sum.Scalar("a"), Draw).Then(Sum.KernelFor("b")));
        Chains.AssertMean(Math.Sqrt(4 / (3 * Math.PI)), trace.Column("a"));
    }

    [Fact]
    public void Every_kind_of_support_is_guarded()
    {
        AssertStops(Shares, Kernel.Gibbs(Shares.Integer("n"), (_, _) => 6), "leaves n at 6", "at most 5");
        AssertStops(Shares, Kernel.Gibbs(Shares.Vector("p"), (_, _) => Vec.Of(0.5, 0.5, 0.5)), "Gibbs(p)", "leaves p at [0.5, 0.5, 0.5]");
        AssertStops(Shares, Kernel.Gibbs(Shares.Scalar("top"), (_, _) => 1e-9), "Gibbs(top)", "leaves x[0]", "1E-09");
        AssertStops(Shares, Kernel.GibbsEachSite(Shares.Vector("x"), (_, i, _) => i == 1 ? double.NaN : 0), "leaves x[1] at NaN");
        AssertStops(Sum, Kernel.Of<ModelPoint>("mine", (x, _, _) => Sum.Scalar("a").Set(x, -2)), "mine", "leaves a at -2");
    }

    [Theory]
    [InlineData(0, -0.5, "leaves x[0] at -0.5")]
    [InlineData(5, double.NaN, "leaves x[5] at NaN")]
    [InlineData(10, 1.5, "leaves x[10] at 1.5")]
    public void Every_element_of_a_long_vector_is_guarded(int place, double value, string message)
    {
        Model model = Model.Define(m => m.Sample("x", Dist.Beta(2, 2), 11));
        AssertStops(model, Kernel.Gibbs(model.Vector("x"), (_, _) => Vec.Init(11, i => i == place ? value : 0.5)), message);
    }

    [Fact]
    public void A_parameter_that_no_kernel_moves_is_named_so() =>
        AssertWarns(Sum, Sum.KernelFor("a"), "No kernel moves b,");

    [Fact]
    public void A_simplex_on_its_natural_scale_is_pointed_to_its_block()
    {
        Transition<Vec<double>>[] walks = [Kernel.VectorRandomWalk(), Kernel.Slice().EachSite()];
        Assert.All(walks, walk => AssertWarns(Shares, walk.Within(Shares.Vector("p")).Then(Shares.KernelFor("top", "x", "n")), "cannot move p[", "Block(\"p\")"));
    }

    [Fact]
    public void A_kernel_that_accepts_nothing_is_named_with_its_parameter() =>
        AssertWarns(Sum, Kernel.RandomWalk(1e9).Within(Sum.Scalar("b")).Then(Sum.KernelFor("a")), "Within(b) > RandomWalk", "cannot move b: it accepts nothing");

    [Fact]
    public void A_gradient_kernel_on_a_jump_is_named_with_that_cause()
    {
        Model model = Model.Define(m =>
            m.Observe(Dist.Normal(Expr.Where(Vec.Init(40, i => (double)i) < m.Sample("t", Dist.Uniform(0, 40)), 0, 1), 0.01), Vec.Init(40, i => i % 2.0)));
        AssertWarns(model, Kernel.Nuts().Within(model.Block()), "the density jumps along t");
    }

    private static void AssertStops(Model model, Transition<ModelPoint> kernel, params string[] words)
    {
        string message = Assert.Throws<SamplingException>(() => model.Sample(kernel, Short)).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }

    private static void AssertWarns(Model model, Transition<ModelPoint> kernel, params string[] words)
    {
        IReadOnlyList<string> warnings = model.Sample(kernel, Short).Summary().Warnings;
        Assert.Single(warnings, warning => words.All(warning.Contains));
        Assert.DoesNotContain(warnings, warning => warning.Contains("stuck", StringComparison.Ordinal));
    }
}
