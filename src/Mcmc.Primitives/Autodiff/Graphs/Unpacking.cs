namespace Mcmc;

/// <summary>
/// Rewrites work on small arrays as work on their elements. An instruction costs a fraction of a call, stays in registers
/// once it is straight code, and is dropped where nothing reads its result.
/// </summary>
internal static class Unpacking
{
    /// <summary>The most elements of a small array, in a whole graph and in the body of a loop, which is sure to run often.</summary>
    public const int SmallInGraph = 4, SmallInBody = 16;

    public static Expr[] Apply(Expr[] roots, int small)
    {
        Dictionary<Expr, Expr> images = [];
        foreach (Expr node in Graph.Order(roots))
        {
            Expr copy = Graph.WithArgs(node, images), image = IsSmall(copy, small) ? Unpack(copy) ?? copy : copy;
            if (image != node)
            {
                images[node] = image;
            }
        }

        return Array.ConvertAll(roots, root => images.GetValueOrDefault(root, root));
    }

    private static bool IsSmall(Expr node, int small)
    {
        bool hasArray = !node.IsScalar, readsSome = node.Code == Code.View || node.Operation is Gather;
        foreach (Expr arg in node.Args)
        {
            hasArray |= !arg.IsScalar;
            if (arg.Size > small && !readsSome)
            {
                return false;
            }
        }

        return hasArray && node.Size > 0 && node.Size <= (node.Operation is Patchwork ? small * small : small);
    }

    private static Expr? Unpack(Expr node)
    {
        Expr[] args = node.Args;
        Expr[]? elements = node.Operation switch
        {
            Elementwise => Each(node, k => node.Code == Code.Fill ? args[0] : Algebra.Apply(node.Code, Array.ConvertAll(args, arg => At(arg, k)))),
            Marker { Code: Code.View } when args[0].Operation is Patchwork => Each(node, k => At(args[0], node.Offset + k)),
            Gather gather => Each(node, k => At(args[0], gather.Indices[k])),
            Scatter scatter => Placed(node, scatter.Indices.Select((place, k) => (place, At(args[0], k)))),
            Patchwork patchwork => Placed(node, args.SelectMany((arg, i) => Each(arg, k => At(arg, k)).Select((x, k) => (patchwork.Offsets[i] + k, x)))),
            SumOfProducts => [Sum(args[0].Size, k => args.Length == 1 ? At(args[0], k) : At(args[0], k) * At(args[1], k))],
            MatrixProduct => Each(node, k => Product(args[0], k / node.Columns, args[1], k % node.Columns)),
            DataProduct product => Each(node, k => Product(product.Factor, k, args[0], 0)),
            _ => null,
        };
        return elements is null ? null : node.IsScalar ? elements[0] : Patchwork.Of(node.Shape, [.. Enumerable.Range(0, node.Size)], elements);
    }

    private static Expr At(Expr x, int k) => x.IsScalar ? x : x.View(k, Shape.Scalar);

    private static Expr[] Each(Expr node, Func<int, Expr> element) => Vec.Init(node.Size, element).ToArray();

    private static Expr Sum(int count, Func<int, Expr> term) => Enumerable.Range(0, count).Aggregate(Expr.Zero, (sum, k) => sum + term(k));

    private static Expr Product(Expr a, int row, Expr b, int column) => Sum(a.Columns, k => At(a, row * a.Columns + k) * At(b, k * b.Columns + column));

    private static Expr[] Placed(Expr node, IEnumerable<(int Place, Expr Value)> terms)
    {
        Expr[] sums = Each(node, _ => Expr.Zero);
        foreach ((int place, Expr value) in terms)
        {
            sums[place] += value;
        }

        return sums;
    }
}
