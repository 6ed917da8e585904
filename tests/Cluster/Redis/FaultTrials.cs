using System.Globalization;
using Xunit.Abstractions;

namespace Mcmc.Tests.Trials;

/// <summary>Starting a silo costs seconds of processor time, so each cluster goes through several faults in turn.</summary>
public sealed class QuickTrials(ITestOutputHelper output) : Trial(output)
{
    [RedisFact]
    public async Task Other_data_a_second_launch_and_the_death_of_the_first_silo_change_no_draw()
    {
        (Child first, Child second, Child stranger) = await StartAsync(RedisMember.OtherData);
        await LaunchAsync(second, seed: 1);
        Fault(() => stranger.Tell("run 1"));
        await AssertEndsAsync("other data", stranger, "CheckpointException.*other data");
        await AssertEndsAsync("the run beside it", second);

        Fault(() => Array.ForEach([first, second], launcher => launcher.Tell("run 2")));
        await AssertEndsAsync("one of two launches", first);
        await AssertEndsAsync("the other", second);
        await AssertSavedAsync(second, seed: 2);

        await LaunchAsync(second, seed: 3);
        Fault(first.Kill);
        await AssertEndsAsync("first silo killed", second);
        await AssertNothingIsLeftAsync(second, 1, 2, 3);
    }
}

[Trait("Speed", "Slow")]
public sealed class KillTrials(ITestOutputHelper output) : Trial(output)
{
    [RedisFact(isSlow: true)]
    public async Task A_run_goes_on_from_Redis_after_its_launcher_or_every_process_is_killed()
    {
        (Child first, Child second, Child third) = await StartAsync();
        await LaunchAsync(first, seed: 1);
        Fault(first.Kill);
        Child again = await RelaunchAsync("launcher killed", seed: 1);

        await LaunchAsync(again, seed: 2);
        Fault(third.Kill);
        await AssertEndsAsync("last silo killed", again);

        await LaunchAsync(again, seed: 3);
        Fault(() => Array.ForEach([again, second], member => member.Kill()));
        await AssertNothingIsLeftAsync(await RelaunchAsync("all killed", seed: 3), 1, 2, 3);
    }

    private async Task<Child> RelaunchAsync(string trial, int seed)
    {
        Child launcher = await JoinAsync();
        Note($"{trial}: a new process has joined");
        launcher.Tell(FormattableString.Invariant($"run {seed}"));
        Assert.True(int.Parse(await launcher.ReadAfterAsync("under way from"), CultureInfo.InvariantCulture) > 120, "Saved steps were taken again.");
        await AssertEndsAsync(trial, launcher);
        return launcher;
    }
}

[Trait("Speed", "Slow")]
public sealed class FreezeTrials(ITestOutputHelper output) : Trial(output)
{
    [RedisFact(isSlow: true)]
    public async Task A_frozen_silo_or_launcher_is_voted_out_and_comes_back()
    {
        (Child first, Child second, Child third) = await StartAsync();
        await LaunchAsync(first, seed: 1);
        await second.ReadAfterAsync("working on 1");
        Fault(() => second.Signal("STOP"));
        await AssertEndsAsync("silo frozen", first);

        await Redis.WaitForActiveAsync(2);
        Fault(() => second.Signal("CONT"));
        await Redis.WaitForActiveAsync(3);
        Note("thawed silo: it has joined again");

        await LaunchAsync(first, seed: 2);
        await second.ReadAfterAsync("working on 2");
        first.Signal("STOP");
        await Redis.WaitForActiveAsync(2);
        Fault(() => first.Signal("CONT"));
        await AssertEndsAsync("thawed launcher", first);
        await AssertSavedAsync(third, seed: 2);
    }
}

[Trait("Speed", "Slow")]
public sealed class RestartTrials(ITestOutputHelper output) : Trial(output)
{
    [RedisFact(isSlow: true)]
    public async Task What_Redis_loses_in_a_restart_is_restored_and_its_absence_is_reported()
    {
        (Child first, Child second, Child impatient) = await StartAsync(RedisMember.Impatient);
        await LaunchAsync(first, seed: 1);
        await RestartAsync();
        await AssertEndsAsync("Redis back empty", first);
        await Redis.WaitForActiveAsync(3);
        Note("Redis back empty: all have joined again");
        await AssertSavedAsync(second, seed: 1);

        await LaunchAsync(first, seed: 2);
        Redis.Save();
        await Task.Delay(TimeSpan.FromSeconds(0.5));
        await RestartAsync();
        await AssertEndsAsync("Redis back from an older snapshot", first);
        await AssertSavedAsync(second, seed: 2);

        await LaunchAsync(impatient, seed: 3);
        Redis.Save();
        Fault(Redis.Kill);
        await AssertEndsAsync("Redis away for longer than a patience of 3 s", impatient, "CheckpointException.*storage provider 'mcmc' keeps failing");
        await Redis.StartAsync();
        first.Tell("run 3");
        await AssertEndsAsync("launched again", first);
        await AssertNothingIsLeftAsync(first, 1, 2, 3);
    }

    private async Task RestartAsync()
    {
        Fault(Redis.Kill);
        await Task.Delay(TimeSpan.FromSeconds(2));
        await Redis.StartAsync();
    }
}
