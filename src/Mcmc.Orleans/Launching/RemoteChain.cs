namespace Mcmc.Orleans;

/// <summary>A chain between two segments: its last checkpoint, and where to put the next.</summary>
internal sealed class RemoteChain
{
    private readonly IChainStore _store;
    private readonly RunOptions _options;

    public RemoteChain(IChainStore store, RunOptions options)
    {
        (_store, _options, State) = (store, options, store.ReadState()!);
        Header = ChainHeader.Read(State);
    }

    public byte[] State { get; private set; }

    public ChainHeader Header { get; private set; }

    /// <summary>The segments in a row that silos began and never finished.</summary>
    public int Losses { get; set; }

    public bool IsComplete => Header.Iteration >= Iterations;

    private long Iterations => _options.Warmup + (long)_options.Draws * _options.Thin;

    public void Accept(SegmentResult result)
    {
        ChainHeader next = CheckpointException.Reading(_store.Name, () => ChainHeader.Read(result.State));
        bool isOurs = CheckpointException.Writing(_store.Name, () =>
        {
            long offset = Header.End.Offset;
            foreach (byte[] chunk in result.Chunks)
            {
                _store.Append(offset, chunk);
                offset += chunk.Length;
            }

            return _store.Commit(result.State);
        });

        // Two launchers of one run make the same draws, so each goes on from whichever saved first.
        State = isOurs ? result.State : _store.ReadState()!;
        next = isOurs ? next : CheckpointException.Reading(_store.Name, () => ChainHeader.Read(State));
        (Header, Losses) = (next, 0);
        _options.Progress?.Report(new()
        {
            Chain = next.Chain,
            Chains = next.Chains,
            Iteration = next.Iteration,
            Iterations = Iterations,
            IsWarmup = next.Iteration < next.Warmup,
            Divergences = next.Divergences,
        });
    }

    /// <summary>A failure that came from no step of the chain.</summary>
    public SamplingException Stalled(Exception cause)
    {
        string where = Text.Invariant($"Chain {Header.Chain} stopped after iteration {Header.Iteration}");
        return new(where, Header.Chain, Header.Iteration, "", cause);
    }

    public Exception Failed(SegmentFailure failure, SiloAddress silo)
    {
        string where = $"On the silo {silo.Endpoint}";
        return failure.IsRefusal
            ? new CheckpointException($"{where}, whose job must be the same as the launcher's: {failure.Message}")
            : new SamplingException(where, Header.Chain, failure.Iteration, failure.KernelPath ?? "", new SiloException(failure));
    }

    /// <summary>An exception from a silo arrives as text, so that no type is made because a message names it.</summary>
    private sealed class SiloException(SegmentFailure failure) : InvalidOperationException(failure.Message)
    {
        public override string StackTrace => failure.Details;
    }
}
