using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>One observed number, or one observed vector or matrix of a multivariate distribution.</summary>
internal readonly record struct DataPoint(Term Term, int Index)
{
    public string Name => Term.Name + Term.Pointwise.Shape.Subscript(Index);

    public static DataPoint[] Of(IEnumerable<Term> outcomes) =>
        [.. outcomes.SelectMany(term => term.Gaps!.Present.Select(index => new DataPoint(term, index)))];
}

/// <summary>Computes something of each data point at every draw of a fit, a batch of points at a time, so that no draws-by-rows matrix is held.</summary>
internal sealed class PointwiseDraws(Layout layout, IReadOnlyList<IReadOnlyList<ModelPoint>> chains)
{
    // 32 MB.
    private const int BatchNumbers = 1 << 22;

    public ModelPoint[] Draws { get; } = [.. chains.SelectMany(chain => chain)];

    public int[] ChainLengths { get; } = [.. chains.Select(chain => chain.Count)];

    /// <summary>Batches of [point][draw]. Each is written over the one before.</summary>
    /// <param name="points">The points, with those of one term together.</param>
    /// <param name="quantity">An array with an element for each point of a term.</param>
    /// <param name="rng">Needed if the quantity is random.</param>
    public IEnumerable<double[][]> Batches(DataPoint[] points, Func<Term, Expr> quantity, Rng? rng = null)
    {
        int size = Math.Clamp(BatchNumbers / Draws.Length, 1, Math.Max(1, points.Length));
        double[][] rows = [.. Enumerable.Range(0, size).Select(_ => new double[Draws.Length])];
        Dictionary<Term, Expr> whole = points.Select(point => point.Term).Distinct().ToDictionary(term => term, quantity);
        foreach (DataPoint[] batch in points.Chunk(size))
        {
            IEnumerable<Expr> parts = batch.GroupBy(point => point.Term, point => point.Index).Select(part => new Selection([.. part]).Of(whole[part.Key]));
            Fill(rows, new(layout.Compile(Expr.Concat([.. parts]))), rng);
            yield return rows[..batch.Length];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(double[][] rows, Machine machine, Rng? rng)
    {
        for (int draw = 0; draw < Draws.Length; draw++)
        {
            layout.ValuesOf(Draws[draw]).CopyTo(machine.Input(0));
            machine.Run(rng);
            ReadOnlySpan<double> values = machine.Output(0);
            for (int point = 0; point < values.Length; point++)
            {
                rows[point][draw] = values[point];
            }
        }

        GC.KeepAlive(machine);
    }
}
