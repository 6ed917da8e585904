namespace Mcmc.Tests;

internal static class Resuming
{
    /// <summary>Compares a plain run with one whose chain is made anew and loaded from its checkpoint before every single step.</summary>
    public static void AssertExact<TState, TKept>(Func<RunOptions, Trace<TState, TKept>> run, int warmup = 80, int draws = 20, int thin = 1)
    {
        var options = new RunOptions { Chains = 1, Warmup = warmup, Draws = draws, Thin = thin, Seed = 7 };
        Trace<TState, TKept> plain = run(options);
        Assert.Contains(plain.ColumnNames, name => plain.Column(name)[0].Distinct().Count() > 1);
        AssertSame(plain, run(options with { Runner = new StepByStep() }));
    }

    public static void AssertExact<TState>(Target<TState> target, Transition<TState> kernel, TState start, int warmup = 80, int draws = 20) =>
        AssertExact(options => Sampler.Run(target, kernel, start, options), warmup, draws);

    public static void AssertSame<TState, TKept>(Trace<TState, TKept> expected, Trace<TState, TKept> actual)
    {
        AssertSameColumns(expected, actual);
        Assert.Equal(expected.Chains, actual.Chains);
        Assert.Equal(expected.Last, actual.Last);
        Assert.Equal(expected.IsComplete, actual.IsComplete);
        Assert.Equal(expected.Report.Nodes.Select(Figures), actual.Report.Nodes.Select(Figures));
        Assert.Equal(expected.Tuned.Select(kernel => kernel.ToString()), actual.Tuned.Select(kernel => kernel.ToString()));
    }

    public static void AssertSameColumns(Draws expected, Draws actual)
    {
        Assert.Equal(expected.ColumnNames.Order(), actual.ColumnNames.Order());
        Assert.Equal(expected.StatisticNames, actual.StatisticNames);
        Assert.All(expected.ColumnNames, name => AssertSameBits(expected.Column(name), actual.Column(name)));
        Assert.All(expected.StatisticNames, name => AssertSameBits(expected.Statistic(name), actual.Statistic(name)));
    }

    private static void AssertSameBits(double[][] expected, double[][] actual)
    {
        Assert.Equal(expected.Select(chain => chain.Length), actual.Select(chain => chain.Length));
        static IEnumerable<long> Bits(double[][] chains) => chains.SelectMany(chain => chain).Select(BitConverter.DoubleToInt64Bits);
        Assert.True(Bits(expected).SequenceEqual(Bits(actual)), "The draws differ.");
    }

    private static string Figures(KernelReport node) => Text.Of((node.Name, node.Steps, node.Acceptance, string.Join(", ", node.Statistics)));

    private sealed class StepByStep : IChainRunner
    {
        private SavedRun _plan = null!;

        public void Prepare(SavedRun plan) => _plan = plan;

        public IChainStore StoreOf(int chain) => new MemoryStore("memory");

        public Exception? Advance(IReadOnlyList<IChainStore> stores)
        {
            for (int step = 0; step < _plan.Options.Warmup + _plan.Options.Draws * _plan.Options.Thin; step++)
            {
                _plan.Advance(0, stores[0], TimeSpan.Zero, long.MaxValue, CancellationToken.None);
            }

            return null;
        }
    }
}

/// <summary>A folder of its own for each test.</summary>
public abstract class CheckpointFolder : IDisposable
{
    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory("mcmc-");

    protected string Folder => Path.Combine(_root.FullName, "run");

    public void Dispose()
    {
        _root.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected RunOptions Saved(int draws, int warmup = 50) => Fixtures.Draws(draws, warmup) with { Checkpoint = Folder };

    protected string FileOf(string name) => Path.Combine(Folder, name);

    /// <summary>The work is refused with the cause, and no byte in the folder changes.</summary>
    protected void AssertRefused(string cause, Func<object> work)
    {
        static string WithBytes(string file) => file + Convert.ToHexString(File.ReadAllBytes(file));
        string[] Contents() => Directory.Exists(Folder) ? [.. Directory.GetFiles(Folder).Order().Select(WithBytes)] : [];
        string[] before = Contents();
        Assert.Contains(cause, Assert.Throws<CheckpointException>(work).Message);
        Assert.Equal(before, Contents());
    }
}
