using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>Walks and rewrites graphs of expressions. Nothing recurses, since a loop of scalar steps makes a graph very deep.</summary>
internal static class Graph
{
    /// <summary>Every node that the roots need, each after its arguments.</summary>
    public static List<Expr> Order(IEnumerable<Expr> roots)
    {
        List<Expr> order = [], path = [];
        List<int> next = [];
        HashSet<Expr> seen = [];
        foreach (Expr root in roots)
        {
            Enter(root);
            while (path.Count > 0)
            {
                int top = path.Count - 1;
                if (next[top] < path[top].Args.Length)
                {
                    Enter(path[top].Args[next[top]++]);
                    continue;
                }

                order.Add(path[top]);
                path.RemoveAt(top);
                next.RemoveAt(top);
            }
        }

        return order;

        void Enter(Expr node)
        {
            if (seen.Add(node))
            {
                path.Add(node);
                next.Add(0);
            }
        }
    }

    /// <summary>The roots, and all that they lead to by <paramref name="next"/>.</summary>
    public static HashSet<Expr> Reach(Expr[] roots, Func<Expr, Expr[]> next)
    {
        HashSet<Expr> found = [];
        for (Stack<Expr> pending = new(roots); pending.TryPop(out Expr? node);)
        {
            Array.ForEach(found.Add(node) ? next(node) : [], pending.Push);
        }

        return found;
    }

    /// <summary>The sources, and the nodes of an ordered graph that depend on one.</summary>
    public static HashSet<Expr> Dependents(List<Expr> order, IEnumerable<Expr> sources)
    {
        HashSet<Expr> found = [.. sources];
        Predicate<Expr> isFound = found.Contains;
        foreach (Expr node in order)
        {
            if (Array.Exists(node.Args, isFound))
            {
                found.Add(node);
            }
        }

        return found;
    }

    /// <summary>The roots with inputs replaced. A replacement may itself use inputs that are replaced, if no cycle results.</summary>
    public static Expr[] Substitute(Expr[] roots, IReadOnlyList<(Expr Input, Expr Value)> replacements)
    {
        // Replacements come in the order of their dependence, so each is rewritten before its input is met.
        Dictionary<Expr, Expr> values = [], done = [];
        List<Expr> starts = [];
        foreach ((Expr input, Expr value) in replacements)
        {
            values[input] = value;
            starts.Add(value);
        }

        starts.AddRange(roots);
        List<Expr> order = Order(starts);
        done.EnsureCapacity(order.Count);
        foreach (Expr node in order)
        {
            done[node] = values.TryGetValue(node, out Expr? value) ? done[value] : Rebuild(node, done);
        }

        return Array.ConvertAll(roots, root => done[root]);
    }

    /// <summary>The roots with equal subexpressions made one. All that is compiled or differentiated comes through here.</summary>
    public static Expr[] Share(Expr[] roots)
    {
        List<Expr> order = Order(roots);
        Dictionary<Expr, Expr> changed = [], distinct = new(order.Count, new SameNode());
        foreach (Expr node in order)
        {
            Expr copy = WithArgs(node, changed);
            copy = copy.Operation is Deferred formula ? formula.Rebuild(copy, copy.Args) : copy;
            Expr first = CollectionsMarshal.GetValueRefOrAddDefault(distinct, copy, out _) ??= copy;
            if (first != node)
            {
                changed[node] = first;
            }
        }

        return Array.ConvertAll(roots, root => changed.GetValueOrDefault(root, root));
    }

    /// <summary>The node on the images of its arguments, simplified again. An argument without an image stays.</summary>
    public static Expr Rebuild(Expr node, Dictionary<Expr, Expr> images) => Images(node, images) is { } args ? node.Operation!.Rebuild(node, args) : node;

    /// <summary>The node on the images of its arguments, and otherwise as it is.</summary>
    public static Expr WithArgs(Expr node, Dictionary<Expr, Expr> images) =>
        Images(node, images) is { } args ? Expr.Unfolded(node.Operation!, node.Shape, args, node.Offset) : node;

    private static Expr[]? Images(Expr node, Dictionary<Expr, Expr> images)
    {
        Expr[]? args = null;
        for (int i = 0; i < node.Args.Length; i++)
        {
            if (images.TryGetValue(node.Args[i], out Expr? image) && image != node.Args[i])
            {
                (args ??= (Expr[])node.Args.Clone())[i] = image;
            }
        }

        return args;
    }

    private sealed class SameNode : IEqualityComparer<Expr>
    {
        public bool Equals(Expr? x, Expr? y)
        {
            if (x!.Code != y!.Code || x.Shape != y.Shape || x.Offset != y.Offset || x.Args.Length != y.Args.Length || x.Code is Code.Input or Code.Draw)
            {
                return x == y;
            }

            for (int i = 0; i < x.Args.Length; i++)
            {
                if (x.Args[i] != y.Args[i])
                {
                    return false;
                }
            }

            return x.IsConstant ? MemoryMarshal.AsBytes(x.Values).SequenceEqual(MemoryMarshal.AsBytes(y.Values)) : x.Operation!.SameAs(y.Operation!);
        }

        public int GetHashCode(Expr node)
        {
            HashCode hash = default;
            hash.Add(node.Code is Code.Input or Code.Draw ? node.GetHashCode() : (int)node.Code + 64 * node.Offset);
            hash.Add(node.Operation?.Fingerprint ?? 0);
            foreach (Expr arg in node.Args)
            {
                hash.Add(arg.GetHashCode());
            }

            hash.AddBytes(node.IsConstant ? MemoryMarshal.AsBytes(node.Values[..Math.Min(node.Size, 64)]) : []);
            return hash.ToHashCode();
        }
    }
}
