namespace Mcmc;

/// <summary>Parameters with an element or a row for each group, whose columns carry the groups' labels: <c>a[May]</c>.</summary>
/// <remarks>They are extensions so that F# still takes a length of unknown type for an int.</remarks>
public static class LabelledParameters
{
    /// <summary>An independent parameter for each group, or, if the prior is of vectors, a row for each group.</summary>
    /// <remarks>A prior that sums to zero, and has an element for each group, gives one vector.</remarks>
    public static Expr Sample(this ModelBuilder model, string name, Dist prior, Groups groups)
    {
        ArgumentNullException.ThrowIfNull(model);
        return Label(groups, count => prior is ZeroSumDist && prior.Shape.Size == count ? model.Sample(name, prior) : model.Sample(name, prior, count));
    }

    /// <summary>A matrix of independent parameters, with a row for each group.</summary>
    public static Expr Sample(this ModelBuilder model, string name, Dist prior, Groups groups, int columns) =>
        Label(groups, count => (model ?? throw new ArgumentNullException(nameof(model))).Sample(name, prior, count, columns));

    private static Expr Label(Groups groups, Func<int, Expr> declare)
    {
        ArgumentNullException.ThrowIfNull(groups);
        Expr parameter = declare(groups.Count);
        parameter.GivenLabels = groups.Labels;
        return parameter;
    }
}
