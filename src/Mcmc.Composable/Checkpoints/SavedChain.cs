using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>A chain that runs in segments, each of which ends in a checkpoint.</summary>
internal sealed class SavedChain<TState, TKept>
{
    private const int ChunkBytes = 4 << 20, FastestGrowth = 16, CostsPerInterval = 50;

    // Draws that are objects should be written while they are young, and in the processor's cache.
    private static readonly int MostRows = RuntimeHelpers.IsReferenceOrContainsReferences<TKept>() ? 1 << 11 : 1 << 17;
    private static readonly TimeSpan UsualInterval = TimeSpan.FromSeconds(10), LongestInterval = TimeSpan.FromDays(30);

    private readonly RunPlan<TState, TKept> _plan;
    private readonly KernelHistory _history;
    private readonly Recorder<TState, TKept> _recorder;
    private readonly IChainStore _store;
    private readonly bool _holdsDraws;
    private readonly Codecs _codecs;
    private readonly DrawCodec<TKept> _draws;
    private readonly StepperTree _steppers;
    private readonly Witnesses<TState, TKept> _witnesses;
    private readonly List<DrawChunk> _chunks = [];
    private byte[]? _unsavedStart;
    private DrawMark _end;
    private int _chunkRows = FastestGrowth;
    private TimeSpan _lastCost;

    /// <summary>Saves the new chain in memory, so that what cannot be saved is refused before anything runs or is written.</summary>
    public SavedChain(RunPlan<TState, TKept> plan, KernelHistory history, Recorder<TState, TKept> recorder, IChainStore store, bool holdsDraws)
    {
        (_plan, _history, _recorder, _store, _holdsDraws) = (plan, history, recorder, store, holdsDraws);
        bool isStartDrawn = Chain.Rng.State != new Rng(plan.Options.Seed, Chain.Index).State;
        (_codecs, _steppers) = (new(plan.Options.Serializers), new(Chain.Stepper));
        _witnesses = new(plan.Target, plan.Keep, Chain.State, isStartDrawn);
        const string Refusal = "This run cannot be saved.";
        _draws = new(CheckpointException.Naming(Refusal, () => _codecs.For(typeof(TKept))));
        _unsavedStart = CheckpointException.Naming(Refusal, () => Save(isLast: false));
    }

    private Chain<TState> Chain => _recorder.Chain;

    /// <summary>How many of the recorder's latest draws are in no chunk yet.</summary>
    private int Unwritten => _recorder.HeldCount - (_holdsDraws ? _end.Draws : 0);

    /// <summary>Moves the new chain to where its store says. It writes nothing.</summary>
    public void Load(bool withDraws = true) => CheckpointException.Reading(_store.Name, () =>
    {
        if (_store.ReadState() is { } state)
        {
            _end = Persist(SnapshotReader.Open(_codecs, state), Header([]), out bool hasBegunAgain).End;
            _unsavedStart = hasBegunAgain ? Save(isLast: false) : null;
            LoadDraws(withDraws);
        }

        return 0;
    });

    /// <summary>Writes the first checkpoint of a new chain or a new warm-up, so that a place that cannot be written is found at once.</summary>
    public void Begin()
    {
        if (_unsavedStart is { } state && !CheckpointException.Writing(_store.Name, () => _store.Commit(state)))
        {
            // What another launcher saved meanwhile may be of another run.
            Load(withDraws: false);
        }

        _unsavedStart = null;
    }

    public void Run(CancellationToken stop)
    {
        while (!Chain.IsComplete && !stop.IsCancellationRequested)
        {
            TimeSpan affordable = _lastCost * CostsPerInterval;
            Advance(_plan.Options.CheckpointInterval ?? (affordable > UsualInterval ? affordable : UsualInterval), long.MaxValue, stop);
        }
    }

    /// <summary>Takes one step at least, and saves. After an exception the chain is in mid-step, so the last checkpoint stands.</summary>
    public void Advance(TimeSpan interval, long mostBytes, CancellationToken stop)
    {
        using var pause = CancellationTokenSource.CreateLinkedTokenSource(stop);
        using var buffer = new MemoryStream();
        pause.CancelAfter(interval < LongestInterval ? interval : LongestInterval);
        long began = _end.Offset;
        _recorder.Step();
        while (true)
        {
            if (!_witnesses.HasFirstDraw && _recorder.Kept.Count > 0)
            {
                _witnesses.NoteFirstDraw(Chain.State, _recorder.Kept[0]);
            }

            if (Unwritten >= _chunkRows)
            {
                WriteChunk(buffer);
            }

            if (Chain.IsComplete || interval == TimeSpan.Zero || pause.IsCancellationRequested || _end.Offset - began >= mostBytes)
            {
                break;
            }

            long fullChunk = (long)_recorder.Kept.Count - Unwritten + _chunkRows;
            _recorder.Run(_witnesses.HasFirstDraw ? (int)Math.Min(int.MaxValue, fullChunk) : 1, pause.Token);
        }

        WriteChunk(buffer);
        long before = Stopwatch.GetTimestamp();
        CheckpointException.Writing(_store.Name, () => _store.Commit(Save(isLast: Chain.IsComplete || stop.IsCancellationRequested)));
        _lastCost = Stopwatch.GetElapsedTime(before);
    }

