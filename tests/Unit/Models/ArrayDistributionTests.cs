namespace Mcmc.Tests;

/// <summary>Distributions with a value or a row for each element, in models. The edge sweep takes them one value at a time.</summary>
public class ArrayDistributionTests
{
    private static readonly Vec<double> X = [-1.2, 0.3, 0.8, 2, -0.4];
    private static readonly Mat Rows = Mat.Init(5, 3, (i, j) => Math.Sin(i + 3 * j) + 2 * j);
    private static readonly Mat Scale = new double[,] { { 2, 0.5, 0.1 }, { 0.5, 1, -0.3 }, { 0.1, -0.3, 1.5 } };
    private static readonly int[] From = [0, 1, 2, 2, 4], To = [1, 2, 0, 3, 5];

    // Each is made from a parameter, a number for each element, and a row for each element. Or from the number and the row of one.
    private static readonly Dictionary<string, Func<Expr, Expr, Expr, Dist>> Likelihoods = new()
    {
        ["OrderedLogistic"] = (a, x, _) => Dist.OrderedLogistic(a * x, Expr.Concat(-a, 0, a)),
        ["OrderedLogistic by rows"] = (a, x, row) => Dist.OrderedLogistic(x, a * (row - 2)),
        ["OrderedProbit"] = (a, x, _) => Dist.OrderedProbit(a * x, Expr.Concat(-a, 0, a)),
        ["OrderedProbit by rows"] = (a, x, row) => Dist.OrderedProbit(x, a * (row - 2)),
        ["NegativeBinomialMean"] = (a, x, _) => Dist.NegativeBinomialMean(Expr.Exp(a + x), a),
        ["BetaBinomial"] = (a, x, _) => Dist.BetaBinomial(9, Expr.Exp(a * x), a),
        ["Geometric"] = (a, x, _) => Dist.Geometric(Expr.Sigmoid(a * x)),
        ["ZeroInflated"] = (a, x, _) => Dist.ZeroInflated(Expr.Sigmoid(a * x), Dist.PoissonLog(a + x)),
        ["Hurdle"] = (a, x, _) => Dist.Hurdle(Expr.Sigmoid(a * x), Dist.NegativeBinomialMean(Expr.Exp(x), a)),
        ["Hurdle of amounts"] = (a, x, _) => Dist.Hurdle(Expr.Sigmoid(a * x), Dist.Gamma(a, Expr.Exp(x))),
        ["SkewNormal"] = (a, x, _) => Dist.SkewNormal(x, a, a * x),
        ["VonMises"] = (a, x, _) => Dist.VonMises(a * x, a),
        ["Gumbel"] = (a, x, _) => Dist.Gumbel(a * x, a),
        ["Pareto"] = (a, x, _) => Dist.Pareto(a, Expr.Exp(a + x)),
        ["Multinomial"] = (a, x, row) => Dist.Multinomial(Expr.Floor(9 + x), Expr.Exp(a * row / 4)),
        ["Multinomial, large"] = (a, _, row) => Dist.Multinomial(2e6, Expr.Exp(a * row / 4)),
        ["DirichletMultinomial"] = (a, x, row) => Dist.DirichletMultinomial(Expr.Floor(9 + x), a * (row + 2)),
        ["DirichletMultinomial, large"] = (a, _, row) => Dist.DirichletMultinomial(2e6, a * (row + 2)),
        ["MultivariateStudentT"] = (a, _, row) => Dist.MultivariateStudentT(a, a * row, a * Scale),
    };

    public static TheoryData<string> Names => [.. Likelihoods.Keys];

