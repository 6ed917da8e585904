namespace Mcmc.Tests;

public class DiagnosticsTests
{
    private readonly Rng _rng = new(21);

    [Theory]
    [InlineData(2)]
    [InlineData(129)]
    [InlineData(256)]
    [InlineData(1001)]
    public void Autocorrelation_follows_its_definition_by_either_method(int length)
    {
        double level = 0;
        double[] chain = [.. Vec.Init(length, _ => level = 0.9 * level + _rng.Normal(5, 1))];
        double mean = chain.Average();
        double[] sums = [.. Vec.Init(length, lag => Enumerable.Range(lag, length - lag).Sum(i => (chain[i] - mean) * (chain[i - lag] - mean)))];
        Assert.All(new[] { 0, 20, int.MaxValue }, maxLag => Assert.Equal(
            sums.Where((_, lag) => lag <= maxLag).Select(sum => sum / sums[0]), Diagnostics.Autocorrelation(chain, maxLag), (a, b) => Math.Abs(a - b) < 1e-12));
    }

    [Fact]
    public void Autocorrelation_of_nothing_is_empty_and_of_a_constant_is_undefined()
    {
        Assert.Empty(Diagnostics.Autocorrelation([], 5));
        Assert.Equal([double.NaN, double.NaN], Diagnostics.Autocorrelation([0.1, 0.1, 0.1], 1));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1e9, 1)]
    [InlineData(0, 1e-322)]
    public void The_sort_agrees_with_the_standard_one(double centre, double sd)
    {
        double[] draws = [.. Vec.Init(3000, _ => _rng.Normal(centre, sd)), 0.0, -0.0, double.PositiveInfinity, double.NegativeInfinity, double.MinValue];
        SortedDraws sorted = SortedDraws.Of(draws);
        Assert.Equal(draws.Order(), sorted.Values);
        Assert.Equal(sorted.Values, sorted.Positions.Select(position => draws[position]));
        Assert.Equal(Enumerable.Range(0, draws.Length), sorted.Positions.Order());
    }

    [Fact]
    public void Quantiles_interpolate_over_all_chains()
    {
        double[][] chains = [[4, 1], [], [double.NaN, 2, 10]];
        Assert.Equal([1, 1.75, 3, 10], new[] { 0, 0.25, 0.5, 1 }.Select(p => Diagnostics.Quantile(chains, p)));
        Assert.Throws<ArgumentOutOfRangeException>("probability", () => Diagnostics.Quantile(chains, 5));
        Assert.Throws<ArgumentException>("chains", () => Diagnostics.RHat([[1], null!]));
    }

    [Fact]
    public void Ties_leave_RHat_near_one()
    {
        // For independent draws R-hat squared is 1 + (F - 1) / 48, and this F on (15, 752) degrees is below 3.5 but for a chance of 1e-5.
        double[][] chains = [.. Vec.Init(8, _ => Vec.Init(96, _ => _rng.Bernoulli(0.1) ? 1.0 : 0).ToArray())];
        Assert.InRange(Diagnostics.RHat(chains), Math.Sqrt(47.0 / 48), Math.Sqrt(1 + 2.5 / 48));
        Assert.True(double.IsFinite(Diagnostics.EssTail(chains)));
    }

    [Fact]
    public void Unequal_chains_are_cut_to_a_common_length_and_stubs_are_left_out()
    {
        double[][] chains = [.. new[] { 400, 301, 3, 0 }.Select(length => Vec.Init(length, _ => _rng.Normal()).ToArray())];
        double[][] common = [chains[0][..301], chains[1]];
        Assert.Equal(Diagnostics.EssBulk(common), Diagnostics.EssBulk(chains));
        Assert.Equal(Diagnostics.EssMean(common), Diagnostics.EssMean(chains), 1e-9);
    }
}
