using static Mcmc.Tests.Fixtures;

namespace Mcmc.Tests;

public class SliceAndGibbsTests
{
    [Theory]
    [InlineData(SliceExpansion.SteppingOut, null)]
    [InlineData(SliceExpansion.SteppingOut, 0.05)]
    [InlineData(SliceExpansion.Doubling, null)]
    [InlineData(SliceExpansion.Doubling, 0.3)]
    public void Slice_weighs_unequal_modes_rightly(SliceExpansion expansion, double? width)
    {
        Target<double> twoModes = Target.Of((double x) => Math.Log(0.7 * Math.Exp(-x * x / 2) + 0.3 * 5 * Math.Exp(-25 * (x - 3) * (x - 3) / 2)));
        Chains.AssertMean(0.9, Sampler.Run(twoModes, Kernel.Slice(width, expansion), 0.0, Draws(30_000)), x => x);
    }

    [Theory]
    [InlineData(SliceExpansion.SteppingOut, "flat", "wider than the limit")]
    [InlineData(SliceExpansion.Doubling, "flat", "wider than the limit")]
    [InlineData(SliceExpansion.SteppingOut, "spike at 0", "shrank to a point")]
    [InlineData(SliceExpansion.Doubling, "spike at 1", "shrank to a point")]
    public void An_endless_slice_takes_bounded_work_and_is_reported(SliceExpansion expansion, string shape, string report)
    {
        double start = shape == "spike at 1" ? 1 : 0;
        Trace<double> trace = Sampler.Run(
            Target.Of((double x) => shape == "flat" || x == start ? 0 : double.NegativeInfinity), Kernel.Slice(expansion: expansion), start, Draws(100));
        Assert.InRange(trace.Report.Statistics["evaluations"].Mean, 1, 700);
        Assert.All(trace.Last, x => Assert.True(double.IsFinite(x)));
        Assert.Contains(trace.Summary().Warnings, warning => warning.Contains(report, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e6)]
    public void Slice_tunes_its_width(double sd) =>
        Assert.InRange(Sampler.Run(Target.Of((double x) => -x * x / (2 * sd * sd)), Kernel.Slice(), 0.0, Draws(1000)).Report.Statistics["evaluations"].Mean, 3, 6);

    [Fact]
    public void A_Gibbs_coordinate_has_lag_one_autocorrelation_r_squared()
    {
        Trace<Pair> trace = Sampler.Run(Correlated(0.8), DrawA(0.8).Then(DrawB(0.8)), default(Pair), Draws(30_000));
        Chains.AssertMean(0.64, [.. trace.Column("A").Select(a => a.Zip(a.Skip(1), (x, y) => x * y).ToArray())]);
    }

    [Fact]
    public void A_block_is_drawn_at_once()
    {
        Transition<Pair> block = Kernel.Gibbs(A.Zip(B), (_, rng) =>
        {
            double a = rng.Normal();
            return (a, rng.Normal(0.8 * a, 0.6));
        });
        MonteCarlo.AssertMean(0.8, Sampler.Run(Correlated(0.8), block, default(Pair), Draws(10_000)).Chains[0].Select(s => s.A * s.B));
    }

    [Theory]
    [InlineData("enumerate", Scan.Fixed)]
    [InlineData("enumerate", Scan.Random)]
    [InlineData("draw", Scan.Fixed)]
    [InlineData("draw", Scan.Random)]
    public void Sweeps_of_a_small_Potts_model_give_its_mean_energy(string kind, Scan scan)
    {
        static int Unlike(Vec<int> x, int i, int colour) =>
            (i % 3 > 0 && x[i - 1] != colour ? 1 : 0) + (i % 3 < 2 && x[i + 1] != colour ? 1 : 0) + (i >= 3 && x[i - 3] != colour ? 1 : 0) + (i < 6 && x[i + 3] != colour ? 1 : 0);
        static double Pairs(Vec<int> x) => x.Select((colour, i) => Unlike(x, i, colour)).Sum() / 2.0;
        Transition<Vec<int>> sweep = kind == "enumerate"
            ? Kernel.Enumerate(0, 1, 2).EachSite((x, i, colour) => -0.8 * Unlike(x, i, colour), scan)
            : Kernel.GibbsEachSite(Lens.Identity<Vec<int>>(), (x, i, rng) => rng.CategoricalLog([-0.8 * Unlike(x, i, 0), -0.8 * Unlike(x, i, 1), -0.8 * Unlike(x, i, 2)]), scan);
        Chains.AssertMean(5.34673, Sampler.Run(Target.Of((Vec<int> x) => -0.8 * Pairs(x)), sweep, Vec.Init(9, _ => 0), Draws(10_000)), Pairs);
    }

    [Fact]
    public void Enumerate_reports_a_state_that_is_not_listed() => Assert.Contains(
        Sampler.Run(Target.Of((int _) => 0), Kernel.Enumerate(0, 1), 5, Draws(10)).Summary().Warnings, warning => warning.Contains("not listed", StringComparison.Ordinal));

    [Fact]
    public void A_Gibbs_draw_outside_the_support_is_reported()
    {
        Transition<Pair> kernel = Kernel.Gibbs(A, (_, _) => -1.0).Then(Kernel.Slice().Within(B));
        Trace<Pair> trace = Sampler.Run(Target.Of((Pair s) => s.A > 0 ? -s.B * s.B : double.NegativeInfinity), kernel, new Pair(1, 0), Draws(10));
        Assert.Contains(trace.Summary().Warnings, warning => warning.StartsWith("Cycle > Within(B) > Slice: 20 steps from an impossible state", StringComparison.Ordinal));
    }
}
