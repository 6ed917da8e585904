namespace Mcmc;

/// <summary>Reads the levels of a hierarchy from a model's graph.</summary>
internal static class LevelFinder
{
    /// <summary>The levels of a block whose spread the block moves, each after those that it reads.</summary>
    public static Level[] In(Block block, Term[] terms)
    {
        List<Level> priors = [];
        foreach (Quantity variable in block.Layout.Variables)
        {
            if (block.Holds(variable) && variable.Shape.Size > 0 && variable.Prior!.LocationAndScale is var (location, scale))
            {
                priors.Add(new(variable, location, scale, location, scale));
            }
        }

        List<Expr> written = Graph.Order(terms.SelectMany(term => term.Inputs).Concat(priors.Select(prior => prior.Scale)));
        HashSet<Expr> moving = Graph.Dependents(written, block.Variables.Select(variable => variable.Node));
        List<Level> levels = priors.FindAll(prior => moving.Contains(prior.Scale));

        // A variable that no prior reads can come last, whatever the order in which the model defined it.
        HashSet<Expr> inPriors = [.. Graph.Order(block.Layout.Variables.SelectMany(variable => variable.Prior!.Inputs))];
        bool IsFreeArray(Quantity variable) => variable is { Support.IsReal: true, Shape.Rank: > 0 } && !inPriors.Contains(variable.Node);
        List<Level> standard = priors.FindAll(prior => prior.Location.IsConstant && prior.Scale.IsConstant && IsFreeArray(prior.Variable));
        levels.AddRange(standard.Count > 0 ? Multiplied(standard, written, moving) : []);

        // A bend needs a coordinate that is the element's own.
        Dictionary<Expr, Quantity> sources = block.Variables.Except(levels.Select(level => level.Variable))
            .Where(variable => variable.Support!.Dimension(variable.Shape) == variable.Shape.Size).ToDictionary(variable => variable.Node);
        return [.. levels.Select(level => level with { PlaceOfSpread = PlaceOfSource(level.Spread, block, sources) })];
    }

    /// <summary>Those of the standard arrays that the model uses only as mu + tau z.</summary>
    private static List<Level> Multiplied(List<Level> standard, List<Expr> written, HashSet<Expr> moving)
    {
        Dictionary<Expr, Expr?> soleUsers = [];
        foreach (Expr node in written)
        {
            foreach (Expr arg in node.Args)
            {
                soleUsers[arg] = soleUsers.GetValueOrDefault(arg, node) == node ? node : null;
            }
        }

        // An array may be used through its elements by group.
        Expr? SoleUser(Expr array) => soleUsers.GetValueOrDefault(array) is var user && user?.Operation is Gather ? SoleUser(user) : user;
        HashSet<Expr> ofStandard = Graph.Dependents(written, standard.Select(prior => prior.Variable.Node));
        bool IsSharedNumber(Expr x) => x.IsScalar && !ofStandard.Contains(x);
        List<Level> levels = [];
        foreach (Level prior in standard)
        {
            if (SoleUser(prior.Variable.Node) is { Code: Code.Multiply, Args: [var factor, _] } product && IsSharedNumber(factor) && moving.Contains(factor))
            {
                Expr? shift = SoleUser(product) is { Code: Code.Add } sum ? Array.Find(sum.Args, IsSharedNumber) : null;
                levels.Add(prior with { Centre = (shift ?? Expr.Zero) + factor * prior.Location, Spread = factor * prior.Scale });
            }
        }

        return levels;
    }

    /// <summary>The place of the one element of which a number is a function, if there is one.</summary>
    private static int? PlaceOfSource(Expr node, Block block, Dictionary<Expr, Quantity> sources)
    {
        while (node.IsScalar)
        {
            bool isElement = node.Code == Code.View && !sources.ContainsKey(node);
            if (sources.TryGetValue(isElement ? node.Args[0] : node, out Quantity? source))
            {
                return block.StartOf(source) + (isElement ? node.Offset : 0);
            }

            if (Array.FindAll(node.Args, arg => !arg.IsConstant) is not [var only])
            {
                break;
            }

            node = only;
        }

        return null;
    }
}
