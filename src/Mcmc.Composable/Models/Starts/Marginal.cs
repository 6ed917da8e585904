namespace Mcmc;

/// <summary>A model's density with its labels summed out, which a gradient can climb.</summary>
internal static class Marginal
{
    // The density is written out once for each value.
    private const int MostValues = 16;

    /// <summary>Null unless each variable has few values, its sites are independent given the rest, and no term reads two of the variables.</summary>
    public static ModelDensity? TryOf(ModelDensity density, Quantity[] variables)
    {
        Term[] replaced = [.. variables.SelectMany(variable => density.Touching([variable]))];
        bool CanSumOut(Quantity variable) =>
            variable.IsDiscrete && DiscreteValues.All(variable) is { Length: <= MostValues } && density.SitesOf(variable) is [_];
        if (replaced.Distinct().Count() < replaced.Length || !Array.TrueForAll(variables, CanSumOut))
        {
            return null;
        }

        IEnumerable<Term> sums = variables.Select(variable => Term.Factor(variable.Name, SumOut(variable, density.SitesOf(variable)![0])));
        return new(density.Layout, [.. density.Terms.Except(replaced), .. sums], density.Options);
    }

    private static Expr SumOut(Quantity variable, SiteDensities sites)
    {
        Expr[] At(int value) => Graph.Substitute([sites.BySite, sites.OfNoSite], [(variable.Node, ((Expr)value).Fill(variable.Shape))]);
        Expr[][] byValue = Array.ConvertAll(DiscreteValues.All(variable)!, At);
        return Expr.Sum(Expr.LogAddExp([.. byValue.Select(terms => terms[0])])) + byValue[0][1];
    }
}
