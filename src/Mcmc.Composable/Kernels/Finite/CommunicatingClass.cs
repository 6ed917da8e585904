namespace Mcmc;

/// <summary>A largest set of states of a <see cref="FiniteChain"/> that can all reach each other.</summary>
public sealed record CommunicatingClass
{
    private CommunicatingClass(Vec<int> states, bool isRecurrent, int period) => (States, IsRecurrent, Period) = (states, isRecurrent, period);

    /// <summary>The states, in rising order.</summary>
    public Vec<int> States { get; }

    /// <summary>Whether the chain can never leave the class. Otherwise its states are transient.</summary>
    public bool IsRecurrent { get; }

    /// <summary>The greatest common divisor of the lengths of all ways back to a state; 0 if there is no way back.</summary>
    public int Period { get; }

    internal static int Gcd(int a, int b) => b == 0 ? a : Gcd(b, a % b);

    internal static CommunicatingClass[] FindAll(Mat matrix)
    {
        int[] all = [.. Enumerable.Range(0, matrix.Rows)];
        int[][] forward = [.. all.Select(i => Array.FindAll(all, j => matrix[i, j] > 0))];
        int[][] backward = [.. all.Select(i => Array.FindAll(all, j => matrix[j, i] > 0))];
        bool[] placed = new bool[all.Length];
        List<CommunicatingClass> classes = [];
        foreach (int first in all.Where(i => !placed[i]))
        {
            int[] depth = Depths(forward, first), back = Depths(backward, first);
            int[] states = Array.FindAll(all, i => depth[i] >= 0 && back[i] >= 0);
            Array.ForEach(states, i => placed[i] = true);

            // The period divides depth(i) + 1 - depth(j) for each edge in the class, and is the largest number that does.
            int period = states.SelectMany(i => forward[i].Where(j => back[j] >= 0).Select(j => depth[i] + 1 - depth[j])).Aggregate(0, Gcd);
            classes.Add(new(Vec.Own(states), depth.Count(steps => steps >= 0) == states.Length, period));
        }

        return [.. classes];
    }

    /// <summary>The fewest steps to each state, or -1.</summary>
    private static int[] Depths(int[][] edges, int start)
    {
        int[] depth = [.. edges.Select((_, i) => i == start ? 0 : -1)];
        var pending = new Queue<int>([start]);
        while (pending.TryDequeue(out int i))
        {
            foreach (int j in edges[i].Where(j => depth[j] < 0))
            {
                depth[j] = depth[i] + 1;
                pending.Enqueue(j);
            }
        }

        return depth;
    }
}
