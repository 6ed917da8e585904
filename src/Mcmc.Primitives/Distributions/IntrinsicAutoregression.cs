using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>
/// The Laplacian of a graph, factored by taking out one node after another and tying its neighbours together, which needs no subtraction.
/// The node with the fewest neighbours goes first, so the factor of a map stays sparse.
/// </summary>
internal sealed class GraphFactor
{
    private readonly List<(int Node, int[] Neighbours, double[] Weights)> _steps = [];

    /// <summary>Takes each node's neighbours with the weights of their edges, and uses them up.</summary>
    public GraphFactor(Dictionary<int, double>[] edges)
    {
        bool[] isGone = new bool[edges.Length];
        PriorityQueue<int, int> queue = new(edges.Select((neighbours, node) => (node, neighbours.Count)));
        while (queue.TryDequeue(out int node, out int degree))
        {
            if (!isGone[node] && degree == edges[node].Count)
            {
                isGone[node] = true;
                Array.ForEach(Eliminate(edges, node), neighbour => queue.Enqueue(neighbour, edges[neighbour].Count));
            }
        }

        Parts = new int[edges.Length];
        List<int> sizes = [];
        foreach ((int node, int[] neighbours, _) in Enumerable.Reverse(_steps))
        {
            if (neighbours.Length == 0)
            {
                sizes.Add(0);
            }

            Parts[node] = neighbours.Length == 0 ? sizes.Count - 1 : Parts[neighbours[0]];
            sizes[Parts[node]]++;
        }

        // By Kirchhoff's theorem, a part's nonzero eigenvalues multiply to its size times its pivots.
        LogDeterminant = sizes.Sum(size => Math.Log(size)) + _steps.Where(step => step.Weights.Length > 0).Sum(step => Math.Log(step.Weights.Sum()));
    }

    /// <summary>For each node, the number of its connected part.</summary>
    public int[] Parts { get; }

    /// <summary>The sum of the logs of the nonzero eigenvalues.</summary>
    public double LogDeterminant { get; }

    /// <summary>Turns standard normals into a field with this precision, but for a shift of each part. A node with no edge keeps its normal.</summary>
    public void Correlate(ReadOnlySpan<double> normals, Span<double> field)
    {
        foreach ((int node, int[] neighbours, double[] weights) in Enumerable.Reverse(_steps))
        {
            double total = weights.Sum(), weighted = 0;
            for (int i = 0; i < neighbours.Length; i++)
            {
                weighted += weights[i] * field[neighbours[i]];
            }

            field[node] = neighbours.Length == 0 ? normals[node] : weighted / total + normals[node] / Math.Sqrt(total);
        }
    }

    private int[] Eliminate(Dictionary<int, double>[] edges, int node)
    {
        (int[] neighbours, double[] weights) = ([.. edges[node].Keys], [.. edges[node].Values]);
        double total = weights.Sum();
        for (int i = 0; i < neighbours.Length; i++)
        {
            Dictionary<int, double> ties = edges[neighbours[i]];
            ties.Remove(node);
            for (int j = 0; j < neighbours.Length; j++)
            {
                if (j != i)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(ties, neighbours[j], out _) += weights[i] * weights[j] / total;
                }
            }
        }

        _steps.Add((node, neighbours, weights));
        edges[node] = [];
        return neighbours;
    }
}
