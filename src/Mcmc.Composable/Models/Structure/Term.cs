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

    /// <summary>Which points of the data count; null if it has no data.</summary>
    public GapMask? Gaps { get; private init; }

    /// <summary>The expressions that the user wrote for this term, before the library made a density of them.</summary>
    public IEnumerable<Expr> Inputs => JoinedInputs ?? (Variable?.Prior ?? Observation?.Distribution)?.Inputs ?? [Total];

    private Expr[]? JoinedInputs { get; init; }

    /// <summary>Terms with the same sum, in which the many single numbers that a loop has added to the likelihood are one vector.</summary>
    public static Term[] Join(Term[] terms)
    {
        static bool IsSingle(Term term) => term.Variable is null && term.Total.IsScalar && term.Outside.Is(0);
        Term[] singles = Array.FindAll(terms, IsSingle);
        if (singles.Length < Rolling.LeastTerms)
        {
            return terms;
        }

        Expr totals = Rolling.Concat(Array.ConvertAll(singles, term => term.Total));
        Expr[] inputs = [.. singles.SelectMany(term => term.Inputs).Where(input => !input.IsConstant).Distinct()];
        inputs = [Expr.Concat(Array.FindAll(inputs, input => input.IsScalar)), .. inputs.Where(input => !input.IsScalar)];
        return [.. terms.Where(term => !IsSingle(term)), new(singles[0].Name, () => totals, null, Expr.Zero) { JoinedInputs = inputs }];
    }

    public static Term Prior(Quantity variable) =>
        new(variable.Name, () => variable.Prior!.Density(variable.Node), null, variable.Support!.Outside(variable.Node)) { Variable = variable };

    public static Term Observed(string name, Dist distribution, Expr data, ModelOptions options, GapMask? gaps = null)
    {
        gaps ??= new(distribution, data.Shape, _ => false);
        data = gaps.Filled(data);
        Inspector.InspectData(name, distribution, distribution is SeriesDist ? SeriesDist.Filled(data) : data, gaps);
        Expr outside = distribution.Support.Bounds.All(bound => bound.IsConstant) ? Expr.Zero : gaps.Masked(distribution.Support.Outside(data));
        Expr? total = gaps.Absent.Length == 0 ? distribution.Shortcut(data, options) : gaps.TotalOfPresent(distribution, data, options);
        return new(name, () => gaps.Masked(distribution.Density(data)), total, outside) { Observation = (distribution, data), Gaps = gaps };
    }

    /// <summary>The sum of a distribution's log density, of this shape, at data or at any expression.</summary>
    public static Term OfDensity(string name, Dist distribution, Expr x, Shape shape)
    {
        Expr outside = distribution.Support.Outside(x);
        bool isData = x.IsConstant && x.Shape == shape && x.FirstNonFinite() < 0 && outside.IsConstant && !outside.Values.ContainsAnyExcept(0);
        return new(name, () => distribution.Density(x).Fill(shape), isData ? distribution.Shortcut(x, new()) : null, outside);
    }

    /// <summary>A factor that is written as a sum keeps its elements, so that an error can name one.</summary>
    public static Term Factor(string name, Expr value) =>
        new(name, () => value.Operation is SumOfProducts ? value.Args.Aggregate((a, b) => a * b) : value, value, Expr.Zero);

    /// <summary>This observation with further points left out.</summary>
    public Term Without(HashSet<int> points, ModelOptions options)
    {
        (Dist distribution, Expr data) = Observation!.Value;
        return Observed(Name, distribution, data, options, new(distribution, data.Shape, points.Union(Gaps!.Absent).ToHashSet().Contains));
    }

    /// <summary>The same density, as a term that is no outcome.</summary>
    public Term AsFactor() => new(Name, () => Pointwise, Total, Outside);

    /// <summary>The observed numbers, without the gaps.</summary>
    public double[] PresentData() => Array.ConvertAll(Gaps!.PresentNumbers, index => Observation!.Value.Data.Values[index]);

    /// <summary>The log density of each element, anywhere.</summary>
    public Expr Checked() => Expr.Where(Outside.Shape == Pointwise.Shape ? Outside : Expr.Sum(Outside), double.NegativeInfinity, Pointwise);

    public override string ToString() =>
        Variable is not null ? $"the prior of {Name} ({Variable.Prior})" : Observation is var (distribution, _) ? $"the likelihood of {Name} ({distribution})" : Name;
}
