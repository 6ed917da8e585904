namespace Mcmc;

public abstract partial class Draws
{
    /// <summary>
    /// The draws in a checkpoint, as far as they have been saved. It needs none of the program's types, and the run may still be going.
    /// The files are checked now, and then read one column at a time.
    /// </summary>
    /// <param name="checkpoint">The folder that was the run's <see cref="RunOptions.Checkpoint"/>.</param>
    /// <param name="thin">Reads only the last of every <paramref name="thin"/> draws, for columns that are too long for memory.</param>
    /// <exception cref="CheckpointException">There is no checkpoint, or it is damaged or of a newer format.</exception>
    public static Draws Open(string checkpoint, int thin = 1)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(checkpoint);
        ArgumentOutOfRangeException.ThrowIfLessThan(thin, 1);
        if (File.Exists(checkpoint))
        {
            throw new CheckpointException($"'{checkpoint}' is a file. Give the checkpoint's folder, or read Stan CSV with StanCsv.Read.");
        }

        List<(ChainHeader Header, DrawFile File)> chains = [];
        do
        {
            using var store = new FileStore(checkpoint, chains.Count);
            chains.Add(CheckpointException.Reading(store.Name, () =>
            {
                var header = ChainHeader.Read(store.ReadState() ?? throw new FileNotFoundException("There is no such file."));
                header.RequireSameRun((chains.Count == 0 ? header : chains[0].Header) with { Chain = chains.Count });
                return (header, new DrawFile(store.DrawsPath, [.. DrawChunk.ReadAll(store, header.End).Select(each => each.Chunk)]));
            }));
        }
        while (chains.Count < chains[0].Header.Chains);

        return new SavedDraws([.. chains.Select(chain => chain.Header)], [.. chains.Select(chain => chain.File)], thin);
    }
}

/// <summary>Draws that were opened from a checkpoint.</summary>
internal sealed class SavedDraws(ChainHeader[] headers, DrawFile[] files, int thin) : Draws
{
    private readonly StoredColumns _columns = DiskColumns.OfDraws(files, thin);

    internal override RunOptions KnownOptions => new()
    {
        Chains = headers.Length,
        Warmup = headers[0].Warmup,
        Draws = headers.Max(header => header.WantedDraws) / thin,
        Thin = (int)Math.Min(int.MaxValue, (long)headers[0].Thin * thin),
        Seed = headers[0].Seed,
    };

    private protected override IColumns Columns => _columns;

    private protected override IColumns Statistics { get; } = DiskColumns.OfStatistics(files, headers[0].Statistics, thin);

    private protected override long CountOnDisk => files.Sum(file => (long)(file.Draws / thin));

    public override string ToString() => Summary().ToString();

    private protected override IEnumerable<string> Warnings()
    {
        long saved = files.Sum(file => (long)file.Draws), wanted = (long)headers.Length * headers.Max(header => header.WantedDraws);
        string[] unfinished = saved < wanted ? [Text.Invariant($"The run is not finished: it has saved {saved} of its {wanted} draws.")] : [];
        IEnumerable<string> ofKernels = KernelReport.PoolWarnings(headers.SelectMany(header => header.Warnings));
        return [.. unfinished, .. ofKernels, .. _columns.Warnings];
    }
}
