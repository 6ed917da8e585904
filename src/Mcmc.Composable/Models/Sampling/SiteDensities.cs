namespace Mcmc;

/// <summary>
/// The conditional log density of every site of a discrete vector at once, where the sites are independent given the rest.
/// A routine's inputs are all values, the vector and the power, and its output has an element for each site.
/// </summary>
internal sealed class SiteDensities
{
    private readonly Lazy<Routine>[] _routines;

    private SiteDensities(Block block, Expr prior, Expr likelihood)
    {
        Block = block;
        Expr power = Expr.Input(Shape.Scalar);
        _routines = Array.ConvertAll([prior + likelihood, prior + power * likelihood, prior], total =>
            new Lazy<Routine>(() => Compiler.Compile([block.Layout.Values], [block.Input, power], block.Bind([total.Fill(block.Input.Shape)]))));
    }

    public Block Block { get; }

    public Routine this[Portion portion] => _routines[(int)portion].Value;

    /// <summary>Null unless each element of each term depends on at most one site.</summary>
    public static SiteDensities? TryFind(Layout layout, Quantity variable, Term[] terms)
    {
        Expr[] roots = Array.ConvertAll(terms, term => term.Checked());
        List<Expr> order = Graph.Order(roots);
        HashSet<Expr> touched = Graph.Dependents(order, [variable.Node]);
        int[] identity = [.. Enumerable.Range(0, variable.Shape.Size)];
        Dictionary<Expr, int[]> sites = new() { [variable.Node] = identity };
        foreach (Expr node in order.Where(node => node != variable.Node && touched.Contains(node)))
        {
            if (SitesOf(node, sites) is not { } own)
            {
                return null;
            }

            sites[node] = own;
        }

        Expr BySite(bool ofPrior)
        {
            Expr[] parts = [.. roots.Where((root, i) => terms[i].Variable is not null == ofPrior && sites.ContainsKey(root))];
            Expr[] aligned = Array.FindAll(parts, part => sites[part] == identity), others = Array.FindAll(parts, part => sites[part] != identity);
            var shape = Shape.Vector(identity.Length);
            Expr rest = others.Length == 0 ? Expr.Zero : Expr.Node(new Scatter([.. others.SelectMany(part => sites[part])]), shape, [Expr.Concat(others)]);
            return aligned.Aggregate(rest, (sum, part) => sum + part.View(0, shape));
        }

        return new(layout.BlockOf([variable], isUnconstrained: false), BySite(ofPrior: true), BySite(ofPrior: false));
    }

    /// <summary>The one site that each element of the node depends on, or null if some element may depend on several.</summary>
    private static int[]? SitesOf(Expr node, Dictionary<Expr, int[]> sites)
    {
        int[][] args = [.. node.Args.Where(sites.ContainsKey).Select(arg => sites[arg])];
        int[] first = args[0];
        bool byElement = node.Operation!.IsPointwise || (node.Operation is Pick && !sites.ContainsKey(node.Args[0]));
        return node.Operation switch
        {
            Marker => node.Size == first.Length ? first : first[node.Offset..(node.Offset + node.Size)],
            Gather gather => Array.ConvertAll(gather.Indices, index => first[index]),
            _ when byElement && Array.TrueForAll(args, arg => arg.Length == node.Size && arg.AsSpan().SequenceEqual(first)) => first,
            _ when first.Length > 0 && Array.TrueForAll(args, arg => !arg.AsSpan().ContainsAnyExcept(first[0])) => [.. Enumerable.Repeat(first[0], node.Size)],

            // These take each column of their second argument to the same column of the result.
            MatrixProduct or TriangularSolve when !sites.ContainsKey(node.Args[0]) && first.AsSpan(node.Columns).SequenceEqual(first.AsSpan(0, first.Length - node.Columns)) =>
                [.. Enumerable.Range(0, node.Size).Select(k => first[k % node.Columns])],
            _ => null,
        };
    }
}
