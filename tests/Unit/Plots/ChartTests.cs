using System.Text.Json.Nodes;
using Mcmc.Plots;
using Plotly.NET;
using Plotly.NET.CSharp;

namespace Mcmc.Tests;

public class ChartTests
{
    [Fact]
    public void A_long_trace_is_small_and_keeps_a_single_excursion()
    {
        var draws = new GivenDraws([("x", GivenDraws.Of(2, 100_000, (chain, i) => chain == 1 && i == 54_321 ? 50 : Math.Sin(i)))]);
        JsonNode chart = Json(Plot.Trace(draws, "x"));
        Assert.InRange(Y(chart, 1).Length, 500, 2000);
        Assert.Equal(54_321, X(chart, 1)[Array.IndexOf(Y(chart, 1), 50)]);
        Assert.Contains("lowest and highest of every 100 draws", XTitle(chart));
    }

    [Fact]
    public void Ranks_separate_chains_that_disagree_and_are_flat_for_ties()
    {
        JsonNode apart = Json(Plot.Rank(new GivenDraws([("x", GivenDraws.Of(2, 100, (chain, i) => 100 * chain + i))]), "x"));
        Assert.Equal([.. Enumerable.Repeat(2.0, 10), .. new double[11]], Y(apart, 0), Near);
        JsonNode tied = Json(Plot.Rank(new GivenDraws([("x", GivenDraws.Of(2, 99, (chain, i) => (chain + i) % 3))]), "x"));
        Assert.Equal(Enumerable.Repeat(1.0, 21), Y(tied, 1), Near);
    }

    [Fact]
    public void Densities_follow_the_truth_at_a_bound_and_between_modes()
    {
        // Quantiles in place of random draws, so that only the smoothing is judged.
        static double Normal(double p) => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, p);
        AssertFollows(p => -Math.Log(p), x => Math.Exp(-x), 0.1);
        AssertFollows(p => p < 0.5 ? Normal(2 * p) - 10 : Normal(2 * p - 1) + 10, x => Math.Exp(LogDensities.Normal(Math.Abs(x), 10, 1)) / 2, 0.01);

