namespace Mcmc.Tests;

/// <summary>A sampler and its tuning are free to change between the saving of a run and its resumption.</summary>
public sealed class ChangedKernelTests : ScratchFolder
{
    private const int Warmup = 50, Draws = 40;

    private static readonly Target<double> Normal = Target.Of((double x) => -x * x / 2);
    private static readonly RunOptions Options = new() { Chains = 2, Warmup = Warmup, Draws = Draws, Threads = 1 };
    private static readonly Transition<double> Former = Kernel.RandomWalk().Then(Kernel.Slice());

    public static TheoryData<int> Successors => [0, 1, 2];

    [Theory]
    [MemberData(nameof(Successors))]
    public void A_run_that_has_warmed_up_goes_on_with_the_kernel_that_was_replaced(int successor)
    {
        // The second chain has not begun.
        RunUntil<double>(Warmup + 10, Options, (tick, saved) => Sampler.Run(Normal, Former.Then(tick), 0, saved));
        Trace<double> expected = Sampler.Run(Normal, Former.Then(Tick<double>()), 0, Options with { Draws = 2 * Draws });
        foreach (int draws in new[] { Draws, 2 * Draws })
        {
            Trace<double> resumed = Sampler.Run(Normal, Successor(successor).Then(Tick<double>()), 0, Options with { Checkpoint = Folder, Draws = draws });
            Assert.Equal(expected.Chains.Select(chain => chain.Take(draws)), resumed.Chains);
            Assert.Equal(expected.Tuned[0].ToString(), resumed.Tuned[0].ToString());
        }
    }

    [Theory]
    [MemberData(nameof(Successors))]
    public void A_run_that_has_not_warmed_up_begins_again_with_the_successor(int successor)
    {
        RunUntil<double>(Warmup / 2, Options, (tick, saved) => Sampler.Run(Normal, Former.Then(tick), 0, saved));
        int steps = 0;
        Transition<double> kernel = Successor(successor).Then(Tick<double>(() => steps++));
        Trace<double> resumed = Sampler.Run(Normal, kernel, 0, Options with { Checkpoint = Folder });
        Assert.Equal(2 * (Warmup + Draws), steps);
        Assert.Equal(kernel.Parts.Select(part => part.Name), resumed.Report.Parts.Select(part => part.Name));
    }

    [Fact]
    public void A_kernel_that_was_never_there_is_still_refused()
    {
        Sampler.Run(Normal, Kernel.Slice(), 0, Options with { Checkpoint = Folder });
        var refusal = Assert.Throws<CheckpointException>(() => Sampler.Run(Normal, Successor(0), 0, Options with { Checkpoint = Folder }));
        Assert.Contains("another kernel", refusal.Message);
    }

    [Theory]
    [InlineData(20, 0, Warmup + Draws - 20)]
    [InlineData(20, 1, Warmup + Draws)]
    [InlineData(Warmup + 5, 1, Draws - 5)]
    public void Another_revision_of_the_tuning_begins_a_warm_up_again_from_the_saved_point(int done, int revision, int expectedSteps)
    {
        Target<double> flat = Target.Of((double _) => 0);
        RunOptions options = Options with { Chains = 1, Checkpoint = Folder };
        RunUntil<double>(done, options, (tick, saved) => Sampler.Run(flat, new March(0).Then(tick), 0, saved));
        Assert.Equal(done + expectedSteps, Sampler.Run(flat, new March(revision).Then(Tick<double>()), 0, options).Last[0]);
    }

    private static Transition<double> Successor(int which) => which switch
    {
        0 => Kernel.Griddy(-5, 5).Replacing(Former),
        1 => Kernel.Slice().Then(Kernel.Griddy(-5, 5)).Replacing(Former),
        _ => Kernel.Slice(2).Replacing(Kernel.Griddy(-5, 5).Replacing(Former)),
    };

    /// <summary>Counts its steps in the state.</summary>
    private sealed record March(int Revision) : Transition<double>
    {
        protected override KernelSignature KernelSignature => new("march") { TuningRevision = Revision };

        protected override Stepper<double> Start(Position<double> position) => new Marcher(position);

        private sealed class Marcher(Position<double> position) : Stepper<double>(position)
        {
            protected override void Move(Rng rng) => Position.MoveTo(Position.State + 1);
        }
    }
}
