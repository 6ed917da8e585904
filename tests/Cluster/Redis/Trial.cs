using System.Diagnostics;
using Xunit.Abstractions;

namespace Mcmc.Tests;

/// <summary>Redis and three silo processes, with Orleans' timeouts as a user has them. Times are printed, and only their bound is tested.</summary>
public abstract class Trial(ITestOutputHelper output) : IDisposable
{
    private readonly List<Child> _children = [];
    private long _faultTime;

    private protected RedisServer Redis { get; } = new();

    public void Dispose()
    {
        _children.ForEach(child => child.Dispose());
        Redis.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static async Task LaunchAsync(Child launcher, int seed)
    {
        launcher.Tell(FormattableString.Invariant($"run {seed}"));
        await launcher.ReadAfterAsync("under way");
    }

    private protected async Task<(Child First, Child Second, Child Third)> StartAsync(string variantOfThird = "")
    {
        await Redis.StartAsync();
        Child first = await JoinAsync();
        Child[] others = await Task.WhenAll(JoinAsync(), JoinAsync(variantOfThird));
        return (first, others[0], others[1]);
    }

    private protected async Task<Child> JoinAsync(string variant = "")
    {
        Child child = Child.Start("member", Redis.Port, variant);
        _children.Add(child);
        await child.ReadAfterAsync("joined");
        return child;
    }

    private protected void Fault(Action fault)
    {
        fault();
        _faultTime = Stopwatch.GetTimestamp();
    }

    private protected void Note(string what) =>
        output.WriteLine(FormattableString.Invariant($"{Stopwatch.GetElapsedTime(_faultTime).TotalSeconds,5:F1} s  {what}"));

    private protected async Task AssertEndsAsync(string trial, Child launcher, string ending = "with the local draws")
    {
        string result = await launcher.ReadAfterAsync("ended");
        Note($"{trial}: ended {result}");
        Assert.Matches(ending, result);
    }

    /// <summary>A launcher that holds nothing of the run gets all of it from Redis, with no step left to take.</summary>
    private protected static async Task AssertSavedAsync(Child launcher, int seed)
    {
        launcher.Tell(FormattableString.Invariant($"run {seed}"));
        Assert.Equal("with the local draws; all were saved", await launcher.ReadAfterAsync("ended"));
    }

    private protected async Task AssertNothingIsLeftAsync(Child member, params int[] seeds)
    {
        Assert.NotEmpty(Redis.Records());
        foreach (int seed in seeds)
        {
            member.Tell(FormattableString.Invariant($"delete {seed}"));
            Assert.Equal("deleted", await member.ReadAfterAsync("ended"));
        }

        Assert.Empty(Redis.Records());
    }
}
