using static Mcmc.Tests.Fixtures;
using static Mcmc.Tests.Resuming;

namespace Mcmc.Tests;

public sealed class DrawsOnDiskTests : CheckpointFolder
{
    [Fact]
    public void Scalars_on_disk_are_those_in_memory() => AssertSameOnDisk(options => Sampler.Run(StandardNormal, Kernel.RandomWalk(), 0, options), 6000);

    [Fact]
    public void Vectors_and_statistics_on_disk_are_those_in_memory() =>
        AssertSameOnDisk(options => Sampler.Run(KernelResumeTests.Chained, Kernel.Nuts(), Vec.Of(0.0, 0, 0), options), 400);

    [Fact]
    public void Model_points_on_disk_are_those_in_memory() => AssertSameOnDisk(KernelResumeTests.Schools().Sample, 100);

    [Fact]
    public void Columns_that_come_and_go_are_those_in_memory()
    {
        static (Vec<double>, Stage) Keep(int i) => (Vec.Init(i / 90 % 4, k => (double)k * i), i > 400 ? new Late(i) : new Early());
        AssertSameOnDisk(options => Count(Keep, options), 600);
    }

    [Fact]
    public void Vectors_of_changing_length_keep_their_lengths() =>
        AssertSameOnDisk(options => Count(i => Vec.Init(i / 30 % 3, k => k == 0 ? i : double.NaN), options), 300);

    [Fact]
    public void Opening_can_thin()
    {
        double[][] all = Sampler.Run(StandardNormal, Kernel.Slice(), 0, Saved(1000)).Column("x");
        double[][] thinned = Mcmc.Draws.Open(Folder, thin: 37).Column("x");
        Assert.Equal(all.Select(chain => chain.Where((_, i) => i % 37 == 36).ToArray()), thinned);
    }

    [Fact]
    public void Opened_draws_carry_the_warnings_of_the_run()
    {
        using var stop = new CancellationTokenSource();
        int kept = 0;
        double Keep(double x)
        {
            (++kept == 200 ? stop : null)?.Cancel();
            return x;
        }

        RunOptions options = Saved(1000) with { Threads = 1, Cancellation = stop.Token };
        Sampler.Run(Target.Of((double x) => x < 0 ? double.NaN : -x), Kernel.RandomWalk(), 1, Keep, options);
        string warnings = string.Join('\n', Mcmc.Draws.Open(Folder).Summary().Warnings);
        Assert.Contains("saved 200 of its 2000 draws", warnings);
        Assert.Contains("NaN densities", warnings);
    }

    [Fact]
    public void A_failure_keeps_the_draws_since_the_last_checkpoint()
    {
        Transition<int> count = Kernel.Of<int>("count", (i, _, _) => i < 100 ? i + 1 : throw new TimeoutException());
        RunOptions options = Saved(500, 0) with { Chains = 1, DrawsOnDisk = true };
        var error = Assert.Throws<SamplingException>(() => Sampler.Run(Target.Of((int _) => 0), count, 0, options));
        Assert.Equal(Enumerable.Range(1, 100), Assert.IsType<Trace<int>>(error.Draws).Chains[0]);
    }

    [Fact]
    public void Draws_that_were_replaced_are_not_read_as_the_old_ones()
    {
        Trace<double> old = Sampler.Run(StandardNormal, Kernel.Slice(), 0, Saved(50) with { DrawsOnDisk = true });
        Directory.Delete(Folder, recursive: true);
        Sampler.Run(StandardNormal, Kernel.Slice(), 0, Saved(50) with { Seed = 2 });
        Assert.Contains("replaced", Assert.Throws<CheckpointException>(() => old.Column("x")).Message);
    }

    [Fact]
    public void A_run_that_cannot_fit_is_refused_with_the_ways_out()
    {
        Transition<Vec<double>> renew = Kernel.Of<Vec<double>>("renew", (x, _, rng) => x.With(0, rng.Normal()));
        Assert.All(
            new Func<object>[]
            {
                () => Sampler.Run(StandardNormal, Kernel.Slice(), 0, new RunOptions { Chains = 1000, Draws = 2_000_000_000 }),
                () => Sampler.Run(Target.Of((Vec<double> _) => 0), renew, Vec.Init(100_000, _ => 0.0), new RunOptions { Draws = 10_000_000 }),
            },
            run => Assert.Matches("cannot fit in memory.*DrawsOnDisk.*Thin.*keep.*Stream", Assert.Throws<ArgumentException>(run).Message));
    }

    [Fact]
    public void Data_that_all_draws_share_is_counted_once()
    {
        // Counted for each draw, these 8 MB would come to 1.6 TB.
        Transition<(double X, Vec<double> Data)> kernel = Kernel.Of<(double X, Vec<double> Data)>("draw", (s, _, rng) => (rng.Normal(), s.Data));
        (double, Vec<double>) start = (0, Vec.Of<double>(new double[1_000_000]));
        Assert.True(Sampler.Run(Target.Of(((double, Vec<double>) _) => 0), kernel, start, Fixtures.Draws(100_000)).IsComplete);
    }

    private static Trace<int, T> Count<T>(Func<int, T> keep, RunOptions options) =>
        Sampler.Run(Target.Of((int _) => 0), Kernel.Of<int>("count", (i, _, _) => i + 1), 0, keep, options);

    /// <summary>The run is made in two parts, so the draws lie in chunks of many sizes.</summary>
    private void AssertSameOnDisk<TState, TKept>(Func<RunOptions, Trace<TState, TKept>> run, int draws)
    {
        Trace<TState, TKept> inMemory = run(Fixtures.Draws(draws, 50));
        run(Saved(draws / 10));
        Trace<TState, TKept> onDisk = run(Saved(draws) with { DrawsOnDisk = true });
        AssertSame(inMemory, onDisk);
        Assert.All([draws - 1, 0, 17, 16, draws / 2], i => Assert.Equal(inMemory.Chains[1][i], onDisk.Chains[1][i]));
        Assert.Equal(inMemory.Summary().Select(row => row.ToString()).Order(), onDisk.Summary().Select(row => row.ToString()).Order());
        AssertSameColumns(inMemory, Mcmc.Draws.Open(Folder));
        AssertSame(inMemory, run(Saved(draws)));
    }

    private abstract record Stage;

    private sealed record Early : Stage;

    private sealed record Late(double X) : Stage;
}
