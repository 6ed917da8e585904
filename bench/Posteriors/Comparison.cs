using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Mcmc.Benchmarks;

/// <summary>Runs us and the peers in turn, each in a new process, and prints the medians over seeds as a Markdown table.</summary>
/// <param name="data">The folder of posteriors.</param>
/// <param name="peers">The R script that times Stan or JAGS, and prints the same keys as we do. NumPyro's script lies beside it.</param>
internal sealed class Comparison(string data, string peers)
{
    private const string Speed = "ess_both_per_second";
    private const double LargestRHat = 1.05;
    private const int Seeds = 3;

    private static readonly string[] OfJags = ["pumps", MixtureLabels.Name], OfNumPyro = ["wells", "irt_2pl", "volatility", "bym2"];

    /// <summary>If PEER_SECONDS is set, a peer that has used that much on a model gets no further seed.</summary>
    private static double Allowance => double.TryParse(Environment.GetEnvironmentVariable("PEER_SECONDS"), out double seconds) ? seconds : double.MaxValue;

    private static string PeersHome => Environment.GetEnvironmentVariable("PEERS_HOME") ?? Path.Combine(Path.GetTempPath(), "mcmc-peers");

    public void Print(IEnumerable<string> models)
    {
        string[] titles = ["ESS/s", "Peer's", "Ratio", "µs/gradient", "Stan's", "ESS/1000 gradients", "Stan's", "First run, s", "Stan's"];
        Console.WriteLine($"| Model | {string.Join(" | ", titles)} |\n|---{string.Concat(titles.Select(_ => "|--:"))}|");
        (string Model, double Ratio)[] rows = [.. models.Select(model => (model, PrintRow(model)))];
        rows = Array.FindAll(rows, row => !double.IsNaN(row.Ratio) && !OfJags.Contains(row.Model));
        foreach (var group in rows.GroupBy(row => GroupOf(row.Model), row => row.Ratio).Concat(rows.GroupBy(_ => "All", row => row.Ratio)))
        {
            Console.WriteLine($"{group.Key}: geometric mean {Math.Exp(group.Average(Math.Log)):F1}x, worst {group.Min():F1}x");
        }
    }

    private static string GroupOf(string model) => PosteriorModels.All.IndexOf(model) switch
    {
        < 0 => "Applied",
        < 9 => "The first nine",
        _ => "The harder eleven",
    };

    private static JsonNode Run(string program, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Console.Error.Write(output);
        return process.ExitCode == 0 ? JsonNode.Parse(output)! : throw new IOException($"{program} {string.Join(' ', arguments)} failed.");
    }

    private static double Median(List<JsonNode> runs, Func<JsonNode, double?> figure) =>
        MathNet.Numerics.Statistics.Statistics.Median(runs.Select(run => figure(run) ?? double.NaN));

    private static double Median(List<JsonNode> runs, string key) => Median(runs, run => (double?)run[key]);

    private static double EssFromAThousandGradients(List<JsonNode> runs) =>
        Median(runs, run => 1000 * (double?)run[Speed] * (double?)run["seconds"] / (double?)run["gradients"]);

    private static bool HasTimeLeft(List<JsonNode> runs) => runs.Sum(run => (double)run["seconds"]!) < Allowance;

    private static string Show(double x) => double.IsNaN(x) ? "" : double.Parse(x.ToString("G3", null), null).ToString("#,0.###", null);

    /// <summary>Gives the ratio, or NaN where Stan fails.</summary>
    private double PrintRow(string model)
    {
        (List<JsonNode> ours, List<JsonNode> stan, List<JsonNode> numPyro) = ([], [], []);
        for (int seed = 1; seed <= Seeds; seed++)
        {
            if (HasTimeLeft(stan))
            {
                stan.Add(StanOrJags(model, seed));
            }

            ours.Add(Ours(model, "--seed", $"{seed}"));
            if (OfNumPyro.Contains(model) && HasTimeLeft(numPyro))
            {
                string python = Path.Combine(PeersHome, "numpyro", "bin", "python"), script = Path.Combine(Path.GetDirectoryName(peers)!, "run_numpyro.py");
                numPyro.Add(Run("taskset", "-c", "0", python, script, model, $"{seed}"));
            }
        }

        bool stanFails = Median(stan, "max_rhat") > LargestRHat, isNumPyro = Median(numPyro, Speed) > Median(stan, Speed);
        double peer = stanFails ? double.NaN : Median(isNumPyro ? numPyro : stan, Speed), ratio = Median(ours, Speed) / peer;
        double[] cells =
        [
            Median(ours, Speed), peer, ratio,
            Median(ours, "us_per_gradient"), Median(stan, "us_per_gradient"),
            EssFromAThousandGradients(ours), EssFromAThousandGradients(stan),
            (double)Ours(model, "--cold")["seconds"]!, Median(stan, "compile_seconds") + Median(stan, "seconds"),
        ];
        string note = stanFails ? " (Stan fails)" : isNumPyro ? " (NumPyro)" : OfJags.Contains(model) ? " (JAGS)" : "";
        string fewSeeds = (isNumPyro ? numPyro : stan).Count < Seeds ? " †" : "";
        Console.WriteLine($"| {model}{note}{fewSeeds} | {string.Join(" | ", cells.Select(Show))} |");
        return ratio;
    }

    /// <summary>A model with no reference gets one from Stan's first run.</summary>
    private JsonNode StanOrJags(string model, int seed)
    {
        string reference = Path.Combine(data, model, "reference.json"), draws = Path.Combine(data, model, "stan.rds");
        if (!AppliedModels.All.ContainsKey(model) || File.Exists(reference))
        {
            return OfJags.Contains(model) ? Run("Rscript", peers, model, $"{seed}") : Run("Rscript", peers, model, $"{seed}", "draws=1000");
        }

        JsonNode run = Run("Rscript", peers, model, $"{seed}", "draws=1000", $"save={draws}");
        File.WriteAllText(reference, Run("Rscript", Path.Combine(AppContext.BaseDirectory, "Applied", "reference.R"), draws).ToJsonString());
        return run;
    }

    private JsonNode Ours(string model, params string[] flags) => Run("dotnet", [typeof(Comparison).Assembly.Location, model, "--data", data, .. flags]);
}
