using System.Globalization;

namespace Mcmc.Tests;

public class SummaryTests
{
    private readonly Rng _rng = new(22);

    [Fact]
    public void Good_draws_give_an_aligned_table_and_no_warning_in_any_culture()
    {
        Summary summary = Summary.Of([new("a", Chains()), new("longer[0]", Chains(() => _rng.Normal(1000000.5, 0.01)))]);
        Assert.Empty(summary.Warnings);
        Assert.Equal(["a", "longer[0]"], summary.Select(row => row.Name));
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = commas;
        string[] lines = summary.ToString().Split(Environment.NewLine);
        CultureInfo.CurrentCulture = before;
        Assert.Equal(3, lines.Length);
        Assert.Single(lines.Select(line => line.Length).Distinct());
        Assert.Contains("1000000.51", lines[2], StringComparison.Ordinal);
    }

    [Fact]
    public void An_unknown_name_is_answered_with_the_nearest_ones()
    {
        Summary summary = Summary.Of([.. Enumerable.Range(0, 50).Select(i => Text.Invariant($"z[{i}]")), "Beta"], _ => [[1, 2]], []);
        Assert.Contains("no column 'beta'. It has 'Beta', ", Assert.Throws<KeyNotFoundException>(() => summary["beta"]).Message, StringComparison.Ordinal);
        Assert.Throws<ArgumentException>("columns", () => Summary.Of([new("a", [[1]]), new("a", [[2]])]));
    }