    /// <summary>The score of data drawn from the likelihood has the mean 0, unless the draws and the density differ or a constant is lost.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void Arrays_are_their_elements_and_predictions_follow_the_density(string name)
    {
        Func<Expr, Expr, Expr, Dist> make = Likelihoods[name];
        var rng = new Rng(1);
        Expr y = Draw(make(1.7, X, Rows), rng);
        Model model = Model.Define(m => m.Observe(make(m.Sample("a", Dist.Flat()), X, Rows), y));
        ModelPoint point = model.Layout.PointAt([1.7]);
        double[] alone = [.. Enumerable.Range(0, X.Length).Select(i => make(1.7, X[i], ((Expr)Rows)[i]).LogDensity(y[i]).Values[0])];
        Primitives.Slopes.AssertNear(alone, model.PointwiseLogLikelihood(point), 1e-9);
        var logLikelihood = ExprFunction.Of(1 + y.Size, at => Expr.Sum(make(at[0], X, Rows).LogDensity(at.View(1, y.Shape))));
        double At(double a, ReadOnlySpan<double> data) => logLikelihood.Evaluate([a, .. data])[0];
        double[] slope = new double[1];
        Blocks.Conditional(model, model.Block(), point).LogDensity([1.7], slope);
        Assert.Equal((At(1.7001, y.Values) - At(1.6999, y.Values)) / 0.0002, slope[0], 1e-4 * (1 + Math.Abs(slope[0])));

        // A Pareto's support moves with the parameter, so its score has another mean.
        double Score(ModelPoint data) => (At(1.70001, data.Numbers) - At(1.69999, data.Numbers)) / 0.00002;
        if (name != "Pareto")
        {
            MonteCarlo.AssertMean(0, Vec.Init(2000, _ => Score(model.Simulate(point, rng))), name, Likelihoods.Count);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_gap_is_left_out_of_the_likelihood_and_predicted(string name)
    {
        Func<Expr, Expr, Expr, Dist> make = Likelihoods[name];
        var rng = new Rng(2);
        Dist truth = make(1.7, X, Rows);
        Expr y = Draw(truth, rng), isFirst = Vec.Init(X.Length, i => i == 0 ? 1.0 : 0);
        Expr gapped = Expr.Where(y.Rank == 2 ? isFirst.Reshape(X.Length, 1) : isFirst, double.NaN, y);
        Model model = Model.Define(m => m.ObserveWithGaps("y", make(m.Sample("a", Dist.Flat()), X, Rows), gapped));
        ModelPoint point = model.Layout.PointAt([1.7]);
        Assert.Equal(Expr.Sum(truth.LogDensity(y)[1..]).Values[0], model.LogLikelihood(point), 1e-7);
        Assert.All(model.Simulate(point, rng).Numbers, value => Assert.True(double.IsFinite(value)));
    }

    [Fact]
    public void Effects_that_sum_to_zero_carry_the_labels_of_their_groups()
    {
        var site = Groups.Of(["north", "south", "east", "north"]);
        Model model = Model.Define(m => m.Observe(Dist.Normal(m.Sample("a", Dist.SumToZeroNormal(site.Count, 1), site)[site], 1), X.Slice(0, 4)));
        Assert.Equal(site.Labels.Select(label => $"a[{label}]"), model.Layout.ColumnNames);
    }

    [Fact]
    public void Vectors_that_sum_to_zero_have_their_variances_in_draws_and_in_chains()
    {
        Model model = Model.Define(m =>
        {
            Expr s = m.Sample("s", Dist.SumToZeroNormal(4, 2), 2), f = m.Sample("f", Dist.IntrinsicAutoregression(7, From, To, 2));

            // The variance of a difference is sd^2 times the resistance between the two nodes.
            Expr values = Expr.Concat(s[0, 0], s[1, 3], f[0] - f[1], f[0] - f[3], f[4], f[6]);
            m.Record("squares", Expr.Square(values) / new[] { 3, 3, 4 * 2 / 3.0, 4 * 5 / 3.0, 1, 4 });
            m.Record("sums", Expr.Concat(Expr.Sum(s[0]), Expr.Sum(s[1]), Expr.Sum(f[..4]), f[4] + f[5]));
        });
        var rng = new Rng(1);
        Vec<ModelPoint> prior = Vec.Init(3000, _ => model.DrawPrior(rng));
        Trace<ModelPoint> trace = model.Sample(new RunOptions { Seed = 1 });
        Assert.Empty(trace.Summary().Warnings);
        Assert.All(prior.Concat(trace.Chains[0]).SelectMany(point => point.Vector("sums")), sum => Assert.Equal(0, sum, 1e-13));
        for (int i = 0; i < 6; i++)
        {
            ColumnSummary row = trace.Summary()[Text.Invariant($"squares[{i}]")];
            MonteCarlo.AssertMean(1, prior.Select(point => point.Vector("squares")[i]), row.Name, 12);
            MonteCarlo.AssertClose(1, row.Mean, row.McseMean, row.Name, 12);
        }

        Vec<double> coordinates = model.Block().Get(prior[0]);
        Primitives.Slopes.AssertNear([.. prior[0].Vector("f")], model.Block().Set(prior[1], coordinates).Vector("f"), 1e-12);
    }

    [Fact]
    public void Misuse_is_refused_by_name()
    {
        double[] weights = [1, 2, 1], falling = [1, 0];
        Blocks.Refused(m => m.Sample("n", Dist.Multinomial(5, weights)), "'n'", "is for data");
        Blocks.Refused(m => m.Sample("n", Dist.Hurdle(0.5, Dist.Gamma(2, 1))), "'n'", "is for data");
        Blocks.Refused(m => m.Observe("y", Dist.Multinomial(5, weights), weights), "'y'", "sum to 5");
        Blocks.Refused(m => m.Observe("y", Dist.OrderedLogistic(0, weights[..2]), 3), "'y'", "at most 2");
        Blocks.Refused(m => m.Observe("y", Dist.OrderedLogistic(0, falling), 1), "cuts", "ascending");
        Blocks.Refused(m => m.Observe("y", Dist.VonMises(0, 1), 4), "'y'", "at most 3.14");
        Blocks.Refused(m => m.Observe("y", Dist.SumToZeroNormal(3, 1), weights), "'y'", "sums to zero");
        Blocks.Refused(m => m.Sample("f", Dist.IntrinsicAutoregression(5, From, To, 1)), "Edge 4", "0 to 4");
        Blocks.Refused(m => m.Sample("t", Dist.MultivariateStudentT(3, 0, m.Sample("s", Dist.Normal(0, 1), 2, 2))), "scale", "symmetric");
    }

    private static Expr Draw(Dist distribution, Rng rng)
    {
        var machine = new Machine(Compiler.Compile([], [], [distribution.Draw(distribution.Shape)]));
        machine.Run(rng);
        return Expr.Constant(machine.Output(0), distribution.Shape);
    }
}
