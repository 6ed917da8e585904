using System.Buffers.Binary;
using static Mcmc.Tests.Fixtures;
using static Mcmc.Tests.Resuming;

namespace Mcmc.Tests;

public sealed class CheckpointTests : CheckpointFolder
{
    private static readonly Transition<Pair> Sweep = DrawA(0.5).Then(Kernel.RandomWalk().Within(B));

    [Fact]
    public void A_run_is_extended_by_appending_to_its_draws()
    {
        AssertSame(Run(Fixtures.Draws(40, 50)), Run(Saved(40)));
        byte[] before = File.ReadAllBytes(FileOf("chain-0.draws"));
        AssertSame(Run(Fixtures.Draws(500, 50)), Run(Saved(500) with { Threads = 1 }));
        Assert.Equal(before, File.ReadAllBytes(FileOf("chain-0.draws"))[..before.Length]);
    }

    [Fact]
    public void A_finished_run_is_loaded_without_a_step()
    {
        int steps = 0;
        Transition<Pair> counted = Sweep.Then(Kernel.Of<Pair>("count", (s, _, _) => Interlocked.Increment(ref steps) > 0 ? s : default));
        AssertSame(Run(Saved(30), counted), Run(Saved(30), counted));
        Assert.Equal(2 * 80, steps);
    }

    [Theory]
    [InlineData(20, false)]
    [InlineData(70, false)]
    [InlineData(20, true)]
    [InlineData(70, true)]
    public void A_run_that_was_cancelled_or_threw_goes_on(int at, bool throws)
    {
        using var stop = new CancellationTokenSource();
        int steps = 0;
        Transition<Pair> Tripwire(Action trip) => Sweep.Then(Kernel.Of<Pair>("tripwire", (s, _, _) =>
        {
            (++steps == at ? trip : null)?.Invoke();
            return s;
        }));

        if (throws)
        {
            RunOptions often = Saved(40) with { Threads = 1, CheckpointInterval = TimeSpan.Zero };
            Assert.Equal(at, Assert.Throws<SamplingException>(() => Run(often, Tripwire(() => throw new TimeoutException()))).Iteration);
        }
        else
        {
            Assert.False(Run(Saved(40) with { Threads = 1, Cancellation = stop.Token }, Tripwire(stop.Cancel)).IsComplete);
        }

        Trace<Pair> resumed = Run(Saved(40) with { Threads = 1 }, Tripwire(() => { }));
        Assert.Equal(2 * 90 + (throws ? 1 : 0), steps);
        AssertSame(Run(Fixtures.Draws(40, 50), Tripwire(() => { })), resumed);
    }

    [Fact]
    public void What_a_dying_run_left_half_written_is_ignored()
    {
        Run(Saved(20));
        File.AppendAllText(FileOf("chain-0.draws"), new string('x', 100_000));
        File.WriteAllText(FileOf("chain-1.state.new"), "MCMC");
        Run(Saved(40));
        AssertSame(Run(Fixtures.Draws(60, 50)), Run(Saved(60)));
    }

    [Fact]
    public void A_failed_write_keeps_the_last_checkpoint_and_reports_the_error_with_the_draws()
    {
        Run(Saved(20));
        byte[] good = File.ReadAllBytes(FileOf("chain-0.state"));
        Directory.CreateDirectory(FileOf("chain-0.state.new"));
        CheckpointException error = Assert.Throws<CheckpointException>(() => Run(Saved(40)));
        Assert.Contains("chain-0.state' could not be written", error.Message);
        Assert.Equal(40, Assert.IsType<Trace<Pair>>(error.Draws).Chains[0].Count);
        Assert.Equal(good, File.ReadAllBytes(FileOf("chain-0.state")));

        Directory.Delete(FileOf("chain-0.state.new"));
        AssertSame(Run(Fixtures.Draws(40, 50)), Run(Saved(40)));
    }

    [Fact]
    public void A_second_run_on_a_checkpoint_in_use_is_refused()
    {
        Exception? second = null;
        Run(Saved(1) with { Chains = 1 }, Kernel.Of<Pair>("intruder", (s, _, _) =>
        {
            second ??= Record.Exception(() => Run(Saved(1)));
            return s;
        }));
        Assert.Contains("in use by another run", Assert.IsType<CheckpointException>(second).Message);
    }

    [Theory]
    [InlineData("chain-1.state")]
    [InlineData("chain-1.draws")]
    public void Damage_anywhere_is_refused(string name)
    {
        Run(Saved(20));
        byte[] good = File.ReadAllBytes(FileOf(name));
        foreach (int at in Enumerable.Range(0, good.Length).Where(i => i < 16 || i % 97 == 0 || i == good.Length - 1))
        {
            File.WriteAllBytes(FileOf(name), [.. good[..at], (byte)(good[at] ^ 0x10), .. good[(at + 1)..]]);
            AssertRefused("damaged", () => Run(Saved(30)));
            File.WriteAllBytes(FileOf(name), good[..at]);
            AssertRefused("damaged", () => Mcmc.Draws.Open(Folder));
        }

        File.Delete(FileOf(name));
        AssertRefused("is missing", () => Run(Saved(30)));
    }

    [Fact]
    public void Files_of_another_chain_are_refused()
    {
        Run(Saved(20));
        File.Copy(FileOf("chain-0.draws"), FileOf("chain-1.draws"), overwrite: true);
        AssertRefused("not those that were saved with the state", () => Run(Saved(30)));
        File.Copy(FileOf("chain-0.state"), FileOf("chain-1.state"), overwrite: true);
        AssertRefused("the number of the chain was 0", () => Run(Saved(30)));
    }

