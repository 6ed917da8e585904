namespace Mcmc;

/// <summary>
/// Rewrites work on small arrays as work on their elements. An instruction costs a fraction of a call, stays in registers
/// once it is straight code, and is dropped where nothing reads its result.
/// </summary>
internal static class Unpacking
{
    /// <summary>The most elements of a small array, in a whole graph and in the body of a loop, which is sure to run often.</summary>
    public const int SmallInGraph = 4, SmallInBody = 16;

    // More exps than this are faster in lanes.
    private const int MostExps = 9;

    public static Expr[] Apply(Expr[] roots, int small)
    {
        Dictionary<Expr, Expr> images = [];
        foreach (Expr node in Graph.Order(roots))
        {
            Expr copy = Graph.WithArgs(node, images), whole = node.Code == Code.Part ? node.Args[0] : node;
            Expr image = small == SmallInBody && IsShortSumOfExps(whole) ? UnpackSumOfExps(node, Graph.WithArgs(whole, images))
                : IsSmall(copy, small) ? Unpack(copy) ?? copy
                : copy;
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
        return elements is null ? null : Pack(node, elements);
    }

    private static bool IsShortSumOfExps(Expr node) =>
        (node.Operation is LogSumExpOperation || node.Operation == LogAddExpOperation.Each) && node.Args.Sum(arg => (long)arg.Size) is > 0 and <= MostExps;

    /// <summary>The log of a sum of exps, or the weights that are its further outputs.</summary>
    private static Expr UnpackSumOfExps(Expr node, Expr whole)
    {
        bool isOfOneArray = whole.Operation is LogSumExpOperation;
        return Pack(node, Each(node, k =>
        {
            Expr[] terms = isOfOneArray ? Each(whole.Args[0], i => At(whole.Args[0], i)) : Array.ConvertAll(whole.Args, arg => At(arg, k));
            Expr largest = terms.Aggregate(Expr.Max), shift = Expr.Where(Expr.Abs(largest) <= double.MaxValue, largest, Expr.Zero);
            Expr total = Sum(terms.Length, i => Expr.Exp(terms[i] - shift));
            return node.Code == Code.Part
                ? Expr.Exp(terms[isOfOneArray ? k : node.Offset - 1] - shift) * Expr.Where(total, 1 / total, Expr.Zero)
                : shift + Expr.Log(total);
        }));
    }

    private static Expr Pack(Expr node, Expr[] elements) =>
        node.IsScalar ? elements[0] : Patchwork.Of(node.Shape, [.. Enumerable.Range(0, node.Size)], elements);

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
