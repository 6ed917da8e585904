using System.Diagnostics;
using System.Threading.Channels;

namespace Mcmc.Orleans;

/// <summary>
/// Hands out segments. Chains wait in one queue, and each thread of each silo takes the next when it is free. A segment that does
/// not come back is queued again from the same checkpoint; it gives the same draws wherever and however often it runs.
/// </summary>
internal sealed class Dispatcher(Silos silos, SegmentRequest template, RemoteChain[] chains, TimeSpan patience, CancellationToken cancellation) : IDisposable
{
    // A chain that is lost this often in a row is probably what kills the silos.
    private const int MostLosses = 5, MostSilences = 10;
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(200), Silence = TimeSpan.FromSeconds(3), Respite = TimeSpan.FromSeconds(1);

    private readonly Channel<RemoteChain> _waiting = Channel.CreateUnbounded<RemoteChain>();
    private readonly CancellationTokenSource _done = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private Exception? _failure, _lastLoss;
    private long _lastHeard = Stopwatch.GetTimestamp();
    private int _unfinished;

    public async Task<Exception?> RunAsync()
    {
        _unfinished = chains.Count(chain => !chain.IsComplete && _waiting.Writer.TryWrite(chain));
        Dictionary<SiloAddress, Task> employed = [];
        while (Volatile.Read(ref _unfinished) > 0 && !_done.IsCancellationRequested)
        {
            foreach (SiloAddress silo in silos.Active.Where(silo => !employed.ContainsKey(silo)))
            {
                employed[silo] = Task.Run(() => EmployAsync(silo));
            }

            if (Stopwatch.GetElapsedTime(Volatile.Read(ref _lastHeard)) > patience + Silence)
            {
                const string Advice = "One must be alive, with Threads above 0, and have joined with that job.";
                var idle = new TimeoutException($"No silo has worked on the job '{template.Job}' for {patience}. {Advice}", _lastLoss);
                Fail(chains.FirstOrDefault(chain => !chain.IsComplete)?.Stalled(idle));
            }

            await PauseAsync(LookEvery);
        }

        await Task.WhenAll(employed.Values);
        return _failure;
    }

    public void Dispose() => _done.Dispose();

    private async Task EmployAsync(SiloAddress silo)
    {
        int threads = await ReachAsync(silo);
        await Task.WhenAll(Enumerable.Range(0, Math.Min(threads, chains.Length)).Select(slot => FeedAsync(silo, slot)));
        if (threads > 0 && silos.IsActive(silo))
        {
            await Task.Run(() => silos.At(silo).End(template.Run)).WaitAsync(Respite).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>The silo's threads once it answers, or 0 if it or the run ends first.</summary>
    private async Task<int> ReachAsync(SiloAddress silo)
    {
        while (!_done.IsCancellationRequested && silos.IsActive(silo))
        {
            try
            {
                return await silos.At(silo).Threads(template.Job).WaitAsync(_done.Token);
            }
            catch (Exception error)
            {
                _lastLoss = error;
                await PauseAsync(Respite);
            }
        }

        return 0;
    }

    private async Task FeedAsync(SiloAddress silo, int slot)
    {
        while (await NextAsync() is { } chain)
        {
            SegmentResult? result = await AdvanceAsync(silo, slot, chain);
            if (result is null)
            {
                _waiting.Writer.TryWrite(chain);
                await PauseAsync(Respite);
                if (await ReachAsync(silo) == 0)
                {
                    return;
                }
            }
            else if (result.Failure is { } failure)
            {
                Fail(chain.Failed(failure, silo));
            }
            else
            {
                Accept(chain, result);
            }
        }
    }

    private async Task<RemoteChain?> NextAsync()
    {
        try
        {
            return await _waiting.Reader.ReadAsync(_done.Token);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    /// <summary>Null if the segment was lost. A silo whose process is gone refuses the next call, long before it is voted out.</summary>
    private async Task<SegmentResult?> AdvanceAsync(SiloAddress silo, int slot, RemoteChain chain)
    {
        bool hasBegun = false;
        try
        {
            ISegmentService service = silos.At(silo);
            await service.Begin(template with { Slot = slot, Chain = chain.Header.Chain, State = chain.State }).WaitAsync(_done.Token);
            hasBegun = true;
            while (true)
            {
                SegmentResult? result = await HearAsync(service, slot);
                Volatile.Write(ref _lastHeard, Stopwatch.GetTimestamp());
                if (result is not null)
                {
                    return result;
                }
            }
        }
        catch (Exception error)
        {
            _lastLoss = error;
            if (hasBegun && ++chain.Losses == MostLosses)
            {
                string problem = Text.Invariant($"Its next segment was lost {MostLosses} times in a row, last on the silo {silo.Endpoint}.");
                Fail(chain.Stalled(new InvalidOperationException(problem, error)));
            }

            return null;
        }
    }

    private async Task<SegmentResult?> HearAsync(ISegmentService service, int slot)
    {
        Task<SegmentResult?> answer = service.Await(template.Run, slot, _done.IsCancellationRequested);
        for (int silences = 0; silences < MostSilences && !answer.IsCompleted; silences++)
        {
            await ((Task)answer).WaitAsync(Silence).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!answer.IsCompleted)
            {
                // A small call shows whether the silo is there, while a large answer may still be on its way.
                await await Task.WhenAny(answer, service.Threads(template.Job));
            }
        }

        return await answer.WaitAsync(TimeSpan.Zero);
    }

    private void Accept(RemoteChain chain, SegmentResult result)
    {
        try
        {
            chain.Accept(result);
            Volatile.Write(ref _lastHeard, Stopwatch.GetTimestamp());
            if (!chain.IsComplete)
            {
                _waiting.Writer.TryWrite(chain);
            }
            else if (Interlocked.Decrement(ref _unfinished) == 0)
            {
                _done.Cancel();
            }
        }
        catch (Exception error)
        {
            Fail(error as CheckpointException ?? (Exception)chain.Stalled(error));
        }
    }

    private void Fail(Exception? error)
    {
        Interlocked.CompareExchange(ref _failure, error, null);
        _done.Cancel();
    }

    private async Task PauseAsync(TimeSpan time) => await Task.Delay(time, _done.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
