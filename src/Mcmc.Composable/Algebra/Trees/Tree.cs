namespace Mcmc;

/// <summary>Walks trees without recursion, since a composition built in a loop can be very deep.</summary>
internal static class Tree
{
    // Deeper levels are not indented further, or the text would grow with the square of the depth.
    private const int MaxIndent = 120;

    /// <summary>Parents before their parts. A node's parts are asked for after the node is yielded.</summary>
    public static IEnumerable<T> Walk<T>(T root, Func<T, IReadOnlyList<T>> parts)
    {
        var pending = new Stack<T>([root]);
        while (pending.TryPop(out T? node))
        {
            yield return node;
            IReadOnlyList<T> below = parts(node);
            for (int i = below.Count - 1; i >= 0; i--)
            {
                pending.Push(below[i]);
            }
        }
    }

    public static IEnumerable<(string Branch, T Node)> Lines<T>(T root, Func<T, IReadOnlyList<T>> parts) =>
        Walk<(string Branch, string Indent, T Node)>(("", "", root), line =>
        {
            IReadOnlyList<T> below = parts(line.Node);
            string Deeper(string step) => line.Indent.Length < MaxIndent ? line.Indent + step : line.Indent;
            return [.. below.Select((node, i) => i == below.Count - 1
                ? (line.Indent + "└─ ", Deeper("   "), node)
                : (line.Indent + "├─ ", Deeper("│  "), node))];
        }).Select(line => (line.Branch, line.Node));
}
