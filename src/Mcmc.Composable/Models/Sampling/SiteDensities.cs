namespace Mcmc;

/// <summary>
/// The conditional log density of many sites of a discrete vector at once, which are independent given the rest.
/// A routine's inputs are all values, the vector and the power, and its output has an element for each of these sites.
/// </summary>
internal sealed class SiteDensities
{
    private readonly Lazy<Routine>[] _routines;

    private SiteDensities(Block block, int[] sites, (Expr BySite, Expr OfNoSite) prior, (Expr BySite, Expr OfNoSite) likelihood)
    {
        (Block, Sites, OfNoSite) = (block, sites, prior.OfNoSite + likelihood.OfNoSite);
        Shape shape = Shape.Vector(sites.Length);
        Expr power = Expr.Input(Shape.Scalar);
        BySite = (prior.BySite + likelihood.BySite).Fill(shape);
        Routine Compile(Expr total) => Compiler.Compile([block.Layout.Values], [block.Input, power], block.Bind([total.Fill(shape)]));
        _routines = Array.ConvertAll([BySite, prior.BySite + power * likelihood.BySite, prior.BySite], total => new Lazy<Routine>(() => Compile(total)));
    }

    public Block Block { get; }

    /// <summary>The terms of each site, added up.</summary>
    public Expr BySite { get; }

    /// <summary>The sum of the elements of those same terms that read no site of this group.</summary>
    public Expr OfNoSite { get; }

    public int[] Sites { get; }

    public Routine this[TermSet termSet] => _routines[(int)termSet].Value;

    /// <summary>One for each group of sites that no term ties together. Null if the groups are too small to save anything.</summary>
    public static SiteDensities[]? TryFind(Layout layout, Quantity variable, Term[] terms)
    {
        Expr[] prior = [.. terms.Where(term => term.Variable is not null).Select(term => term.Checked())];
        Expr[] likelihood = [.. terms.Where(term => term.Variable is null).SelectMany(ElementsOf)];
        if (SiteGraph.Trace(variable.Node, [.. prior, .. likelihood]) is not { } sites)
        {
            return null;
        }

        int count = variable.Shape.Size;
        int[][] groups = SiteGraph.Groups(count, prior.Concat(likelihood).Where(sites.ContainsKey).SelectMany(root => sites[root]));
        Block block = layout.BlockOf([variable], isUnconstrained: false);
        return groups.Length > Math.Max(1, count / 2)
            ? null
            : Array.ConvertAll(groups, group => new SiteDensities(block, group, AddBySite(prior, sites, group), AddBySite(likelihood, sites, group)));
    }

    private static IEnumerable<Expr> ElementsOf(Term term) => term.Observation is null ? Summands(term.Total) : [term.Checked()];

    /// <summary>An element goes to the one site of the group that it reads, or else to a place after the last.</summary>
    private static (Expr BySite, Expr OfNoSite) AddBySite(Expr[] roots, Dictionary<Expr, int[][]> sites, int[] group)
    {
        int count = group.Length;
        Dictionary<int, int> places = group.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        int PlaceOf(int[] read) => read.Select(site => places.GetValueOrDefault(site, count)).Append(count).Min();
        var isAligned = roots.Where(sites.ContainsKey).Select(root => (Root: root, Places: Array.ConvertAll(sites[root], PlaceOf)))
            .ToLookup(part => part.Places.SequenceEqual(Enumerable.Range(0, count)));
        Expr bySite = Expr.Zero, ofNoSite = LogTotal.Of(roots.Where(root => !sites.ContainsKey(root)));
        if (isAligned[false].Any())
        {
            var scatter = new Scatter([.. isAligned[false].SelectMany(part => part.Places)]);
            Expr scattered = Expr.Node(scatter, Shape.Vector(count + 1), [Expr.Concat([.. isAligned[false].Select(part => part.Root)])]);
            (bySite, ofNoSite) = (scattered[..count], ofNoSite + scattered[count]);
        }

        return (isAligned[true].Aggregate(bySite, (sum, part) => sum + part.Root.View(0, Shape.Vector(count))), ofNoSite);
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
