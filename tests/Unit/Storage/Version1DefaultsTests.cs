using System.Globalization;

namespace Mcmc.Tests;

/// <summary>
/// Checkpoints that version 0.1.0 wrote with defaults that have since changed. In "finished" both chains are complete, in "warming"
/// neither has left its warm-up, and "mixed" has one of each. If one of these tests fails, the library must change and not the files.
/// </summary>
public sealed class Version1DefaultsTests : CheckpointFolder
{
    private const int SavedDraws = 6;

    /// <summary>Each of some 40 means is five standard errors from that of a new run with a chance below 1e-6.</summary>
    [Theory]
    [InlineData("hierarchy", "finished")]
    [InlineData("hierarchy", "mixed")]
    [InlineData("hierarchy", "warming")]
    [InlineData("change", "finished")]
    [InlineData("change", "mixed")]
    [InlineData("change", "warming")]
    [InlineData("counts", "finished")]
    [InlineData("counts", "mixed")]
    [InlineData("counts", "warming")]
    public void A_default_run_opens_whole_and_goes_on(string name, string stage)
    {
        (string Name, double[][] Chains)[] saved = Copy($"{name}-{stage}");
        Assert.Equal(saved.Select(column => column.Name), Draws.Open(Folder).ColumnNames.Order(StringComparer.Ordinal));
        Assert.All(saved, column => Assert.Equal(column.Chains, Draws.Open(Folder).Column(column.Name)));

        Model model = ReleasedRuns.ModelOf(name);
        RunOptions options = ReleasedRuns.Options with { Draws = 400, Threads = 2 };
        model.Sample(options with { Checkpoint = Folder, Draws = 2 * SavedDraws });
        Trace<ModelPoint> continued = model.Sample(options with { Checkpoint = Folder }), fresh = model.Sample(options with { Seed = 2 });

        Assert.True(continued.IsComplete);
        AssertBeginsWith(saved, continued);
        static IEnumerable<string> Kinds(Transition kernel) => [kernel.GetType().Name, .. kernel.Parts.SelectMany(Kinds)];
        Assert.All(continued.Tuned, kernel => Assert.Equal(stage == "warming", Kinds(kernel).SequenceEqual(Kinds(fresh.Tuned[0]))));
        Assert.Equal(name == "counts" && stage != "warming", continued.Report.ToString().Contains("Enumerate", StringComparison.Ordinal));
        Assert.All(fresh.Summary(), expected =>
        {
            ColumnSummary actual = continued.Summary()[expected.Name];
            Assert.InRange((actual.Mean - expected.Mean) / double.Hypot(actual.McseMean, expected.McseMean), -5, 5);
        });
    }

    [Theory]
    [InlineData("hierarchy")]
    [InlineData("change")]
    public void A_finished_run_keeps_its_step_sizes(string name)
    {
        Copy($"{name}-finished");
        static double[][] StepSizes(Draws draws) => draws.Statistic(draws.StatisticNames.Single(each => each.EndsWith("step size", StringComparison.Ordinal)));
        double[] tuned = [.. StepSizes(Draws.Open(Folder)).Select(chain => chain[0])];
        Draws continued = ReleasedRuns.ModelOf(name).Sample(ReleasedRuns.Options with { Checkpoint = Folder, Draws = 20 });
        Assert.Equal(tuned, StepSizes(continued).Select(chain => chain.Distinct().Single()));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_run_on_a_dictionary_and_a_set_goes_on_and_is_read_by_place(bool onDisk)
    {
        (string Name, double[][] Chains)[] saved = Copy("baskets");
        Assert.All(saved, column => Assert.Equal(column.Chains, Draws.Open(Folder).Column(column.Name)));

        RunOptions options = ReleasedRuns.Options with { Draws = 30 };
        Draws continued = ReleasedRuns.Baskets(options with { Checkpoint = Folder, DrawsOnDisk = onDisk }), plain = ReleasedRuns.Baskets(options);
        AssertBeginsWith(saved, continued);
        Assert.Equal(["Weights[a]", "Weights[b]", "Items[5]", "Items[6]", "Items[10]", "Items[11]"], plain.ColumnNames);
        Assert.All(saved, column => Assert.Equal(plain.Column(column.Name), continued.Column(column.Name)));
        Assert.All(plain.ColumnNames, name => Assert.Equal(plain.Column(name), continued.Column(name)));
        Assert.Equal(plain.Summary()["Weights[b]"].Mean, continued.Summary()["Weights[0].Value"].Mean);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_new_run_is_read_by_place_too(bool onDisk)
    {
        Draws draws = ReleasedRuns.Baskets(ReleasedRuns.Options with { Checkpoint = Folder, DrawsOnDisk = onDisk });
        Assert.Equal(draws.Column("Weights[a]"), draws.With("one", _ => 1).Column("Weights[1].Value"));
        Assert.Equal(draws.Summary()["Weights[b]"].Sd, draws.Summary()["Weights[0].Value"].Sd);
        Assert.DoesNotContain(draws.Summary(), row => row.Name == "Weights[0].Value");
        Assert.Throws<KeyNotFoundException>(() => draws.Column("Weights[2].Value"));
        Assert.Throws<KeyNotFoundException>(() => draws.Summary()["Weights[0]"]);
    }

    // A model's values are computed again from its points, and another processor may round them otherwise.
    private static void AssertBeginsWith((string Name, double[][] Chains)[] saved, Draws draws) => Assert.All(saved, column =>
    {
        IEnumerable<double> first = draws.Column(column.Name).Zip(column.Chains, (now, then) => now.Take(then.Length)).SelectMany(chain => chain);
        Assert.Equal(column.Chains.SelectMany(chain => chain), first, (a, b) => Math.Abs(a - b) < 1e-12);
    });

    private (string Name, double[][] Chains)[] Copy(string name)
    {
        string fixture = Path.Combine(Repository.Root, "tests", "Unit", "Storage", "Version1Defaults", name);
        Directory.CreateDirectory(Folder);
        Array.ForEach(Directory.GetFiles(fixture), file => File.Copy(file, FileOf(Path.GetFileName(file))));
        static double[] Numbers(string[] words) => Array.ConvertAll(words[1..], word => double.Parse(word, CultureInfo.InvariantCulture));
        IEnumerable<string[]> lines = File.ReadLines(FileOf("draws.txt")).Select(line => line.Split(' '));
        return [.. lines.GroupBy(words => words[0], (column, chains) => (column, chains.Select(Numbers).ToArray()))];
    }
}
