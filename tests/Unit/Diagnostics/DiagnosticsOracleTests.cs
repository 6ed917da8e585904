using System.Text.Json;

namespace Mcmc.Tests;

/// <summary>Against the posterior package for R, version 1.4.0.</summary>
public class DiagnosticsOracleTests
{
    [SharedFact]
    public void Every_reference_set_matches()
    {
        using var expected = JsonDocument.Parse(File.ReadAllText(Shared.PathOf("diagnostics", "expected.json")));
        JsonProperty[] sets = [.. expected.RootElement.GetProperty("sets").EnumerateObject()];
        Assert.NotEmpty(sets);
        Assert.All(sets, set =>
        {
            Table table = Table.Read(Shared.PathOf("diagnostics", set.Name + ".csv"));
            double[][] chains = [.. table.ColumnNames.Select(name => table[name])];
            ColumnSummary row = Summary.Of([new("x", chains)])["x"];
            AssertMatch(
                [.. "rhat ess_bulk ess_tail ess_mean mcse_mean mcse_sd mean sd".Split(' ').Select(Figure)],
                [row.RHat, row.EssBulk, row.EssTail, Diagnostics.EssMean(chains), row.McseMean, row.McseSd, row.Mean, row.Sd]);

            double Figure(string name) => set.Value.GetProperty(name) is { ValueKind: JsonValueKind.Number } value ? value.GetDouble() : double.NaN;
        });
    }

    /// <summary>Autoregressions driven by Lehmer's generator, which R repeats exactly: slow enough for the transform, very short, and tied.</summary>
    [Theory]
    [InlineData(4, 3001, 0.998, false, new[] { 1.14868451476, 23.4267351355, 41.0197185545, 21.5763901476, 0.995244144993, 0.616338375569, -8.31235709141 })]
    [InlineData(2, 8, 0.3, false, new[] { 1.09311760488, 8, 8, 8, 0.114062799368, 0.0556020998525, -0.539871415727 })]
    [InlineData(3, 15, -0.6, false, new[] { 0.97492753416, 68.1764701967, 56.776290631, 68.1764701967, 0.0390347462229, 0.0185370238547, -0.558842376968 })]
    [InlineData(2, 901, 0.95, true, new[] { 1.00990625207, 62.5492790153, 110.32685121, 61.7038915992, 0.231609922299, 0.108305051741, -3 })]
    [InlineData(5, 40, 0.9, false, new[] { 1.36409160356, 13.2104290236, 43.4302829668, 12.9995678991, 0.160895615373, 0.0539866823624, -1.06347767297 })]
    public void Generated_sets_match(int count, int length, double coefficient, bool whole, double[] expected)
    {
        long state = 1;
        double[][] chains = [.. Vec.Init(count, _ => Chain())];
        AssertMatch(
            expected,
            [
                Diagnostics.RHat(chains), Diagnostics.EssBulk(chains), Diagnostics.EssTail(chains), Diagnostics.EssMean(chains),
                Diagnostics.McseMean(chains), Diagnostics.McseSd(chains), Diagnostics.Quantile(chains, 0.05),
            ]);

        double[] Chain()
        {
            double x = 0;
            Vec<double> draws = Vec.Init(length, _ => x = coefficient * x + ((state = state * 16807 % int.MaxValue) / (double)int.MaxValue - 0.5));
            return [.. draws.Select(draw => whole ? Math.Floor(2 * draw) : draw)];
        }
    }

    private static void AssertMatch(double[] expected, double[] actual) =>
        Assert.Equal(expected, actual, (a, b) => a.Equals(b) || Math.Abs(a - b) <= 1e-8 * Math.Min(1, Math.Abs(a)));
}
