namespace Mcmc.Tests;

public class FalseWarningTests
{
    [Theory]
    [InlineData(1, 500, 40, 0)]
    [InlineData(4, 250, 30, 0)]
    [InlineData(4, 1000, 15, 0.6)]
    public void Chains_that_agree_are_seldom_warned_about(int chains, int length, int columns, double correlation)
    {
        // At a rate of 5%, more than 10 of 40 has a chance of 3e-6.
        int warned = Enumerable.Range(0, 40).Count(seed => Summary.Of(Columns(new Rng(seed), chains, length, columns, correlation)).Warnings.Count > 0);
        Assert.InRange(warned, 0, 10);
    }

    [Fact]
    public void One_bad_column_is_found_among_many_good_ones()
    {
        var rng = new Rng(1);
        Dictionary<string, double[][]> columns = Columns(rng, 4, 1000, 300, 0);
        columns["x[7]"][2] = Array.ConvertAll(columns["x[7]"][2], x => x + 0.5);
        Assert.Contains("above 1.01 for x[7]", Summary.Of(columns).Warnings[0], StringComparison.Ordinal);

        columns["x[7]"] = Columns(rng, 4, 1000, 1, 0.92)["x[0]"];
        Assert.Contains(Summary.Of(columns).Warnings, warning => warning.StartsWith("Bulk ESS is below 100 a chain for x[7]", StringComparison.Ordinal));
    }

    [Fact]
    public void What_a_model_makes_constant_raises_no_warning()
    {
        double[] y = [-20, 20];
        Model model = Model.Define(m =>
        {
            Expr mu = m.Sample("mu", Dist.Normal(20, 1));
            m.Sample("c", Dist.Lkj(3, 2));
            m.Record("positive", mu > 0);
            m.Observe(Dist.Normal(mu * (2 * m.Sample("z", Dist.Bernoulli(0.5), 2) - 1), 1), y);
            m.Observe("seen", Dist.Bernoulli(m.Sample("present", Dist.Bernoulli(0.5))), 1);
        });
        Trace<ModelPoint> trace = model.Sample(new RunOptions { Seed = 1 });
        Assert.All(["c[1,1]", "positive", "z[0]", "z[1]", "present"], name => Assert.Equal(0, trace.Summary()[name].Sd));
        Assert.Empty(trace.Summary().Warnings);
        Assert.Empty(model.Predict(trace).Summary().Warnings);
    }

    [Fact]
    public void What_a_kernel_leaves_constant_is_warned_of()
    {
        Model model = Model.Define(m =>
        {
            m.Sample("a", Dist.Normal(0, 1));
            m.Sample("b", Dist.Normal(0, 1));
            m.Sample("z", Dist.Bernoulli(0.5));
        });
        Summary summary = Sampler.Run(model, model.KernelFor("a"), model.FindStart(new Rng(1))).Summary();
        Assert.Contains(summary.Warnings, warning => warning.StartsWith("No kernel moves b and z,", StringComparison.Ordinal));
    }

    [Fact]
    public void With_no_model_a_unit_diagonal_and_a_label_among_labels_may_be_constant()
    {
        var rng = new Rng(1);
        double[][] Of(Func<double> draw) => [.. Vec.Init(4, _ => Vec.Init(500, _ => draw()).ToArray())];
        Summary summary = Summary.Of(
        [
            new("c[0,0]", Of(() => 1)), new("c[0,1]", Of(() => 0)), new("c[1,0]", Of(rng.Uniform)),
            new("z[0]", Of(() => 2)), new("z[1]", Of(() => rng.Integer(3))),
            new("b[0]", Of(() => 0)), new("b[1]", Of(rng.Normal)),
        ]);
        Assert.StartsWith("Every draw of b[0] is", Assert.Single(summary.Warnings), StringComparison.Ordinal);
    }

    /// <summary>Stationary autoregressions.</summary>
    private static Dictionary<string, double[][]> Columns(Rng rng, int chains, int length, int count, double correlation)
    {
        double[] Chain()
        {
            double x = rng.Normal();
            return [.. Vec.Init(length, _ => x = correlation * x + Math.Sqrt(1 - correlation * correlation) * rng.Normal())];
        }

        return Enumerable.Range(0, count).ToDictionary(i => Text.Invariant($"x[{i}]"), _ => Vec.Init(chains, _ => Chain()).ToArray());
    }
}