    /// <summary>Points the recorder at the draws on disk. After a failure those include the draws since the last checkpoint, if they can be written.</summary>
    public DrawFile LeaveDrawsIn(string path)
    {
        try
        {
            using var buffer = new MemoryStream();
            WriteChunk(buffer);
        }
        catch (CheckpointException)
        {
            // Draws are left unwritten only by a failure, and that first one is what the run reports.
        }

        var file = new DrawFile(path, _chunks);
        _recorder.InStorage = new DiskList<TKept>(file, _draws);
        return file;
    }

    private byte[] Save(bool isLast) => SnapshotWriter.Save(_codecs, snapshot => Persist(snapshot, Header(isLast ? KernelWarnings() : []), out _));

    private ChainHeader Persist(StoredSnapshot snapshot, ChainHeader now, out bool hasBegunAgain)
    {
        ChainHeader saved = now.Persist(snapshot);
        var origin = Origin.Persist(snapshot);
        hasBegunAgain = !_history.Persist(snapshot, origin, _plan.ReplacementsUndone, saved.IsInWarmup) && saved.IsInWarmup;
        saved.RequireSameRun(now);
        if (saved.End.Draws > now.WantedDraws)
        {
            throw new InvalidDataException(Text.Invariant(
                $"It holds {saved.End.Draws} draws, which is more than the {now.WantedDraws} asked for. Ask for as many or more, or read it with Draws.Open."));
        }

        TState state = _witnesses.Persist(snapshot.Section("witnesses"), origin, Chain.State);
        ModelWitness.Persist(snapshot, origin, _plan.Target);
        RngState rng = snapshot.Exchange("generator", Chain.Rng.State);
        if (hasBegunAgain)
        {
            Chain.Stepper.Position.MoveTo(state);
            Chain.SkipTo(0, rng);
            return saved;
        }

        if (snapshot.IsLoading)
        {
            Chain.SkipTo(saved.Iteration, rng);
            _recorder.RecordOnly(saved.Statistics);
        }

        _steppers.Persist(snapshot.Section("steppers"));
        return saved;
    }

    private ChainHeader Header(string[] warnings) => new()
    {
        Chain = Chain.Index,
        Chains = _plan.Options.Chains,
        Seed = _plan.Options.Seed,
        Warmup = _plan.Options.Warmup,
        Thin = _plan.Options.Thin,
        WantedDraws = _plan.Options.Draws,
        Iteration = Chain.Iteration,
        Divergences = Chain.Divergences,
        End = _end,
        DrawShape = _draws.Shape,
        Statistics = _recorder.StatisticNames,
        Warnings = warnings,
    };

    private string[] KernelWarnings()
    {
        try
        {
            return Chain.Iteration > _plan.Options.Warmup ? [.. Chain.Scout?.Warnings(null) ?? [], .. new KernelReport([Chain.Stepper]).Warnings()] : [];
        }
        catch (Exception error)
        {
            // A user's kernel failed to report, which must not cost the checkpoint.
            return [$"the kernel's warnings are not known: {error.Message}"];
        }
    }

    private void LoadDraws(bool withDraws)
    {
        if (_witnesses.HasFirstDraw)
        {
            _draws.Learn(_witnesses.FirstDraw!);
        }

        foreach ((DrawChunk chunk, ArraySegment<byte> bytes) in withDraws ? DrawChunk.ReadAll(_store, _end) : [])
        {
            _chunks.Add(chunk);
            if (_holdsDraws)
            {
                _recorder.Kept.AddRange(_draws.Read(chunk, bytes));
                foreach ((int i, List<double> values) in _recorder.StatisticValues.Index())
                {
                    values.AddRange(MemoryMarshal.Cast<byte, double>(bytes.AsSpan(chunk.OffsetOf(chunk.Columns.Length + i), chunk.Rows * sizeof(double))));
                }
            }
        }
    }

    private void WriteChunk(MemoryStream buffer)
    {
        int rows = Unwritten;
        if (rows == 0)
        {
            return;
        }

        DrawChunk chunk = CheckpointException.Writing(_store.Name, () =>
        {
            DrawChunk? before = _chunks.LastOrDefault();
            _draws.Write(_recorder.Kept, _recorder.StatisticValues, rows, before?.Columns, buffer);
            var bytes = new ArraySegment<byte>(buffer.GetBuffer(), 0, (int)buffer.Length);
            _store.Append(_end.Offset, bytes);
            return DrawChunk.Parse(bytes, before, _end);
        });
        _chunks.Add(chunk);
        _end = chunk.End;

        // Draws may grow in size, so the rows of a chunk rise towards those that fill it only by steps.
        long rowsThatFill = (long)ChunkBytes * rows / (chunk.Length - chunk.NumbersAt);
        _chunkRows = (int)Math.Clamp(rowsThatFill, 1, Math.Min(MostRows, _chunkRows * FastestGrowth));
        if (_holdsDraws)
        {
            _recorder.TryPack(_plan.Options.Draws);
        }
        else
        {
            _recorder.Clear();
        }
    }
}
