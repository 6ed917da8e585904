namespace Mcmc;

/// <summary>Finds which sites of a discrete vector each element of a term depends on, and so which sites can move together.</summary>
internal static class SiteGraph
{
    /// <summary>An element that reads more sites than this is taken to read all.</summary>
    private const int MostSites = 16;

    /// <summary>For each node that the variable reaches, the sites of each element. Null if some element reads too many.</summary>
    public static Dictionary<Expr, int[][]>? Trace(Expr variable, Expr[] roots)
    {
        List<Expr> order = Graph.Order(roots);
        Dictionary<Expr, int[][]> sites = new() { [variable] = [.. Enumerable.Range(0, variable.Size).Select(site => new[] { site })] };
        foreach (Expr node in order.Where(node => Array.Exists(node.Args, sites.ContainsKey)))
        {
            sites[node] = SitesOf(node, sites);
            if (Array.Exists(sites[node], read => read.Length > MostSites))
            {
                return null;
            }
        }

        return sites;
    }

    /// <summary>Greedy colouring: each site joins the first group that has no site with which it shares an element.</summary>
    public static int[][] Groups(int count, IEnumerable<int[]> elements)
    {
        IEnumerable<int[]> shared = elements.Where(read => read.Length > 1);
        ILookup<int, int[]> ties = shared.SelectMany(read => read, (read, site) => (read, site)).ToLookup(tie => tie.site, tie => tie.read);
        int[] colours = new int[count];
        HashSet<int> taken = [];
        for (int site = 0; site < count && ties.Count > 0; site++)
        {
            taken.Clear();
            taken.UnionWith(ties[site].SelectMany(read => read).Where(other => other < site).Select(other => colours[other]));
            while (taken.Contains(colours[site]))
            {
                colours[site]++;
            }
        }

        return [.. Enumerable.Range(0, count).GroupBy(site => colours[site]).Select(group => group.ToArray())];
    }

    private static int[][] SitesOf(Expr node, Dictionary<Expr, int[][]> sites)
    {
        int[][][] args = [.. node.Args.Where(sites.ContainsKey).Select(arg => sites[arg])];
        int[][] first = args[0];
        int[][] Each(Func<int, int[]> element) => [.. Enumerable.Range(0, node.Size).Select(element)];
        return node.Operation switch
        {
            Marker => first[node.Offset..(node.Offset + node.Size)],
            Gather gather => Array.ConvertAll(gather.Indices, index => first[index]),
            Scatter scatter when first.Zip(scatter.Indices).ToLookup(pair => pair.Second, pair => pair.First) is var added => Each(k => Union(added[k])),
            Patchwork { IsTiled: true } => [.. node.Args.SelectMany(arg => sites.GetValueOrDefault(arg) ?? Enumerable.Repeat(Array.Empty<int>(), arg.Size))],
            { IsPointwise: true } => args.Length == 1 && first.Length == node.Size ? first : Each(k => Union(args.Select(arg => arg[arg.Length == 1 ? 0 : k]))),
            Pick when !sites.ContainsKey(node.Args[0]) => first,

            // These take each column of their second argument to the same column of the result.
            MatrixProduct or TriangularSolve when !sites.ContainsKey(node.Args[0]) && Lines(first, node.Columns, byRow: false) is var columns => Each(k => columns[k % node.Columns]),
            MatrixProduct when !sites.ContainsKey(node.Args[1]) && Lines(first, node.Length, byRow: true) is var rows => Each(k => rows[k / node.Columns]),
            _ => [.. Enumerable.Repeat(Union(args.SelectMany(arg => arg)), node.Size)],
        };
    }

    /// <summary>The sites of each of so many rows, or columns, of a matrix.</summary>
    private static int[][] Lines(int[][] matrix, int count, bool byRow) => [.. Enumerable.Range(0, count).Select(line =>
        Union(Enumerable.Range(0, matrix.Length / count).Select(k => matrix[byRow ? line * (matrix.Length / count) + k : k * count + line])))];

    /// <summary>It stops once there are too many, and makes no new array where one set holds all the others.</summary>
    private static int[] Union(IEnumerable<int[]> sets)
    {
        int[] all = [];
        foreach (int[] set in sets)
        {
            all = all.Length == 0 ? set : all == set || !set.AsSpan().ContainsAnyExcept(all) ? all : [.. all.Union(set)];
            if (all.Length > MostSites)
            {
                break;
            }
        }

        return all;
    }
}
