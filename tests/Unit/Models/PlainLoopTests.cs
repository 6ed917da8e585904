using Mcmc.Tests.Primitives;
using static Mcmc.Expr;

namespace Mcmc.Tests;

/// <summary>A user's loop of like terms becomes a small graph, with the value that the terms have one by one.</summary>
public class PlainLoopTests
{
    // Term i, from six numbers. The data include 0 and 1, for which a node is simplified away.
    private static readonly Dictionary<string, Func<Expr, int, Expr>> Terms = new()
    {
        ["regression"] = (p, i) => Dist.Normal(p[0] + p[1] * Datum(i), p[2]).LogDensity(Datum(i + 3)),
        ["groups"] = (p, i) => Dist.Poisson(Exp(p[i % 5] - Datum(i))).LogDensity(i % 3),
        ["rows of data"] = (p, i) => Dist.BernoulliLogit(Dot(Vec.Init(6, k => Datum(i + k * k)), p)).LogDensity(i % 2),
        ["mixture"] = (p, i) => Dist.Mixture(p[0], Dist.Normal(p[1], 1), Dist.StudentT(4, p[2], p[3])).LogDensity(Datum(i)),
        ["two kinds"] = (p, i) => i % 3 == 0 ? -Square(p[0] - Datum(i)) : Sin(p[1] * Datum(i)) / p[2],
        ["branches"] = (p, i) => Where(p[0] > Datum(i) + 2, Sqrt(-p[1]), Pow(p[2], Datum(i))),
        ["picks"] = (p, i) => p[Floor(p[i % 2] + i % 6)] * Datum(i),
        ["all the same"] = (p, _) => Log(p[0]),
    };

    public static TheoryData<string> Names => [.. Terms.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Like_terms_keep_their_values_and_gradient(string name) => OperationTests.ForEach([70, 300], (n, rng) =>
    {
        Expr[] Each(Expr p) => [.. Enumerable.Range(0, n).Select(i => Terms[name](p, i))];
        double[] Plain(double[] p) => Array.ConvertAll(Each(p), term => term.Values[0]);
        OperationTests.Check(6, p => Concat(Each(p)), Plain, rng);
        OperationTests.Check(6, p => 3 * Each(p).Aggregate((sum, term) => sum - term) - 1, p => [3 * Plain(p).Aggregate((sum, term) => sum - term) - 1], rng);
        OperationTests.Check(6, p => Each(p).Aggregate((sum, term) => term - sum), p => [Plain(p).Aggregate((sum, term) => term - sum)], rng);
    });

    [Theory]
    [MemberData(nameof(Names))]
    public void Their_graph_does_not_grow_with_their_number(string name)
    {
        int Nodes(int n)
        {
            Expr p = Input(Shape.Vector(6));
            return Graph.Order([Rolling.Sum(Enumerable.Range(0, n).Aggregate(Zero, (sum, i) => sum + Terms[name](p, i)))]).Count;
        }

        Assert.InRange(Nodes(3000), 1, 1000);
    }

    [Fact]
    public void A_recursion_that_is_written_out_keeps_its_value() => OperationTests.ForEach([200], (n, rng) => OperationTests.Check(
        n,
        x => Enumerable.Range(0, n).Aggregate((H: One, Sum: Zero), (so, i) => (Tanh(so.H) * x[i] + 1, so.Sum + so.H)).Sum,
        x => [x.Aggregate((H: 1.0, Sum: 0.0), (so, v) => (Math.Tanh(so.H) * v + 1, so.Sum + so.H)).Sum],
        rng));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Observations_one_by_one_are_compiled_as_one_and_keep_their_names(bool isTruncated)
    {
        Dist Normal(Expr mean, Expr sd) => isTruncated ? Dist.Normal(mean, sd).Truncated(-2) : Dist.Normal(mean, sd);
        double[] x = [.. Vec.Init(500, Datum)], y = [.. Vec.Init(500, i => Datum(i * i))];
        Model Define(Action<ModelBuilder, Expr, Expr> observe) =>
            Model.Define(m => observe(m, m.Sample("b", Dist.Normal(0, 1)), m.Sample("sd", Dist.Gamma(2, 1))));
        Model whole = Define((m, b, sd) => m.Observe(Normal(b * x, sd), y));
        Model looped = Define((m, b, sd) => Array.ForEach([.. Enumerable.Range(0, 500)], i => m.Observe($"y{i}", Normal(b * x[i], sd), y[i])));
        (ModelPoint ofWhole, ModelPoint point) = (whole.DrawPrior(new Rng(1)), looped.DrawPrior(new Rng(1)));
        Slopes.AssertNear(whole.LogDensity(ofWhole), looped.LogDensity(point));
        Slopes.AssertNear(whole.PointwiseLogLikelihood(ofWhole), looped.PointwiseLogLikelihood(point));
        Blocks.AssertGradient(looped, looped.Block(), point, new Rng(2));
        Assert.True(double.IsFinite(looped.Simulate(point, new Rng(3)).Scalar("y499")));
        Assert.InRange(looped.Density.Whole.RoutineFor(TermSet.Posterior, withGradient: false).Instructions.Length, 1, 200);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Factors_one_by_one_are_compiled_as_one(string name)
    {
        Model model = Model.Define(m =>
        {
            Expr p = m.Sample("p", Dist.Uniform(0.1, 0.9), 6);
            Array.ForEach([.. Enumerable.Range(0, 1000)], i => m.Factor(Terms[name](p, i)));
        });
        ModelPoint point = model.DrawPrior(new Rng(1));
        Slopes.AssertNear(Enumerable.Range(0, 1000).Sum(i => Terms[name](point.Vector("p"), i).Values[0]), model.LogLikelihood(point));
        Blocks.AssertGradient(model, model.Block(), point, new Rng(2));
        Assert.InRange(model.Density.Whole.RoutineFor(TermSet.Posterior, withGradient: false).Instructions.Length, 1, 600);
    }

    [Fact]
    public void NaN_in_a_long_sum_is_refused_with_no_index_of_our_own() => Blocks.Refused(
        m =>
        {
            Expr a = m.Sample("a", Dist.Normal(0, 1));
            m.Factor(Enumerable.Range(0, 100).Aggregate(Zero, (sum, i) => sum + Dist.Normal(a * (i == 70 ? double.NaN : i), 1).LogDensity(1)));
        },
        "factor 0",
        "uses data with NaN.");

    private static double Datum(int i) => i % 7 == 0 ? i % 2 : Math.Sin(i);
}
