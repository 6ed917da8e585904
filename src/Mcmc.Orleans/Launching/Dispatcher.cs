using System.Collections.Concurrent;
using System.Threading.Channels;

namespace Mcmc.Orleans;

/// <summary>
/// Hands out segments. Chains wait in one queue, and each thread of each silo takes the next when it is free. A segment that does
/// not come back is queued again from the same checkpoint; it gives the same draws wherever and however often it runs.
/// </summary>
internal sealed class Dispatcher(Member member, SegmentRequest template, RemoteChain[] chains, CancellationToken cancellation) : IDisposable
{
    // A chain that is lost this often in a row is probably what kills the silos.
    private const int MostLosses = 5, MostSilences = 10;
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(200), Silence = TimeSpan.FromSeconds(3), Respite = TimeSpan.FromSeconds(1);

    private readonly Channel<RemoteChain> _waiting = Channel.CreateUnbounded<RemoteChain>();
    private readonly CancellationTokenSource _done = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private readonly WaitClock _idle = new();

    // Silos that lack the job, only launch, or have refused the run.
    private readonly ConcurrentDictionary<SiloAddress, bool> _dismissed = [];
    private Exception? _failure, _lastLoss, _refusal;
    private int _unfinished, _saving;

    private Silos Silos => member.Silos;

    public async Task<Exception?> RunAsync()
    {
        _unfinished = chains.Count(chain => !chain.IsComplete && _waiting.Writer.TryWrite(chain));
        Dictionary<SiloAddress, Task> employed = [];
        while (Volatile.Read(ref _unfinished) > 0 && !_done.IsCancellationRequested)
        {
            SiloAddress[] willing = [.. Silos.Active.Where(silo => !_dismissed.ContainsKey(silo))];
            foreach (SiloAddress silo in willing.Where(silo => employed.GetValueOrDefault(silo)?.IsCompleted != false))
            {
                employed[silo] = Task.Run(() => EmployAsync(silo));
            }

            // The storage has a patience of its own.
            if (Volatile.Read(ref _saving) > 0)
            {
                _idle.Reset();
            }

            if (_idle.Look() > member.Patience + Silence || (_refusal is not null && willing.Length == 0))
            {
                Fail(_refusal ?? Idle());
            }

            await PauseAsync(LookEvery);
        }

        await Task.WhenAll(employed.Values);
        return _failure;
    }

    public void Dispose() => _done.Dispose();

    private SamplingException? Idle()
    {
        const string Advice = "One must be alive, with Threads above 0, and have joined with that job.";
        var idle = new TimeoutException($"No silo has worked on the job '{template.Job}' for {member.Patience}. {Advice}", _lastLoss);
        return chains.FirstOrDefault(chain => !chain.IsComplete)?.Stalled(idle);
    }

    private async Task EmployAsync(SiloAddress silo)
    {
        int threads = await ReachAsync(silo);
        await Task.WhenAll(Enumerable.Range(0, Math.Min(threads, chains.Length)).Select(slot => FeedAsync(silo, slot)));
        if (threads > 0 && Silos.IsActive(silo))
        {
            await Task.Run(() => Silos.At(silo).End(template.Run)).WaitAsync(Respite).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>The silo's threads once it answers, or 0 if it or the run ends first.</summary>
    private async Task<int> ReachAsync(SiloAddress silo)
    {
        while (!_done.IsCancellationRequested && Silos.IsActive(silo))
        {
            try
            {
                int threads = await Silos.At(silo).Threads(template.Job).WaitAsync(_done.Token);
                if (threads == 0)
                {
                    _dismissed[silo] = true;
                }

                return threads;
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
            else if (result.Failure is { IsRefusal: true } refusal)
            {
                // One process with other data must not end a run that the rest can do.
                _refusal = chain.Failed(refusal, silo);
                _dismissed[silo] = true;
                member.Warn("A silo is left out of a run.", _refusal);
                _waiting.Writer.TryWrite(chain);
                return;
            }
            else if (result.Failure is { } failure)
            {
                Fail(chain.Failed(failure, silo));
            }
            else
            {
                await AcceptAsync(chain, result);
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
            ISegmentService service = Silos.At(silo);
            await service.Begin(template with { Slot = slot, Chain = chain.Header.Chain, State = chain.State }).WaitAsync(_done.Token);
            hasBegun = true;
            while (true)
            {
                SegmentResult? result = await HearAsync(service, slot);
                _idle.Reset();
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

    private async Task AcceptAsync(RemoteChain chain, SegmentResult result)
    {
        Interlocked.Increment(ref _saving);
        try
        {
            bool isComplete = await OwnThread.Run(() =>
            {
                chain.Accept(result);
                return chain.IsComplete;
            });
            _idle.Reset();
            if (!isComplete)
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
        finally
        {
            Interlocked.Decrement(ref _saving);
        }
    }

    private void Fail(Exception? error)
    {
        Interlocked.CompareExchange(ref _failure, error, null);
        _done.Cancel();
    }

    private async Task PauseAsync(TimeSpan time) => await Task.Delay(time, _done.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
