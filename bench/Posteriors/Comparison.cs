using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;

namespace Mcmc.Benchmarks;

/// <summary>Runs us and the peers in turn, each in a new process, and prints the medians of three seeds as a Markdown table.</summary>
/// <param name="data">The folder of posteriors.</param>
/// <param name="peers">The R script that times a peer and prints the same keys as we do.</param>
internal sealed class Comparison(string data, string peers)
{
    private const string Speed = "ess_per_second";
    private static readonly string[] Seeds = ["1", "2", "3"], Gibbs = ["pumps", MixtureLabels.Name];

    public void Print(IEnumerable<string> models)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Console.WriteLine("| Model | ESS/s | Peer's | Stan dense | Against default | Against the better | µs/gradient | Stan's | ESS/1000 gradients | Stan's | ESS/s, row by row | ESS/s, no AVX-512 |");
        Console.WriteLine("|---" + string.Concat(Enumerable.Repeat("|--:", 11)) + "|");
        (string Model, double[] Ratios)[] rows = [.. models.Select(model => (model, PrintRow(model)))];
        double[][] stan = [.. rows.Where(row => !Gibbs.Contains(row.Model)).Select(row => row.Ratios)];
        string[] titles = ["Against Stan's default", "Against the better metric", "Row by row, against the default", "Row by row, against the better", "No AVX-512, against the default", "No AVX-512, against the better"];
        for (int i = 0; i < titles.Length && stan.Length > 0; i++)
        {
            Console.WriteLine($"{titles[i]}: geometric mean {Math.Exp(stan.Average(ratios => Math.Log(ratios[i]))):F1}x, worst {stan.Min(ratios => ratios[i]):F1}x");
        }
    }

    private static JsonNode Run(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = true;
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Console.Error.Write(output);
        return process.ExitCode == 0 ? JsonNode.Parse(output)! : throw new IOException($"{start.FileName} {string.Join(' ', start.ArgumentList)} failed.");
    }

    private static string Show(double x) => double.IsNaN(x) ? "" : double.Parse(x.ToString("G3", null), null).ToString("#,0.###", null);

    private double[] PrintRow(string model)
    {
        bool isStan = !Gibbs.Contains(model);
        var runs = Array.ConvertAll(Seeds, seed => new[]
        {
            Ours(model, seed, avx512: true),
            Run(new("Rscript", [peers, model, seed])),
            isStan ? Run(new("Rscript", [peers, model, seed, "metric=dense"])) : null,
            isStan ? Ours(model, seed, avx512: true, "--no-sufficient-statistics") : null,
            Ours(model, seed, avx512: false),
        });
        double Median(int side, string key) => runs.Select(run => (double?)run[side]?[key] ?? double.NaN).Order().ElementAt(Seeds.Length / 2);

        (double ours, double usual, double dense, double rowByRow, double narrow) = (Median(0, Speed), Median(1, Speed), Median(2, Speed), Median(3, Speed), Median(4, Speed));
        double better = Math.Max(usual, dense);
        double[] cells =
        [
            ours, usual, dense, ours / usual, ours / better, Median(0, "us_per_gradient"), Median(1, "us_per_gradient"),
            Median(0, "ess_per_1000_gradients"), Median(1, "ess_per_1000_gradients"), rowByRow, narrow,
        ];
        Console.WriteLine($"| {model} | {string.Join(" | ", cells.Select(Show))} |");
        return [ours / usual, ours / better, rowByRow / usual, rowByRow / better, narrow / usual, narrow / better];
    }

    private JsonNode Ours(string model, string seed, bool avx512, params string[] flags) => Run(
        new("dotnet", [typeof(Comparison).Assembly.Location, model, "--data", data, "--seed", seed, .. flags]) { Environment = { ["DOTNET_EnableAVX512"] = avx512 ? "1" : "0" } });
}
