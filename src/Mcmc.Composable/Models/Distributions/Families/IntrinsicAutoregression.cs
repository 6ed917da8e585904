namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>
    /// A vector with an element for each node of a graph, in proportion to exp(-(x[from] - x[to])^2 / (2 sd^2)) over the edges.
    /// It sums to zero over each connected part, and a node with no edge is normal with that sd.
    /// </summary>
    /// <param name="nodes">The number of nodes.</param>
    /// <param name="from">One end of each edge, counted from 0. An edge that is listed again, either way round, counts once.</param>
    /// <param name="to">The other end.</param>
    /// <param name="sd">The sd of an element, given all others, is this over the root of its number of neighbours.</param>
    public static Dist IntrinsicAutoregression(int nodes, int[] from, int[] to, Expr sd)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(nodes);
        ArgumentNullException.ThrowIfNull(from);
        ArgumentNullException.ThrowIfNull(to);
        Require.Length(to.Length, from.Length, nameof(to));
        Dictionary<int, double>[] neighbours = [.. Enumerable.Range(0, nodes).Select(_ => new Dictionary<int, double>())];
        List<(int From, int To)> edges = [];
        foreach ((int index, (int a, int b)) in from.Zip(to).Index())
        {
            if ((uint)a >= nodes || (uint)b >= nodes || a == b)
            {
                string requirement = Text.Invariant($"two different nodes from 0 to {nodes - 1}");
                throw new ArgumentException(Text.Invariant($"Edge {index} must join {requirement}, but joins {a} and {b}."), nameof(from));
            }

            if (neighbours[a].TryAdd(b, 1) && neighbours[b].TryAdd(a, 1))
            {
                edges.Add((a, b));
            }
        }

        int[] islands = [.. Enumerable.Range(0, nodes).Where(node => neighbours[node].Count == 0)];
        return new IntrinsicAutoregressionDist(new GraphFactor(neighbours), [.. edges], islands, sd);
    }
}

internal sealed class IntrinsicAutoregressionDist(GraphFactor factor, (int From, int To)[] edges, int[] islands, Expr sd)
    : ZeroSumDist("IntrinsicAutoregression", new(factor.Parts), sd)
{
    protected override double LogDeterminant => factor.LogDeterminant;

    protected override Expr Squares(Expr z)
    {
        Expr At(int[] nodes) => z.Rank == 1 ? z[nodes] : z.Arrange(Shape.Matrix(z.Length, nodes.Length), (row, k) => row * z.Columns + nodes[k]);
        Expr acrossEdges = edges.Length == 0 ? 0 : SumOfEachRow(Expr.Square(At([.. edges.Select(edge => edge.From)]) - At([.. edges.Select(edge => edge.To)])));
        return islands.Length == 0 ? acrossEdges : acrossEdges + SumOfEachRow(Expr.Square(At(islands)));
    }

    protected override Expr Correlate(Expr normals) =>
        Expr.Node(new CustomOperation(CorrelateRows, (_, _, _, _) => throw new NotSupportedException()), normals.Shape, [normals]);

    private void CorrelateRows(ReadOnlySpan<double> normals, Span<double> field)
    {
        for (int start = 0; start < field.Length; start += Shape.Size)
        {
            factor.Correlate(normals.Slice(start, Shape.Size), field.Slice(start, Shape.Size));
        }
    }
}
