using System.Diagnostics;

namespace Mcmc.Tests;

/// <summary>The children save after every step, so they spend most of their time in the middle of a write.</summary>
public sealed class KillTests : IDisposable
{
    private const int Endless = 1_000_000_000;
    private readonly string _folder = Directory.CreateTempSubdirectory("mcmc-").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public async Task Fifty_kills_at_random_moments_change_no_draw()
    {
        var rng = new Rng(1);
        TimeSpan startUp = TimeSpan.Zero;
        for (int kill = 0; kill < 50; kill++)
        {
            long began = Stopwatch.GetTimestamp();
            using Child child = Child.Start("run", Endless, _folder);
            if (kill % 5 == 4)
            {
                // Somewhere in starting and loading.
                await Task.Delay(startUp * rng.Uniform(0.5, 1));
                continue;
            }

            Assert.Equal("under way", await child.ReadLineAsync());
            startUp = Stopwatch.GetElapsedTime(began);
            await Task.Delay(TimeSpan.FromMilliseconds(rng.Uniform(0, 10)));
        }

        // The checkpoints that are sure to have been made take a chain past its warm-up.
        Assert.True(SavedDraws() >= 20);
        await AssertFinishesExactlyAsync();
    }

    [Fact]
    public async Task A_second_process_is_kept_out_until_the_first_dies()
    {
        using (Child first = Child.Start("run", Endless, _folder))
        {
            await first.ReadLineAsync();
            Assert.Contains("in use by another run", Assert.Throws<CheckpointException>(() => Runs.Light(Runs.Options with { Checkpoint = _folder })).Message);
        }

        await AssertFinishesExactlyAsync();
    }

    [UnixFact]
    public async Task A_write_that_the_system_refuses_is_reported_and_loses_nothing()
    {
        using (Child child = Child.StartWithSmallFiles(Endless, _folder))
        {
            (int status, string output) = await child.FinishAsync();
            Assert.Equal(1, status);
            Assert.Contains("could not be written; the last good one is kept", output);
        }

        Assert.True(SavedDraws() > 0);
        await AssertFinishesExactlyAsync();
    }

    /// <summary>A child that was killed in its warm-up has left no column.</summary>
    private int SavedDraws() => Draws.Open(_folder) is { ColumnNames.Count: > 0 } saved ? saved.Column("x").Max(chain => chain.Length) : 0;

    private async Task AssertFinishesExactlyAsync()
    {
        RunOptions options = Runs.Options with { Draws = SavedDraws() + 10 };
        using Child last = Child.Start("run", options.Draws, _folder);
        Assert.Equal(0, (await last.FinishAsync()).Status);
        Runs.AssertSame(Runs.Light(options), Runs.Light(options with { Checkpoint = _folder }, eachStep: () => Assert.Fail("The child left steps to take.")));
    }

    private sealed class UnixFactAttribute : FactAttribute
    {
        public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs ulimit." : null;
    }
}
