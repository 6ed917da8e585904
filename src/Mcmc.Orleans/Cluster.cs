using System.Diagnostics;

namespace Mcmc.Orleans;

/// <summary>
/// This process's silo in an Orleans cluster. It advances chains for any member, and launches runs of its own.
/// Silos do not authenticate one another, so a cluster belongs on a trusted network.
/// </summary>
public sealed class Cluster : IAsyncDisposable, IDisposable
{
    /// <summary>The name of the Orleans storage provider in which the launcher saves its runs, if one is configured.</summary>
    public const string StorageName = "mcmc";

    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(50);

    private readonly Member _member;
    private int _isDisposed;

    private Cluster(Member member) => _member = member;

    /// <summary>The port on which this silo listens.</summary>
    public int Port => _member.Silos.Own.Endpoint.Port;

    /// <summary>Starts this process's silo with the jobs that it can work on. It works until it is disposed.</summary>
    /// <remarks>If the others take it for dead, or the list of members is lost, it joins again by itself.</remarks>
    /// <exception cref="TimeoutException">The cluster could not be reached within five minutes.</exception>
    /// <exception cref="NotSupportedException">Dynamic code is turned off, and Orleans needs it.</exception>
    public static async Task<Cluster> JoinAsync(JoinOptions options, params Job[] jobs)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(jobs);
        if (jobs.Contains(null) || jobs.DistinctBy(job => job.Name).Count() < jobs.Length)
        {
            throw new ArgumentException("jobs must have distinct names and hold no null.", nameof(jobs));
        }

        // Without it Orleans fails on every message, and tries again for minutes.
        if (!System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeSupported)
        {
            const string Advice = "In a single-file program add the line '#:property PublishAot=false'.";
            throw new NotSupportedException($"Orleans needs dynamic code, which is turned off. {Advice}");
        }

        return new(await Member.JoinAsync(options, [.. jobs]).ConfigureAwait(false));
    }

    /// <summary>Waits until the cluster has <paramref name="count"/> silos, this one included.</summary>
    /// <remarks>A run need not wait: silos that join later are put to work.</remarks>
    /// <exception cref="TimeoutException">They did not come within <see cref="JoinOptions.Patience"/>.</exception>
    public async Task WaitForSilosAsync(int count)
    {
        for (long began = Stopwatch.GetTimestamp(); _member.Silos.Active.Count() is var active && active < count;)
        {
            if (Stopwatch.GetElapsedTime(began) > _member.Patience)
            {
                throw new TimeoutException(Text.Invariant($"The cluster has {active} of {count} silos after {_member.Patience}."));
            }

            await Task.Delay(LookEvery).ConfigureAwait(false);
        }
    }

    /// <summary>Runs a job with its chains spread over the silos that have it. The result is that of a local run with the same options.</summary>
    /// <exception cref="SamplingException">A function threw on a silo, or no silo would work. The exception holds the draws so far.</exception>
    /// <exception cref="CheckpointException">The run cannot be saved, or it or every silo has another kernel or model under the job's name.</exception>
    public Task<TResult> RunAsync<TResult>(Job<TResult> job, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(job);
        ObjectDisposedException.ThrowIf(_isDisposed != 0, this);
        RunOptions given = options ?? new();
        return OwnThread.Run(() =>
        {
            var launcher = new Launcher(job, given, _member);
            TResult result = job.Run(given with { Runner = launcher });
            return launcher.HasRun ? result : throw job.NoRun();
        });
    }

    /// <summary>Deletes what the storage provider holds of the run with these options. A run that it does not hold is no error.</summary>
    /// <remarks>A launcher that is still at work saves its run again. A <see cref="RunOptions.Checkpoint"/> folder is left alone.</remarks>
    /// <exception cref="CheckpointException">The provider did not answer within <see cref="JoinOptions.Patience"/>. Delete again to finish.</exception>
    public Task DeleteAsync(Job job, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(job);
        ObjectDisposedException.ThrowIf(_isDisposed != 0, this);
        return OwnThread.Run(() =>
        {
            RunOptions used = job.PlanFor(options ?? new()).Options;
            for (int chain = 0; chain < used.Chains; chain++)
            {
                (ProviderStore.For(_member, job, used, chain) as ProviderStore)?.Delete();
            }

            return true;
        });
    }

    /// <summary>Leaves the cluster, and blocks until it has. F#'s <c>use!</c> needs this form.</summary>
    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();

    /// <summary>Leaves the cluster. Segments that this silo had not finished are run again elsewhere.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _isDisposed, 1) == 0)
        {
            await _member.DisposeAsync().ConfigureAwait(false);
        }
    }
}
