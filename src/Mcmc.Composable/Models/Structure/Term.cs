namespace Mcmc;

/// <summary>One summand of a model's log density: the prior of a variable, the likelihood of data, or a factor.</summary>
internal sealed class Term
{
    private readonly Lazy<Expr> _pointwise;

    private Term(string name, Func<Expr> pointwise, Expr? total, Expr outside)
    {
        (Name, _pointwise, Outside) = (name, new(pointwise), outside);
        Total = total ?? Pointwise;
    }

    public string Name { get; }

    /// <summary>The log density of each element, where that is in the support.</summary>
    public Expr Pointwise => _pointwise.Value;

    /// <summary>An expression whose elements have the same sum, and which may be cheaper.</summary>
    public Expr Total { get; }

    /// <summary>Not zero where the term is minus infinity because a value is outside its support.</summary>
    public Expr Outside { get; }

    /// <summary>The variable whose prior this is; null for a term of the likelihood.</summary>
    public Quantity? Variable { get; private init; }

    public (Dist Distribution, Expr Data)? Observation { get; private init; }

    /// <summary>The expressions that the user wrote for this term, before the library made a density of them.</summary>
    public IEnumerable<Expr> Inputs => (Variable?.Prior ?? Observation?.Distribution)?.Inputs ?? [Total];

    public static Term Prior(Quantity variable) =>
        new(variable.Name, () => variable.Prior!.Density(variable.Node), null, variable.Support!.Outside(variable.Node)) { Variable = variable };

    public static Term Observed(string name, Dist distribution, Expr data, ModelOptions options)
    {
        Inspector.InspectData(name, distribution, data);
        Expr outside = distribution.Support.Bounds.All(bound => bound.IsConstant) ? Expr.Zero : distribution.Support.Outside(data);
        return new(name, () => distribution.Density(data), distribution.Shortcut(data, options), outside) { Observation = (distribution, data) };
    }

    /// <summary>A factor that is written as a sum keeps its elements, so that an error can name one.</summary>
    public static Term Factor(string name, Expr value) =>
        new(name, () => value.Operation is SumOfProducts ? value.Args.Aggregate((a, b) => a * b) : value, value, Expr.Zero);

    /// <summary>The log density of each element, anywhere.</summary>
    public Expr Checked() => Expr.Where(Outside.Shape == Pointwise.Shape ? Outside : Expr.Sum(Outside), double.NegativeInfinity, Pointwise);

    public override string ToString() =>
        Variable is not null ? $"the prior of {Name} ({Variable.Prior})" : Observation is var (distribution, _) ? $"the likelihood of {Name} ({distribution})" : Name;
}