    [Fact]
    public void Four_hundred_bad_columns_give_a_few_lines_after_the_given_ones()
    {
        double level = 0;
        Summary summary = Summary.Of(Vec.Init(400, i => Text.Invariant($"x[{i}]")), _ => Chains(() => level += _rng.Normal(), 100), ["Given."]);
        Assert.Equal("Given.", summary.Warnings[0]);
        Assert.Equal(4, summary.Warnings.Count);
        Assert.Contains($"above 1.01 for {summary.MaxBy(row => row.RHat)!.Name}, ", summary.Warnings[1], StringComparison.Ordinal);
        Assert.Contains("and 396 more", summary.Warnings[1], StringComparison.Ordinal);
        Assert.EndsWith(summary.Warnings[^1], summary.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void A_constant_has_no_ESS_and_a_warning(double value)
    {
        ColumnSummary row = Warned("Every draw of x is the same", Chains(() => value, 500));
        Assert.Equal([value, 0, value, double.NaN, double.NaN, double.NaN], [row.Mean, row.Sd, row.Q95, row.EssBulk, row.EssTail, row.RHat]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.7)]
    [InlineData(9)]
    public void One_stuck_chain_among_four_gives_no_large_ESS(double at)
    {
        double[][] chains = Chains();
        Array.Fill(chains[2], at);
        ColumnSummary row = Warned("Chain 2 is stuck", chains);
        Assert.All([row.EssBulk, row.EssTail, Diagnostics.EssMean(chains)], ess => Assert.InRange(ess, 0, 4));
    }

    [Fact]
    public void Chains_stuck_at_different_starts_disagree_without_limit() =>
        Assert.Equal(double.PositiveInfinity, Warned("Chains 0 and 1 are stuck", [new double[100], [.. Enumerable.Repeat(0.3, 100)]]).RHat);

    [Fact]
    public void A_chain_that_saw_no_rare_event_is_not_stuck()
    {
        double[][] chains = Chains(() => 0);
        chains[0][17] = chains[1][600] = chains[1][700] = 1;
        Assert.Empty(Summary.Of([new("x", chains)]).Warnings);
    }

    [Fact]
    public void A_cancelled_run_is_summarised_as_far_as_it_goes()
    {
        Assert.True(double.IsNaN(Warned("no draws", []).Mean));
        Assert.True(double.IsNaN(Warned("no draws", [[], []]).Median));
        Assert.Equal(5, Warned("too few draws", [[5], []]).Mean);
        double[][] chains = Chains();
        (chains[1], chains[2], chains[3]) = (chains[1][..640], [100], []);
        Assert.Equal(chains.SelectMany(chain => chain).Average(), Warned("from 0 to 1000 draws", chains).Mean, 1e-12);
        Assert.Empty(Summary.Of([]));
    }

    [Fact]
    public void No_short_run_of_awkward_values_throws()
    {
        double[] awkward = [0, 1, -1e308, 1e308, double.Epsilon, double.NaN, double.PositiveInfinity, double.NegativeInfinity];
        for (int i = 0; i < 2000; i++)
        {
            double[] pool = _rng.AsRandom().GetItems(awkward, 3);
            Summary summary = Summary.Of([new("x", [.. Vec.Init(_rng.Integer(4), _ => _rng.AsRandom().GetItems(pool, _rng.Integer(20)))])]);
            Assert.Contains("Warning: ", summary.ToString(), StringComparison.Ordinal);
        }
    }

    [Fact]
    public void An_infinity_spoils_the_moments_but_not_the_ranks()
    {
        double[][] chains = Chains();
        chains[1][5] = 100;
        ColumnSummary finite = Summary.Of([new("x", chains)])[0];
        chains[1][5] = double.PositiveInfinity;
        ColumnSummary row = Warned("infinite", chains);
        Assert.Equal([double.PositiveInfinity, double.NaN, finite.Q95, finite.EssBulk, finite.RHat], [row.Mean, row.Sd, row.Q95, row.EssBulk, row.RHat]);
    }

    [Theory]
    [InlineData(-1000)]
    [InlineData(1021)]
    public void Magnitude_changes_nothing_but_the_unit(int exponent)
    {
        double[][] chains = Chains(() => _rng.Normal(1, 1));
        double unit = Math.ScaleB(1, exponent);
        Summary summary = Summary.Of([new("x", chains), new("scaled", [.. chains.Select(chain => chain.Select(x => x * unit).ToArray())])]);
        Assert.Equal(Figures(summary[0], 1), Figures(summary[1], unit));
        Assert.DoesNotContain(double.NaN, Figures(summary[1], unit));
    }

    [Fact]
    public void A_column_that_comes_and_goes_is_summarised_where_it_is_present()
    {
        double[][] chains = Chains(() => _rng.Bernoulli(0.3) ? _rng.Normal() : double.NaN, 4000);
        double[][] present = [.. chains.Select(chain => Array.FindAll(chain, double.IsFinite))];
        Summary summary = Summary.Of([new("x", chains)]);
        Assert.Equal(Figures(Summary.Of([new("x", present)])[0], 1), Figures(summary[0], 1));
        Assert.Equal(present.Sum(chain => chain.Length) / 16000.0, summary[0].SharePresent);
        Assert.Contains("present", summary.ToString(), StringComparison.Ordinal);
        Assert.Empty(summary.Warnings);

        Array.Fill(chains[3], double.NaN);
        Warned("disagree on how often", chains);
        Assert.Equal(0, Warned("No draw has a value", Chains(() => double.NaN)).SharePresent);
    }

    private static double[] Figures(ColumnSummary row, double unit) =>
        [row.Mean / unit, row.Sd / unit, row.Q05 / unit, row.McseMean / unit, row.McseSd / unit, row.EssBulk, row.EssTail, row.RHat];

    private static ColumnSummary Warned(string words, double[][] chains)
    {
        Summary summary = Summary.Of([new("x", chains)]);
        Assert.Contains(summary.Warnings, warning => warning.Contains(words, StringComparison.Ordinal));
        return summary[0];
    }

    private double[][] Chains(Func<double>? draw = null, int length = 1000) =>
        [.. Vec.Init(4, _ => Vec.Init(length, _ => draw?.Invoke() ?? _rng.Normal()).ToArray())];
}
