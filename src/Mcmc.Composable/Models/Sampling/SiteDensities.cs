namespace Mcmc;

/// <summary>
/// The conditional log density of many sites of a discrete vector at once, which are independent given the rest.
/// A routine's inputs are all values, the vector and the power, and its output has an element for each of these sites.
/// </summary>
internal sealed class SiteDensities
{
    private readonly Lazy<Routine>[] _routines;

    private SiteDensities(Block block, int[] sites, Expr prior, Expr likelihood)
    {
        (Block, Sites) = (block, sites);
        Expr power = Expr.Input(Shape.Scalar);
        _routines = Array.ConvertAll([prior + likelihood, prior + power * likelihood, prior], total =>
            new Lazy<Routine>(() => Compiler.Compile([block.Layout.Values], [block.Input, power], block.Bind([total.Fill(Shape.Vector(sites.Length))]))));
    }

    public Block Block { get; }

    public int[] Sites { get; }

    public Routine this[Portion portion] => _routines[(int)portion].Value;

    /// <summary>One for each group of sites that no term ties together. Null if the groups are too small to save anything.</summary>
    public static SiteDensities[]? TryFind(Layout layout, Quantity variable, Term[] terms)
    {
        Expr[] prior = [.. terms.Where(term => term.Variable is not null).Select(term => term.Checked())];
        Expr[] likelihood = [.. terms.Where(term => term.Variable is null).SelectMany(term => term.Observation is null ? Summands(term.Total) : [term.Checked()])];
        if (SiteGraph.Trace(variable.Node, [.. prior, .. likelihood]) is not { } sites)
        {
            return null;
        }

        (prior, likelihood) = (Array.FindAll(prior, sites.ContainsKey), Array.FindAll(likelihood, sites.ContainsKey));
        int count = variable.Shape.Size;
        int[][] groups = SiteGraph.Groups(count, prior.Concat(likelihood).SelectMany(root => sites[root]));
        Block block = layout.BlockOf([variable], isUnconstrained: false);
        return groups.Length > Math.Max(1, count / 2) ? null : Array.ConvertAll(groups, group =>
        {
            // An element goes to the one site of the group that it reads, or else to a place after the last.
            Dictionary<int, int> places = group.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
            int[] PlacesOf(Expr root) => Array.ConvertAll(sites[root], read => read.Select(site => places.GetValueOrDefault(site, group.Length)).Append(group.Length).Min());
            Expr BySite(Expr[] roots) => Add([.. roots.Select(root => (root, PlacesOf(root)))], group.Length);
            return new SiteDensities(block, group, BySite(prior), BySite(likelihood));
        });
    }

    private static Expr Add((Expr Root, int[] Places)[] parts, int count)
    {
        var aligned = parts.ToLookup(part => part.Places.Length == count && part.Places.SequenceEqual(Enumerable.Range(0, count)));
        Expr rest = Expr.Node(new Scatter([.. aligned[false].SelectMany(part => part.Places)]), Shape.Vector(count + 1), [Expr.Concat([.. aligned[false].Select(part => part.Root)])]);
        return aligned[true].Aggregate(aligned[false].Any() ? rest[..count] : Expr.Zero, (sum, part) => sum + part.Root.View(0, Shape.Vector(count)));
    }

    /// <summary>Expressions whose elements add up to a term's, with its sums undone, so that sites can be told apart.</summary>
    private static IEnumerable<Expr> Summands(Expr term)
    {
        Stack<(Expr Node, Expr Scale)> pending = new([(term, Expr.One)]);

        // A node is opened only once, or a sum that is used again and again could double the work each time.
        HashSet<Expr> opened = [];
        static bool IsSum(Expr x) => x.Code is Code.Add or Code.Subtract || x.Operation is SumOfProducts or SumOfLogs;
        while (pending.TryPop(out (Expr Node, Expr Scale) next))
        {
            (Expr node, Expr scale) = next;
            Expr[] args = node.Args;
            (Expr, Expr)[] parts = !node.IsScalar || !opened.Add(node) ? [] : node switch
            {
                { Code: Code.Add or Code.Subtract } => [(args[0], scale), (args[1], node.Code == Code.Add ? scale : -scale)],
                { Code: Code.Multiply } when IsSum(args[1]) || args[0].IsConstant => [(args[1], scale * args[0])],
                { Code: Code.Multiply } when IsSum(args[0]) => [(args[0], scale * args[1])],
                { Code: Code.Divide } when IsSum(args[0]) => [(args[0], scale / args[1])],
                { Operation: SumOfProducts } => [(args.Aggregate((a, b) => a * b), scale)],
                { Operation: SumOfLogs } => [(Expr.Log(args[0]), scale)],
                _ => [],
            };
            Array.ForEach(parts, pending.Push);
            if (parts.Length == 0)
            {
                yield return scale * node;
            }
        }
    }
}
