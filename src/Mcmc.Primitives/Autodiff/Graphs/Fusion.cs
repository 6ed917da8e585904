namespace Mcmc;

/// <summary>Joins a product to the one operation that uses it, which saves an instruction or a pass. The result cannot be differentiated.</summary>
internal static class Fusion
{
    public static Expr[] Apply(Expr[] roots)
    {
        List<Expr> order = Graph.Order(roots);
        Dictionary<Expr, int> uses = new(order.Count);
        foreach (Expr used in order.SelectMany(node => node.Args).Concat(roots))
        {
            uses[used] = uses.GetValueOrDefault(used) + 1;
        }

        Dictionary<Expr, Expr> done = new(order.Count);
        foreach (Expr node in order)
        {
            done[node] = (node.Code is Code.Add or Code.Subtract or Code.Multiply ? Fuse(node, 0) ?? Fuse(node, 1) : null) ?? Graph.WithArgs(node, done);
        }

        return Array.ConvertAll(roots, root => done[root]);

        Expr? Fuse(Expr node, int side)
        {
            Expr arg = node.Args[side], product = done[arg], other = done[node.Args[1 - side]];
            if (uses[arg] != 1 || arg.Shape != node.Shape || arg.Code != Code.Multiply)
            {
                return null;
            }

            Expr inner = arg.Args[1];
            if (node.Code == Code.Add && inner.Code == Code.Multiply && inner.Args[0] == inner.Args[1] && uses[inner] == 1 && inner.Shape == node.Shape)
            {
                return Expr.Node(Formulas.Of(Code.AddScaledSquare), node.Shape, [done[arg.Args[0]], done[inner.Args[0]], other]);
            }

            Code code = node.Code switch
            {
                Code.Add => Code.MultiplyAdd,
                Code.Multiply => Code.MultiplyThree,
                _ => side == 0 ? Code.MultiplySubtract : Code.SubtractProduct,
            };
            return product.Code == Code.Multiply ? Expr.Node(Formulas.Of(code), node.Shape, [product.Args[0], product.Args[1], other]) : null;
        }
    }
}
