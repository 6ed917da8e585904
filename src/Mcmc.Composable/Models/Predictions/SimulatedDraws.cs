namespace Mcmc;

/// <summary>One simulated data set for each draw of some chains.</summary>
internal sealed class SimulatedDraws(IReadOnlyList<IReadOnlyList<ModelPoint>> chains, Func<ModelPoint, ModelPoint> simulate) : Draws
{
    // Not stream i, which chain i of a run with the same seed has used.
    private const long Stream = 1L << 40;

    private protected override IColumns Columns { get; } = ColumnFinder.Find<ModelPoint>([.. chains.Select(chain => chain.Select(simulate).ToArray())]);

    private protected override IColumns Statistics { get; } = new StoredColumns([], _ => []);

    /// <summary>No kernel has to move a simulated value.</summary>
    private protected override Predicate<string> MayBeConstant => _ => true;

    public static Rng Generator(long seed) => new(seed, Stream);

    public override string ToString() => Summary().ToString();
}
