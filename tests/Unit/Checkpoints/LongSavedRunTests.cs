using static Mcmc.Tests.Resuming;

namespace Mcmc.Tests;

/// <summary>Runs of many chunks, whose draws are packed in memory once they are written.</summary>
public sealed class LongSavedRunTests : CheckpointFolder
{
    private const int Count = 7000;

    [Theory]
    [InlineData(10)]
    [InlineData(3.2)]
    public void Points_are_the_same_in_memory_on_disk_and_after_resuming(double nanAbove)
    {
        var model = Model.Define(m =>
        {
            Expr x = m.Sample("x", Dist.Normal(0, 1));
            m.Record("root", Expr.Sqrt(nanAbove - x));
            m.Record("scaled", x * m.Sample("s", Dist.Exponential(1), 3));
        });
        AssertSavedExactly(options => model.Sample(options));
    }

    [Theory]
    [InlineData(Count, Count)]
    [InlineData(3000, 3001)]
    [InlineData(3000, Count)]
    [InlineData(0, 3000)]
    public void Vectors_may_be_shorter_for_a_while(int from, int to)
    {
        Transition<double> count = Kernel.Of<double>("count", (x, _, _) => x + 1);
        Vec<double> Keep(double x) => Vec.Init(x >= from && x < to ? 99 : 100, i => x + 0.001 * i);
        AssertSavedExactly(options => Sampler.Run(Target.Of((double _) => 0), count, 0, Keep, options));
    }

    private void AssertSavedExactly<TState, TKept>(Func<RunOptions, Trace<TState, TKept>> run)
    {
        var options = new RunOptions { Chains = 1, Warmup = 100, Draws = Count, Seed = 1 };
        Trace<TState, TKept> plain = run(options);
        Trace<TState, TKept> begun = run(options with { Checkpoint = Folder, Draws = 2500 });
        Assert.Equal(plain.Chains[0].Take(2500), begun.Chains[0]);
        AssertSame(plain, run(options with { Checkpoint = Folder }));
        AssertSame(plain, run(options with { Checkpoint = Folder, DrawsOnDisk = true }));
        AssertSameColumns(plain, Draws.Open(Folder));
    }
}
