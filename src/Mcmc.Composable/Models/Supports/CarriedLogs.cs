namespace Mcmc;

/// <summary>
/// Rewrites a graph so that the log of a variable's distance from a bound comes from its coordinates. A beta with small shapes has much
/// of its mass within rounding of 1, and a gamma below the least double, where the value alone gives an infinite log.
/// </summary>
/// <param name="gapOf">The <see cref="Support.Gap"/> of a node that is a variable, to its upper bound or its lower; null for any other.</param>
internal sealed class CarriedLogs(Func<Expr, bool, (Expr Bound, Expr LogGap)?> gapOf)
{
    // A longer way from a log to its variable is a user's loop, whose walk could take time in the square of its length.
    private const int Depth = 8;

    private readonly Dictionary<(Expr Variable, bool ToUpper), (Expr Bound, Expr LogGap)?> _gaps = [];

    /// <summary>Whether x is a variable, or elements of one.</summary>
    public static bool MayCarry(Expr x) => x.Code == Code.Input || (Rearranges(x) && MayCarry(x.Args[0]));

    public Expr[] Rewrite(Expr[] roots)
    {
        Dictionary<Expr, Expr> images = [];
        foreach (Expr node in Graph.Order(roots))
        {
            Expr? carried = node switch
            {
                { Code: Code.Log } => LogOf(node.Args[0], 1, Expr.Zero, Depth),
                { Code: Code.Log1p } => LogOf(node.Args[0], 1, Expr.One, Depth),
                { Operation: SumOfLogs } => LogOf(node.Args[0], 1, Expr.Zero, Depth) is { } logs ? Expr.Sum(logs) : null,
                _ => null,
            };
            if ((carried?.Fill(node.Shape) ?? Graph.Rebuild(node, images)) is var image && image != node)
            {
                images[node] = image;
            }
        }

        return Array.ConvertAll(roots, root => images.GetValueOrDefault(root, root));
    }

    private static bool Rearranges(Expr x) => x.Code is Code.View or Code.Fill || x.Operation is Gather or Pick;

    private static bool AreEqual(Expr a, Expr b) =>
        a == b || (a.IsConstant && b.IsConstant && (a.Shape == b.Shape || a.IsScalar || b.IsScalar) && !Expr.Equal(a, b).Values.Contains(0));

    /// <summary>log(offset + sign x); null unless that is a gap of some variable, or a product of such.</summary>
    private Expr? LogOf(Expr x, int sign, Expr offset, int depth)
    {
        Expr[] args = x.Args;
        return x.Code switch
        {
            _ when depth == 0 => null,
            Code.Input => LogOfGap(x, toUpper: sign < 0, sign < 0 ? offset : -offset),
            Code.Multiply when args[0].Is(-1) => LogOf(args[1], -sign, offset, depth - 1),
            Code.Subtract when sign > 0 && offset.Is(0) => LogOfGap(args[0], toUpper: false, args[1]) ?? LogOf(args[1], -1, args[0], depth - 1),
            Code.Add when sign > 0 && offset.Is(0) => LogOf(args[0], 1, args[1], depth - 1) ?? LogOf(args[1], 1, args[0], depth - 1),
            Code.Multiply when sign > 0 && offset.Is(0) => LogOfFactor(args[0], depth) is { } a && LogOfFactor(args[1], depth) is { } b ? a + b : null,
            _ when Rearranges(x) && offset.IsScalar => LogOf(args[0], sign, offset, depth - 1) is { } log ? x.Operation!.Rebuild(x, [log, .. args[1..]]) : null,
            _ => null,
        };
    }

    private Expr? LogOfFactor(Expr x, int depth) =>
        !x.IsConstant ? LogOf(x, 1, Expr.Zero, depth - 1) : (x >= 0).Values.Contains(0) ? null : Expr.Log(x);

    private Expr? LogOfGap(Expr x, bool toUpper, Expr origin)
    {
        if (x.Code != Code.Input)
        {
            return null;
        }

        if (!_gaps.TryGetValue((x, toUpper), out (Expr Bound, Expr LogGap)? gap))
        {
            _gaps[(x, toUpper)] = gap = gapOf(x, toUpper);
        }

        return gap is var (bound, logGap) && AreEqual(bound, origin) ? logGap : null;
    }
}
