using Microsoft.Extensions.Logging;
using Orleans.Services;

namespace Mcmc.Orleans;

/// <summary>
/// What a launcher asks of a silo. A segment may take any time, so it is begun by one call and awaited by others that each return soon.
/// It is a service of the silo and not a grain, as it keeps nothing that should outlive the silo, and so needs no directory.
/// </summary>
internal interface ISegmentService : IGrainService
{
    /// <summary>How many chains of the job the silo takes at once; 0 if it does not have the job.</summary>
    Task<int> Threads(string job);

    Task Begin(SegmentRequest request);

    /// <summary>The end of the slot's segment, or null if that has not come within a second. <paramref name="stop"/> cuts it short.</summary>
    Task<SegmentResult?> Await(Guid run, int slot, bool stop);

    Task End(Guid run);
}

/// <summary>Only numbers, names and bytes travel. The settings are those that the launcher gave to the job.</summary>
[GenerateSerializer, Immutable]
internal sealed record SegmentRequest(Guid Run, int Slot, string Job, RunSettings Settings, int Chain, TimeSpan Length, byte[] State);

/// <summary>The options that decide a run's draws.</summary>
[GenerateSerializer, Immutable]
internal sealed record RunSettings(int Chains, int Warmup, int Draws, int Thin, long Seed, bool IsWarmupDefault)
{
    public static RunSettings Of(RunOptions options) =>
        new(options.Chains, options.Warmup, options.Draws, options.Thin, options.Seed, options.GivenWarmup is null);

    public RunOptions ToOptions()
    {
        var options = new RunOptions { Chains = Chains, Draws = Draws, Thin = Thin, Seed = Seed };
        return IsWarmupDefault ? options : options with { Warmup = Warmup };
    }
}

/// <summary>The new state and draws, or else what went wrong.</summary>
[GenerateSerializer, Immutable]
internal sealed record SegmentResult(byte[] State, byte[][] Chunks, SegmentFailure? Failure);

/// <summary>The kernel's path is null if the failure did not come from a step.</summary>
[GenerateSerializer, Immutable]
internal sealed record SegmentFailure(string Message, string Details, string? KernelPath, long Iteration, bool IsRefusal);

internal sealed class SegmentService(GrainId id, Silo silo, ILoggerFactory loggers, Workshop workshop) : GrainService(id, silo, loggers), ISegmentService
{
    public Task<int> Threads(string job) => Task.FromResult(workshop.ThreadsFor(job));

    public Task Begin(SegmentRequest request)
    {
        workshop.Begin(request);
        return Task.CompletedTask;
    }

    public Task<SegmentResult?> Await(Guid run, int slot, bool stop) => workshop.AwaitAsync(run, slot, stop);

    public Task End(Guid run)
    {
        workshop.End(run);
        return Task.CompletedTask;
    }
}
