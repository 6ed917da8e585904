using System.Globalization;

namespace Mcmc.Tests;

/// <summary>
/// Checkpoints that version 1 of the format wrote, which every release must open and continue. Beside each lie its draws as text.
/// If one of these tests fails, the library must change and not the files.
/// </summary>
public sealed class Version1Tests : CheckpointFolder
{
    private const int SavedDraws = 6, Warmup = 40;

    private static readonly Lens<Sites, Vec<double>> Values = Lens.Of((Sites s) => s.Values, (s, v) => s with { Values = v });
    private static readonly Lens<Sites, double> Centre = Lens.Of((Sites s) => s.Centre, (s, v) => s with { Centre = v });
    private static readonly Target<Sites> Hierarchy = Target.Of((Sites s) => -s.Centre * s.Centre / 2 - s.Values.Sum(x => (x - s.Centre) * (x - s.Centre)) / 2);

    // The last step of each kernel counts the steps. The first chain was saved complete, and the second halfway through its warm-up.
    private static readonly Dictionary<string, Func<RunOptions, Action, Draws>> Runs = new()
    {
        ["nuts"] = (options, tick) => Sampler.Run(KernelResumeTests.Chained, Ticking(Kernel.Nuts(), tick), Vec.Of(0.5, 0.25), options),
        ["tuning"] = (options, tick) => Sampler.Run(
            KernelResumeTests.Chained, Ticking(Kernel.VectorRandomWalk().Tempered(new() { Rungs = 2 }), tick), Vec.Of(0.5, 0.25), options),
        ["sweep"] = (options, tick) => Sampler.Run(
            Hierarchy, Ticking(Kernel.RandomWalk().EachSite().Within(Values).Then(Kernel.Slice().Within(Centre)), tick), new Sites(0, [1, 2]), options),
        ["every"] = (options, tick) => Sampler.Run(KernelResumeTests.Chained, Ticking(OtherReleaseTests.EveryStepper, tick), Vec.Of(0.5, 0.25), options),
        ["model"] = (options, _) => KernelResumeTests.Schools().Sample(options),
        ["exact"] = (options, tick) => Sampler.Run<Place>(Target.Of((Place _) => 0), Ticking(new Wander(), tick), new Home(), options),
    };

    private static RunOptions Options => new() { Chains = 2, Threads = 1, Warmup = Warmup, Draws = SavedDraws, Seed = 1 };

    [Theory]
    [InlineData("nuts")]
    [InlineData("tuning")]
    [InlineData("sweep")]
    [InlineData("model")]
    [InlineData("every")]
    [InlineData("exact")]
    public void It_opens_whole_and_continues(string name)
    {
        string[] saved = Copy(name);
        Assert.Equal(saved, Lines(Draws.Open(Folder), _ => int.MaxValue));
        int[] lengths = [.. Draws.Open(Folder).Column(saved[0].Split(' ')[0]).Select(chain => chain.Length)];

        int steps = 0;
        Draws continued = Runs[name](Options with { Checkpoint = Folder, Draws = 60 }, () => steps++);

        // What a model records is computed again from its points, and another processor may round it otherwise.
        string[] again = [.. Lines(continued, chain => lengths[chain]).Where(line => saved.Any(old => old.Split(' ')[0] == line.Split(' ')[0]))];
        Assert.Equal(Numbers(saved), Numbers(again), (a, b) => a.Equals(b) || (name == "model" && Math.Abs(a - b) < 1e-12));
        // A gradient kernel that was saved in warm-up begins its tuning again.
        int warmupLeft = name is "nuts" or "every" ? Warmup : Warmup / 2;
        Assert.Equal(name == "model" ? 0 : (60 - SavedDraws) + (warmupLeft + 60), steps);
        Assert.All(continued.Column(continued.ColumnNames[0]), chain => Assert.True(chain.Length == 60 && chain.Skip(SavedDraws).Distinct().Count() > 1));
    }

    /// <summary>Other kernels round differently from one processor or release to the next.</summary>
    [Fact]
    public void A_kernel_with_exact_arithmetic_continues_exactly()
    {
        Copy("exact");
        Draws Run(string? folder) => Runs["exact"](Options with { Draws = 60, Checkpoint = folder }, () => { });
        Resuming.AssertSameColumns(Run(null), Run(Folder));
    }

    private static Transition<T> Ticking<T>(Transition<T> kernel, Action tick) => kernel.Then(Kernel.Of<T>("tick", (state, _, _) =>
    {
        tick();
        return state;
    }));

    private static IEnumerable<double> Numbers(string[] lines) =>
        lines.SelectMany(line => line.Split(' ').Skip(1)).Select(text => double.Parse(text, CultureInfo.InvariantCulture));

    private static string[] Lines(Draws draws, Func<int, int> length) =>
    [
        .. draws.ColumnNames.Order(StringComparer.Ordinal).SelectMany(name => draws.Column(name).Select((chain, i) =>
            string.Join(' ', [name, .. chain.Take(length(i)).Select(x => x.ToString("R", CultureInfo.InvariantCulture))]))),
    ];

    private string[] Copy(string name)
    {
        string fixture = Path.Combine(Repository.Root, "tests", "Unit", "Storage", "Version1", name);
        Directory.CreateDirectory(Folder);
        Array.ForEach(Directory.GetFiles(fixture), file => File.Copy(file, FileOf(Path.GetFileName(file))));
        return File.ReadAllLines(FileOf("draws.txt"));
    }

    private readonly record struct Sites(double Centre, Vec<double> Values);

    private abstract record Place;

    private sealed record Home : Place;

    private sealed record Away(int Distance, string Road) : Place;

    private sealed record Wander : Transition<Place>
    {
        protected override Stepper<Place> Start(Position<Place> position) => new Wanderer(position);

        private sealed class Wanderer(Position<Place> position) : Stepper<Place>(position)
        {
            private readonly List<int> _learnt = [];

            protected override void Move(Rng rng)
            {
                int distance = (rng.Integer(3) + _learnt.Sum() + ((Position.State as Away)?.Distance ?? 0)) % 4;
                Position.MoveTo(distance == 0 ? new Home() : new Away(distance, "north"));
                if (IsTuning)
                {
                    _learnt.Add(distance);
                }
            }
        }
    }
}
