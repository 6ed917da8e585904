namespace Mcmc;

/// <summary>The derivative of the result by one node. A number stands for the same derivative at every element.</summary>
/// <param name="Value">The derivative.</param>
/// <param name="IsGuarded">Whether the node lies in a branch of a Where, so that 0 times NaN must be 0.</param>
internal readonly record struct Adjoint(Expr Value, bool IsGuarded)
{
    public Expr Times(Expr partial) =>
        IsGuarded && !(partial.IsConstant && partial.IsScalar && double.IsFinite(partial.Values[0]))
            ? Algebra.Apply(Code.Times, Value, partial)
            : Algebra.Product(Value, partial);

    /// <summary>A factor of a sum of products. Where it is not finite, either so is the result or the branch is not taken and it counts as 0.</summary>
    public Expr Finite(Expr factor) => IsGuarded ? Expr.Where(Expr.Abs(factor) < double.PositiveInfinity, factor, Expr.Zero) : factor;

    /// <summary>The share of an operation that fails as a whole, or 0 if no element of it is in a branch that is taken.</summary>
    public Expr IfTaken(Expr share) => IsGuarded ? Expr.Where(Expr.Sum(Expr.Abs(Value)), share, Expr.Zero) : share;

    /// <summary>Applies a linear map to the derivative at its full shape, with any common factor kept outside.</summary>
    public Expr Through(Shape shape, Func<Expr, Expr> map)
    {
        (Expr scale, Expr rest) = Value.IsScalar ? (Value, Expr.One) : Algebra.Split(Value);
        return scale * map(rest.Fill(shape));
    }
}

/// <summary>
/// Reverse-mode differentiation from a graph to a graph. The gradient is then simplified, shared and fused with the value
/// like any other expression, and there is no tape to record or clear.
/// </summary>
internal static class Adjoints
{
    /// <summary>The derivative by the input of the sum of the root's elements, each times its weight.</summary>
    public static Expr Gradient(Expr root, Expr input, Expr weights) => Gradients(root, [input], new(weights, IsGuarded: false))[0];

    /// <summary>The same by each of several nodes, none of which is followed further back.</summary>
    public static Expr[] Gradients(Expr root, Expr[] inputs, Adjoint weights)
    {
        List<Expr> order = Graph.Order([root]);
        HashSet<Expr> ends = [.. inputs], active = Graph.Dependents(order, inputs);
        Dictionary<Expr, Total> totals = new() { [root] = new() { Whole = weights.Value, IsGuarded = weights.IsGuarded } };
        for (int k = order.Count - 1; k >= 0; k--)
        {
            Expr node = order[k];
            if (!active.Contains(node) || ends.Contains(node) || !totals.Remove(node, out Total? total))
            {
                continue;
            }

            var adjoint = new Adjoint(total.Finish(node.Shape), total.IsGuarded);
            Expr?[]? shares = node.Operation!.BackpropagateAll(node, active, adjoint);
            for (int i = 0; i < node.Args.Length; i++)
            {
                Expr arg = node.Args[i];
                if (active.Contains(arg) && (shares is null ? Share(node, i, adjoint) : shares[i]) is { } share)
                {
                    Total sum = totals.GetValueOrDefault(arg) ?? (totals[arg] = new());
                    sum.IsGuarded |= adjoint.IsGuarded || node.Operation!.HasBranches;
                    sum.Add(share, node.Code == Code.View && node.Size < arg.Size ? node.Offset : null);
                }
            }
        }

        return Array.ConvertAll(inputs, input => (totals.GetValueOrDefault(input)?.Finish(input.Shape) ?? Expr.Zero).Fill(input.Shape));
    }

    private static Expr? Share(Expr node, int i, Adjoint adjoint)
    {
        Expr arg = node.Args[i];
        if (node.Code == Code.View)
        {
            return node.Size < arg.Size ? adjoint.Value.Fill(node.Shape) : adjoint.Value.IsScalar ? adjoint.Value : adjoint.Value.View(0, arg.Shape);
        }

        Expr? share = node.Operation!.Backpropagate(node, i, adjoint);
        return share is null || !node.Operation.IsPointwise || !arg.IsScalar || node.IsScalar ? share
            : share.IsScalar ? node.Size * share
            : Expr.Sum(share);
    }

    /// <summary>Shares for parts of an array are kept apart and assembled once, so that n indexings or short gathers cost O(n).</summary>
    private sealed class Total
    {
        // Fewer scatters than this are added as they are, which saves copying their elements together.
        private const int ManyScatters = 4;

        private List<Expr>? _pieces, _scatters;
        private List<int>? _offsets;

        public Expr? Whole { get; set; }

        public bool IsGuarded { get; set; }

        public void Add(Expr share, int? offset)
        {
            if (offset is null && Algebra.Split(share).Array is { Operation: Scatter } scatter && 2 * scatter.Args[0].Size <= scatter.Size)
            {
                (_scatters ??= []).Add(share);
                return;
            }

            if (offset is null)
            {
                Whole = Whole is null ? share : Whole + share;
                return;
            }

            (_pieces ??= []).Add(share);
            (_offsets ??= []).Add(offset.Value);
        }

        public Expr Finish(Shape shape)
        {
            Expr whole = Whole ?? Expr.Zero;
            if (_scatters is not null)
            {
                whole = _scatters.Count < ManyScatters ? _scatters.Aggregate(whole, (sum, share) => sum + share) : whole + Join(_scatters, shape);
            }

            return _pieces is null ? whole : Patchwork.Of(shape, [.. _offsets!], [.. _pieces]) + whole;
        }

        private static Expr Join(List<Expr> scatters, Shape shape)
        {
            (Expr Scale, Expr Array)[] parts = [.. scatters.Select(Algebra.Split)];
            var joined = new Scatter([.. parts.SelectMany(part => ((Scatter)part.Array.Operation!).Indices)]);
            return Expr.Node(joined, shape, [Expr.Concat(Array.ConvertAll(parts, part => part.Scale * part.Array.Args[0]))]);
        }
    }
}