    [Fact]
    public void A_newer_format_is_refused()
    {
        Run(Saved(20));
        byte[] file = File.ReadAllBytes(FileOf("chain-0.state"));
        file[8] = 2;
        BinaryPrimitives.WriteUInt32LittleEndian(file.AsSpan(^4), Bytes.Checksum(file.AsSpan(..^4)));
        File.WriteAllBytes(FileOf("chain-0.state"), file);
        AssertRefused("It has the newer format version 2", () => Run(Saved(30)));
        AssertRefused("It has the newer format version 2", () => Mcmc.Draws.Open(Folder));
    }

    [Fact]
    public void The_checksum_is_CRC_32C() => Assert.Equal(0xE3069283, Bytes.Checksum("123456789"u8));

    [Fact]
    public void Another_run_is_refused_with_the_cause()
    {
        Run(Saved(20));
        AssertRefused("Seed was 1, and is now 2", () => Run(Saved(20) with { Seed = 2 }));
        AssertRefused("Warmup was 50", () => Run(Saved(20, 60)));
        AssertRefused("Thin was 1", () => Run(Saved(20) with { Thin = 2 }));
        AssertRefused("Chains was 2", () => Run(Saved(20) with { Chains = 3 }));
        AssertRefused("holds 20 draws", () => Run(Saved(19)));
        AssertRefused("'RandomWalk' where this one has 'Slice'", () => Run(Saved(20), DrawA(0.5).Then(Kernel.Slice().Within(B))));
        AssertRefused("had 2 parts", () => Run(Saved(20), Sweep.Then(Sweep)));
        AssertRefused("another model", () => Sampler.Run(Correlated(0.500001), Sweep, new Pair(0, 0), Saved(20)));
        AssertRefused("now starts at", () => Sampler.Run(Correlated(0.5), Sweep, new Pair(0, 1), Saved(20)));
        AssertRefused("'draw' is of another type", () => Sampler.Run(Correlated(0.5), Sweep, new Pair(0, 0), s => s.A, Saved(20)));
        AssertRefused("what is kept", () => Sampler.Run(Correlated(0.5), Sweep, new Pair(0, 0), s => new Pair(s.B, s.A), Saved(20)));
    }

    [Fact]
    public void Settings_that_the_tree_does_not_print_are_compared()
    {
        Trace<Vec<double>> With(Transition<Vec<double>> kernel) => Sampler.Run(KernelResumeTests.Chained, kernel, Vec.Of(0.0, 0), Saved(5, 5));
        static Transition<Vec<double>> Both(int depth, double variance, double scale) =>
            Kernel.Nuts(new() { MaxDepth = depth, Metric = Metric.Diagonal([1, variance]) }).Then(Kernel.RandomWalk(scale).EachSite());
        With(Both(5, 2, 1));
        With(Both(5, 2, 1));
        AssertRefused("'options.MaxDepth' of 'Nuts(diagonal metric)' was 5, and is now 6", () => With(Both(6, 2, 1)));
        AssertRefused("'options.Metric.Scales'", () => With(Both(5, 3, 1)));
        AssertRefused("'scale'", () => With(Both(5, 2, 1.0000001)));
    }

    [Fact]
    public void Another_model_is_refused_and_a_new_instance_of_the_same_is_not()
    {
        KernelResumeTests.Schools().Sample(Saved(10));
        Model again = KernelResumeTests.Schools();
        AssertSame(again.Sample(Fixtures.Draws(20, 50)), again.Sample(Saved(20)));
        AssertRefused("It is of another", () => Model.Define(m => m.Sample("mu", Dist.Normal(0, 5))).Sample(Saved(20)));
    }

    [Fact]
    public void A_model_that_records_something_else_is_refused()
    {
        static Model Recording(string name, double factor) => Model.Define(m => m.Record(name, factor * m.Sample("a", Dist.Normal(0, 1))));
        Recording("b", 1).Sample(Saved(10));
        AssertRefused("what the model records", () => Recording("b", 2).Sample(Saved(20)));
        AssertRefused("what the model records", () => Recording("c", 1).Sample(Saved(20)));
    }

    [Fact]
    public void A_last_digit_of_the_log_density_may_differ()
    {
        Run(Saved(20));
        Assert.True(Sampler.Run(Target.Of((Pair s) => Math.BitIncrement(Correlated(0.5).LogDensity(s))), Sweep, new Pair(0, 0), Saved(30)).IsComplete);
    }

    [Fact]
    public void Bad_options_are_refused()
    {
        Assert.Throws<ArgumentException>(() => new RunOptions { Checkpoint = " " });
        Assert.Throws<ArgumentOutOfRangeException>(() => new RunOptions { CheckpointInterval = TimeSpan.FromSeconds(-1) });
        Assert.Throws<ArgumentException>(() => Run(new() { DrawsOnDisk = true }));
        Assert.Throws<ArgumentException>(() => Sampler.Stream(StandardNormal, Kernel.Slice(), 0, Saved(1)));
        AssertRefused("no such file", () => Mcmc.Draws.Open(Folder));
        File.WriteAllText(Folder, "a file");
        AssertRefused("cannot be made", () => Run(Saved(1)));
        AssertRefused("Give the checkpoint's folder", () => Mcmc.Draws.Open(Folder));
    }

    private static Trace<Pair> Run(RunOptions options, Transition<Pair>? kernel = null) =>
        Sampler.Run(Correlated(0.5), kernel ?? Sweep, new Pair(0, 0), options);
}
