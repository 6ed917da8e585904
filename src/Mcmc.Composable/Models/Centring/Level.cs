namespace Mcmc;

/// <summary>
/// A variable of a hierarchy, whose effects have a spread that is itself unknown. Its coordinate is u = Location + Scale r, where r is
/// about standard under the prior, and the data see the effects Centre + Spread r. Written centred, the two pairs are the same.
/// Written as mu + tau z, the first pair is that of z, and the second is (mu, tau).
/// </summary>
internal sealed record Level(Quantity Variable, Expr Location, Expr Scale, Expr Centre, Expr Spread)
{
    public bool IsWrittenCentred => Scale == Spread;

    /// <summary>The levels of a block whose spread the block moves, each after those that it reads.</summary>
    public static Level[] In(Block block, Term[] terms)
    {
        (Quantity Variable, Expr Location, Expr Scale)[] priors =
        [
            .. from variable in block.Layout.Variables
               where block.Holds(variable) && variable.Prior!.LocationAndScale is not null
               let prior = variable.Prior!.LocationAndScale!.Value
               select (variable, prior.Location, prior.Scale),
        ];
        List<Expr> ofPriors = Graph.Order(block.Layout.Variables.SelectMany(variable => variable.Prior!.Inputs));
        List<Expr> written = Graph.Order(terms.SelectMany(term => term.Inputs).Concat(priors.Select(prior => prior.Scale)));
        HashSet<Expr> moving = Graph.Dependents(written, block.Variables.Select(variable => variable.Node));
        IEnumerable<Level> centred = priors.Where(prior => moving.Contains(prior.Scale))
            .Select(prior => new Level(prior.Variable, prior.Location, prior.Scale, prior.Location, prior.Scale));

        // A variable that no prior reads can come last, whatever the order in which the model defined it.
        HashSet<Expr> inPriors = [.. ofPriors];
        bool IsFreeArray(Quantity variable) => variable is { Support.IsReal: true, Shape.Rank: > 0 } && !inPriors.Contains(variable.Node);
        var standard = priors.Where(prior => prior.Location.IsConstant && prior.Scale.IsConstant && IsFreeArray(prior.Variable)).ToList();
        if (standard.Count == 0)
        {
            return [.. centred];
        }

        ILookup<Expr, Expr> users = written.SelectMany(node => node.Args.Distinct(), (node, arg) => (node, arg)).ToLookup(use => use.arg, use => use.node);
        HashSet<Expr> ofStandard = Graph.Dependents(written, standard.Select(prior => prior.Variable.Node));
        bool IsSharedNumber(Expr x) => x.IsScalar && !ofStandard.Contains(x);
        IEnumerable<Level> multiplied =
            from prior in standard
            let product = SoleUser(prior.Variable.Node, users)
            where product is { Code: Code.Multiply } && IsSharedNumber(product.Args[0]) && moving.Contains(product.Args[0])
            let shift = SoleUser(product, users) is { Code: Code.Add } sum ? Array.Find(sum.Args, IsSharedNumber) : null
            let factor = product.Args[0]
            select new Level(prior.Variable, prior.Location, prior.Scale, (shift ?? Expr.Zero) + factor * prior.Location, factor * prior.Scale);
        return [.. centred, .. multiplied];
    }

    /// <summary>The one node that uses an array, or uses its elements by group.</summary>
    private static Expr? SoleUser(Expr array, ILookup<Expr, Expr> users) =>
        users[array].ToArray() is not [var user] ? null : user.Operation is Gather ? SoleUser(user, users) : user;
}
