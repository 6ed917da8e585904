namespace Mcmc;

/// <summary>The values that a discrete variable can take, where they can be listed.</summary>
internal static class DiscreteValues
{
    private const int MostValues = 10_000, MostCells = 50_000_000;

    // So few are listed at any cost: they may be labels, between which a walk has no sense of direction.
    private const int FewValues = 32;

    // Work is counted in numbers computed, and a node costs some before it computes any. This much takes about 50 microseconds.
    private const int MostWork = 100_000, WorkOfANode = 10;

    /// <summary>Null if they are too many, or depend on parameters.</summary>
    public static int[]? All(Quantity variable)
    {
        if (variable.Support is not Interval({ IsConstant: true } lower, { IsConstant: true } upper))
        {
            return null;
        }

        double least = Math.Ceiling(lower.Values.ToArray().Min()), count = Math.Floor(upper.Values.ToArray().Max()) - least + 1;
        return count <= MostValues && count * variable.Shape.Size <= MostCells ? [.. Enumerable.Range((int)least, (int)count)] : null;
    }

    /// <summary>Null also if trying them all would cost far more than a few steps of a tuned walk.</summary>
    public static int[]? WorthListing(ModelDensity density, Quantity variable)
    {
        int[]? values = All(variable);
        if (values is null or { Length: <= FewValues })
        {
            return values;
        }

        HashSet<Expr> computed = Graph.Dependents(Graph.Order(density.Touching([variable]).Select(term => term.Total)), [variable.Node]);
        return values.Length * computed.Sum(node => (long)node.Size + WorkOfANode) <= MostWork ? values : null;
    }
}
