namespace Mcmc;

/// <summary>A sampler's outline as it is, and as it was before each replacement of its kernels. It finds the one that a run was saved with.</summary>
internal sealed class KernelHistory
{
    private readonly KernelOutline[] _outlines;

    public KernelHistory(Transition kernel)
    {
        int replacements = Tree.Walk(kernel, node => node.Parts).Max(node => node.Replacements);
        _outlines = [.. Enumerable.Range(0, replacements + 1).Select(undone => new KernelOutline(kernel, undone))];
    }

    /// <summary>How many replacements to undo for these chains. While none has finished its warm-up, the run may take the latest kernel.</summary>
    public int ToUndo(IChainStore[] stores, bool onlyIfWarmedUp) =>
        _outlines.Length == 1 ? 0 : stores.Max(store => CheckpointException.Reading(store.Name, () => ToUndo(store, onlyIfWarmedUp)));

    /// <summary>
    /// Saves the outline of the kernel in use, or refuses a saved one that it never had. False if the saved steppers cannot go on
    /// with their warm-up, as they are those of a replaced kernel or of another revision of its tuning.
    /// </summary>
    public bool Persist(StoredSnapshot snapshot, Origin origin, int undone, bool isInWarmup)
    {
        bool isReplaced = snapshot.IsLoading && isInWarmup && _outlines[undone].Difference(snapshot, origin) is not null && Find(snapshot, origin) >= 0;
        return !isReplaced && _outlines[undone].Persist(snapshot, origin);
    }

    private int ToUndo(IChainStore store, bool onlyIfWarmedUp)
    {
        if (store.ReadState() is not { } state || (onlyIfWarmedUp && ChainHeader.Read(state).IsInWarmup))
        {
            return 0;
        }

        var snapshot = SnapshotReader.Open(new Codecs(), state);
        return Math.Max(0, Find(snapshot, Origin.Persist(snapshot)));
    }

    private int Find(StoredSnapshot snapshot, Origin origin) => Array.FindIndex(_outlines, outline => outline.Difference(snapshot, origin) is null);
}
