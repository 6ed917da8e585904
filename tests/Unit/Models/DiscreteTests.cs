namespace Mcmc.Tests;

public class DiscreteTests
{
    private static readonly double[] Y = [-0.5, 0.4, 1.8], Means = [-1, 0.5, 2];

    // Each has three sites that take the values 0 to 2, or nearly always do.
    private static readonly Dictionary<string, (bool AllAtOnce, Action<ModelBuilder, Expr> Observe)> Likelihoods = new()
    {
        ["labels"] = (true, (m, z) => m.Observe(Dist.Normal(((Expr)Means)[z], 1), Y)),
        ["repeated visits"] = (true, (m, z) => m.Observe(Dist.Poisson(1 + z[[0, 0, 2, 2, 1]]), new[] { 0, 1, 4, 2, 3 })),
        ["a loop"] = (true, (m, z) => Array.ForEach([0, 2], i => m.Observe(Dist.Normal(z[i], 1), Y[i]))),
        ["a summed factor"] = (true, (m, z) => m.Factor(Expr.Dot(z, Y))),
        ["rows"] = (true, (m, z) => m.Observe(Dist.MultivariateNormal(((Expr)Mat.Init(3, 2, (i, j) => i - j))[z], Mat.Init(2, 2, (i, j) => i == j ? 1 : 0.4)), Mat.Init(3, 2, (i, _) => Y[i]))),
        ["a bound"] = (true, (m, z) => m.Observe(Dist.Binomial(z, 0.4), new[] { 2, 1, 0 })),
        ["neighbours"] = (false, (m, z) => m.Factor(Expr.Equal(z[1..], z[..^1]))),
        ["a total"] = (false, (m, z) => m.Observe(Dist.Normal(Expr.Sum(z), 1), 5)),
    };

    public static TheoryData<string> Names => [.. Likelihoods.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Sweeps_agree_with_enumeration(string name)
    {
        Model model = Model.Define(m => Likelihoods[name].Observe(m, m.Sample("z", Dist.Categorical(new double[] { 1, 2, 3 }), 3)));
        Assert.Equal(Likelihoods[name].AllAtOnce, model.KernelFor().Name == "Gibbs(z, all sites at once)");
        ModelPoint[] points = [.. Enumerable.Range(0, 27).Select(k => model.Layout.PointAt([k % 3, k / 3 % 3, k / 9]))];
        Trace<ModelPoint> trace = model.Sample(new RunOptions { Warmup = 10, Threads = 1 });
        Func<Vec<double>, double>[] statistics = [z => z[0] + z[1], z => z[1], z => z[2], z => z[0] * z[1]];
        foreach (Func<Vec<double>, double> statistic in statistics)
        {
            double expected = points.Sum(x => statistic(x.Vector("z")) * Math.Exp(model.LogDensity(x))) / points.Sum(x => Math.Exp(model.LogDensity(x)));
            Chains.AssertMean(expected, trace, x => statistic(x.Vector("z")), name, comparisons: 32);
        }
    }

    [Theory]
    [InlineData("chain")]
    [InlineData("ring")]
    [InlineData("loop")]
    [InlineData("triples")]
    public void Sites_with_few_ties_are_swept_in_groups(string name)
    {
        const int Sites = 6;
        double[] y = [-0.5, 0.4, 1.8, 0.1, 1.2, -1];
        Expr moves = new double[,] { { 0.8, 0.2 }, { 0.4, 0.6 } };
        Model model = Model.Define(m =>
        {
            Expr z = m.Sample("z", Dist.Bernoulli(0.4), Sites);
            m.Observe(Dist.Normal(z, 1), y);
            m.Factor(name switch
            {
                "chain" => Dist.Categorical(moves[z[..^1]]).LogDensity(z[1..]),
                "ring" => 1.5 * Expr.Sum(Expr.Equal(z, Expr.Concat(z[1..], z[0]))) - Expr.Mean(z),
                "loop" => Enumerable.Range(1, Sites - 1).Aggregate((Expr)0, (sum, i) => sum - i / 2.0 * z[i] * z[i - 1]),
                _ => Expr.Cos(Expr.Dot(z.Reshape(2, 3), Means)),
            });
        });
        Assert.Equal("Gibbs(z, untied sites at once)", model.KernelFor().Name);
        ModelPoint[] points = [.. Enumerable.Range(0, 1 << Sites).Select(k => model.Layout.PointAt(Vec.Init(Sites, i => (double)(k >> i & 1)).Span))];
        Trace<ModelPoint> trace = model.Sample(new RunOptions { Warmup = 10, Draws = 3000, Threads = 1 });
        for (int i = 0; i < Sites; i++)
        {
            double Agrees(ModelPoint x) => x.Vector("z")[i] == x.Vector("z")[(i + 1) % Sites] ? 1 : 0;
            double expected = points.Sum(x => Agrees(x) * Math.Exp(model.LogDensity(x))) / points.Sum(x => Math.Exp(model.LogDensity(x)));
            Chains.AssertMean(expected, trace, Agrees, name, comparisons: 4 * Sites);
        }
    }

    [Fact]
    public void Labels_that_choose_the_weights_of_other_labels_are_not_tied() => Assert.Equal("Gibbs(truth, all sites at once)", Model.Define(m =>
        m.Sample("rating", Dist.Categorical(m.Sample("confusion", Dist.Dirichlet(new double[] { 1, 1 }), 2)[m.Sample("truth", Dist.Bernoulli(0.5), 40)]))).KernelFor("truth").Name);

    [Fact]
    public void Counts_without_a_bound_have_Metropolis_steps()
    {
        // Those that were missed are Poisson with mean 6 (1 - 0.5), whatever was seen.
        Model model = Model.Define(m =>
        {
            m.Observe(Dist.Binomial(m.Sample("many", Dist.Poisson(6), 2), 0.5), new[] { 1, 25 });
            m.Observe(Dist.Binomial(m.Sample("one", Dist.Poisson(6)), 0.5), 4);
        });
        Trace<ModelPoint> trace = model.Sample(new RunOptions { Warmup = 200, Draws = 2000, Threads = 1 });
        Assert.All([("many[0]", 4), ("many[1]", 28), ("one", 7)], column => Chains.AssertMean(column.Item2, trace.Column(column.Item1), comparisons: 3));
    }

    [Fact]
    public void A_sweep_of_labels_evaluates_each_site_once_for_each_value()
    {
        const int Sites = 5000;
        int calls = 0;
        Model model = Model.Define(m =>
            m.Observe(Dist.Bernoulli(0.5 * Expr.Map(m.Sample("z", Dist.Bernoulli(0.5), Sites), z => z + 0 * calls++, _ => 1)), Vec.Init(Sites, i => i % 2.0)));
        ModelPoint start = model.FindStart(new Rng(1));
        calls = 0;
        Sampler.Run(model, model.KernelFor(), start, new RunOptions { Chains = 1, Warmup = 0, Draws = 10 });
        Assert.Equal((1 + 2 * 10) * Sites, calls);
    }
}
