namespace Mcmc;

/// <summary>The part of a chain's saved state that can be read without the program's types.</summary>
internal sealed record ChainHeader
{
    public int Chain { get; init; }

    public int Chains { get; init; }

    public long Seed { get; init; }

    public int Warmup { get; init; }

    public int Thin { get; init; }

    public int WantedDraws { get; init; }

    public long Iteration { get; init; }

    public long Divergences { get; init; }

    /// <summary>The end of the draws that go with this state. Anything after it was written by a run that died.</summary>
    public DrawMark End { get; init; }

    public string DrawShape { get; init; } = "";

    public string[] Statistics { get; init; } = [];

    public string[] Warnings { get; init; } = [];

    public bool IsInWarmup => Iteration < Warmup;

    public static ChainHeader Read(byte[] state) => new ChainHeader().Persist(SnapshotReader.Open(new Codecs(), state));

    public ChainHeader Persist(StoredSnapshot root)
    {
        StoredSnapshot run = root.Section("run");
        return new()
        {
            Chain = run.Exchange("chain", Chain),
            Chains = run.Exchange("chains", Chains),
            Seed = run.Exchange("seed", Seed),
            Warmup = run.Exchange("warm-up", Warmup),
            Thin = run.Exchange("thin", Thin),
            WantedDraws = run.Exchange("wanted draws", WantedDraws),
            Iteration = run.Exchange("iteration", Iteration),
            Divergences = run.Exchange("divergences", Divergences),
            End = new(run.Exchange("draws", End.Draws), run.Exchange("draw bytes", End.Offset), run.Exchange("draw checksum", End.Checksum)),
            DrawShape = run.Exchange("draw shape", DrawShape),
            Statistics = run.Exchange("statistics", Statistics),
            Warnings = run.Exchange("warnings", Warnings),
        };
    }

    /// <summary>Refuses this saved header unless it is of the same run as <paramref name="now"/>.</summary>
    public void RequireSameRun(ChainHeader now)
    {
        (string Name, long Saved, long Now)[] options =
        [
            (nameof(RunOptions.Chains), Chains, now.Chains), (nameof(RunOptions.Seed), Seed, now.Seed), (nameof(RunOptions.Warmup), Warmup, now.Warmup),
            (nameof(RunOptions.Thin), Thin, now.Thin), ("the number of the chain", Chain, now.Chain),
        ];
        foreach ((string name, long saved, long wanted) in options.Where(option => option.Saved != option.Now))
        {
            throw new InvalidDataException(Text.Invariant($"It is of another run: {name} was {saved}, and is now {wanted}."));
        }

        if (DrawShape != now.DrawShape)
        {
            throw SnapshotReader.OtherShape("draw", DrawShape, now.DrawShape);
        }
    }
}
