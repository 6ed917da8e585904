using System.Collections.Concurrent;

namespace Mcmc.Orleans;

/// <summary>Runs the segments that come to one silo, each on a thread of its own, since Orleans' threads must stay free to answer.</summary>
internal sealed class Workshop(Dictionary<string, Job> jobs, int threads)
{
    // A segment ends early rather than outgrow a message.
    private const long MostBytes = 16 << 20;
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1), Abandoned = TimeSpan.FromMinutes(10);

    private readonly ConcurrentDictionary<Guid, Run> _runs = [];
    private volatile bool _isClosed;

    public int ThreadsFor(string job) => jobs.ContainsKey(job) && !_isClosed ? threads : 0;

    public void Begin(SegmentRequest request)
    {
        ObjectDisposedException.ThrowIf(_isClosed, this);
        foreach (Guid stale in _runs.Where(run => Environment.TickCount64 - run.Value.LastHeard > Abandoned.TotalMilliseconds).Select(run => run.Key))
        {
            End(stale);
        }

        Run run = _runs.GetOrAdd(request.Run, _ => new(new(() => jobs[request.Job].PlanFor(request.Settings.ToOptions()))));
        run.Segments.GetValueOrDefault(request.Slot)?.Stop.Cancel();
        Segment segment = run.Segments[request.Slot] = new(new(), new(TaskCreationOptions.RunContinuationsAsynchronously));
        DeepStack.NewThread(() => segment.Result.SetResult(Advance(run, request, segment.Stop.Token))).Start();
    }

    public async Task<SegmentResult?> AwaitAsync(Guid id, int slot, bool stop)
    {
        Run run = _runs[id];
        Segment segment = run.Segments[slot];
        run.LastHeard = Environment.TickCount64;
        if (stop)
        {
            await segment.Stop.CancelAsync();
        }

        Task<SegmentResult> result = segment.Result.Task;
        await ((Task)result).WaitAsync(LongestWait).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return result.IsCompleted ? await result : null;
    }

    public void End(Guid id)
    {
        foreach (Segment segment in _runs.TryRemove(id, out Run? run) ? run.Segments.Values : [])
        {
            segment.Stop.Cancel();
        }
    }

    public Task CloseAsync()
    {
        _isClosed = true;
        return Task.WhenAll(_runs.Values.SelectMany(run => run.Segments.Values).Select(segment => segment.Stop.CancelAsync()));
    }

    private static SegmentResult Advance(Run run, SegmentRequest request, CancellationToken stop)
    {
        try
        {
            var store = new MemoryStore(Text.Invariant($"{request.Job}, chain {request.Chain}")) { State = request.State };
            run.Plan.Value.Advance(request.Chain, store, request.Length, MostBytes, stop);
            return new(store.State, [.. store.Chunks], null);
        }
        catch (Exception error)
        {
            var sampling = error as SamplingException;
            string details = (sampling?.InnerException ?? error).ToString();
            return new([], [], new(error.Message, details, sampling?.KernelPath, sampling?.Iteration ?? 0, IsRefusal: error is CheckpointException));
        }
    }

    private sealed record Segment(CancellationTokenSource Stop, TaskCompletionSource<SegmentResult> Result);

    private sealed record Run(Lazy<SavedRun> Plan)
    {
        public ConcurrentDictionary<int, Segment> Segments { get; } = [];

        public long LastHeard { get; set; } = Environment.TickCount64;
    }
}