        static void AssertFollows(Func<double, double> quantile, Func<double, double> truth, double within)
        {
            JsonNode chart = Json(Plot.Density(new GivenDraws([("x", GivenDraws.Of(1, 20_000, (_, i) => quantile((i + 0.5) / 20_000)))]), "x", truth));
            Assert.Equal(X(chart, 0).Select(truth), Y(chart, 1), Near);
            Assert.Equal(Y(chart, 1), Y(chart, 0), (a, b) => Math.Abs(a - b) < within);
        }
    }

    [Fact]
    public void A_histogram_counts_what_it_leaves_out_and_stays_on_the_scale_of_a_density()
    {
        double[] values = [.. Enumerable.Range(0, 999).Select(i => i / 998.0), 1e6, double.NaN, double.PositiveInfinity];
        JsonNode chart = Json(Plot.Histogram(new GivenDraws([("x", [values])]), "x"));
        Assert.Equal(0.999, Y(chart, 0).Sum() * (double)chart["data"]![0]!["width"]!, 1e-9);
        Assert.Contains("1 of 1,000 draws lie further out", XTitle(chart));
        Assert.Contains("2 absent or infinite draws left out", XTitle(chart));
    }

    [Fact]
    public void Whole_numbers_get_a_bar_each()
    {
        JsonNode chart = Json(Plot.Density(new GivenDraws([("k", [[1, 1], [2, 4]])]), "k", k => 1 / k));
        Assert.Equal([[1, 2, 3, 4], [0.5, 0.25, 0, 0.25], [1, 0.5, 1 / 3.0, 0.25]], new[] { X(chart, 0), Y(chart, 0), Y(chart, 1) });
    }

    [Fact]
    public void Running_mean_lag_and_autocorrelation_match_a_small_example()
    {
        var draws = new GivenDraws([("x", [[1, 3, 2, 6]])]);
        Assert.Equal([1, 2, 2, 3], Y(Json(Plot.RunningMean(draws, "x")), 0));
        JsonNode lag = Json(Plot.Lag(draws, "x", 2));
        Assert.Equal([[1, 3], [2, 6]], new[] { X(lag, 0), Y(lag, 0) });
        Assert.Equal([1, -3 / 14.0, 2 / 14.0], Y(Json(Plot.Autocorrelation(draws, "x", 2)), 0), Near);
    }

    [Fact]
    public void Thinned_pairs_keep_the_divergences_of_every_kernel()
    {
        static double[][] At(int draw) => GivenDraws.Of(2, 20_000, (chain, i) => chain == 1 && i == draw ? 1 : 0);
        var draws = new GivenDraws(
            [("a", GivenDraws.Of(2, 20_000, (_, i) => i)), ("b", GivenDraws.Of(2, 20_000, (chain, i) => -chain * i))], ("divergences", At(7)), ("divergences 2", At(11)));
        JsonNode chart = Json(Plot.Pairs(draws));
        Assert.Equal([[7, 11], [-7, -11]], new[] { X(chart, 1), Y(chart, 1) });
        Assert.Contains("3,000 of 40,000 draws shown", XTitle(chart));
    }

    [Fact]
    public void A_forest_takes_whole_arrays_and_shows_their_quantiles()
    {
        double[][] ramp = GivenDraws.Of(1, 101, (_, i) => i);
        JsonNode chart = Json(Plot.Forest(new GivenDraws([("t[0]", ramp), ("tau", ramp), ("t[1]", ramp)]), "t"));
        Assert.Equal(["t[0]", "t[1]"], chart["layout"]!["yaxis"]!["ticktext"]!.AsArray().Select(name => (string?)name));
        Assert.Equal([5, 95, 25, 75, 50], [.. X(chart, 0)[..2], .. X(chart, 1)[..2], X(chart, 2)[0]], Near);
    }

    [Fact]
    public void Energy_gives_the_worst_E_BFMI() => Assert.Contains(
        "E-BFMI is 0.60", XTitle(Json(Plot.Energy(new GivenDraws([], ("energy", [[1, 2, 3, 4], [1, double.NaN, 3, 1]]))))));

    [Fact]
    public void Charts_take_Plotly_NETs_styling_and_keep_ours()
    {
        GenericChart chart = Plot.Trace(GivenDraws.Normal(["x"], 1, 5), "x").WithSize(Width: 300).WithYAxisStyle<double, double, double>(TitleText: "height");
        JsonNode layout = Json(chart)["layout"]!;
        Assert.Equal((300, "height", "#edf0f4"), ((int?)layout["width"], (string?)layout["yaxis"]!["title"]!["text"], (string?)layout["yaxis"]!["gridcolor"]));
        Assert.Contains("plotly-", GenericChart.toEmbeddedHTML(chart));
    }

    [Fact]
    public void Bad_requests_are_refused_by_name()
    {
        GivenDraws draws = GivenDraws.Normal(["a"], 1, 5);
        Assert.Contains("'b'", Assert.Throws<KeyNotFoundException>(() => Plot.Trace(draws, "b")).Message);
        Assert.Contains("'b'", Assert.Throws<KeyNotFoundException>(() => Plot.Forest(draws, "b")).Message);
        Assert.Throws<ArgumentException>("columns", () => Plot.Pairs(draws));
        Assert.Throws<ArgumentException>("draws", () => Plot.Energy(draws));
        Assert.Throws<ArgumentOutOfRangeException>("lag", () => Plot.Lag(draws, "a", 0));
    }

    [Fact]
    public void A_curve_is_sorted_by_its_predictor_and_leaves_gaps_out()
    {
        var draws = new GivenDraws([("f[0]", GivenDraws.Of(1, 101, (_, i) => 100 + i)), ("f[1]", GivenDraws.Of(1, 101, (_, i) => i))]);
        JsonNode chart = Json(Plot.Curve(draws, "f", [7, 3], dataY: [double.NaN, 9]));
        Assert.Equal([3, 7, 7, 3], X(chart, 0));
        Assert.Equal([5, 105, 195, 95], Y(chart, 0), Near);
        Assert.Equal([50, 150], Y(chart, 2), Near);
        Assert.Equal([3, 9], [.. X(chart, 3), .. Y(chart, 3)], Near);
        Assert.Throws<ArgumentException>("x", () => Plot.Curve(draws, "f", [1]));
    }

    [Fact]
    public void Ranks_that_are_too_spread_out_leave_the_band_and_even_ones_stay_inside()
    {
        static bool IsInside(Func<double, double> rank)
        {
            JsonNode chart = Json(Plot.LooPit(Vec.Init(200, i => rank((i + 0.5) / 200))));
            return Y(chart, 2).Index().All(step => step.Item >= Y(chart, 0)[step.Index] && step.Item <= Y(chart, 0)[^(step.Index + 1)]);
        }

        Assert.True(IsInside(level => level));
        Assert.False(IsInside(level => level * level * (3 - 2 * level)));
    }

    private static bool Near(double a, double b) => Math.Abs(a - b) < 1e-9;

    private static JsonNode Json(GenericChart chart) => JsonNode.Parse(GenericChart.toFigureJson(chart))!;

    private static string XTitle(JsonNode chart) => (string)chart["layout"]!["xaxis"]!["title"]!["text"]!;

    private static double[] X(JsonNode chart, int trace) => Numbers(chart["data"]![trace]!["x"]!);

    private static double[] Y(JsonNode chart, int trace) => Numbers(chart["data"]![trace]!["y"]!);

    private static double[] Numbers(JsonNode array) => [.. array.AsArray().Select(item => item!.AsValue().TryGetValue(out double value) ? value : double.NaN)];
}
