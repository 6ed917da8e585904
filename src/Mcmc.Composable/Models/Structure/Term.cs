namespace Mcmc;

/// <summary>One summand of a model's log density: the prior of a variable, the likelihood of data, or a factor.</summary>
internal sealed class Term
{
    private readonly Func<Term, Expr> _writeOut;
    private readonly Expr? _total;
    private Expr? _pointwise;

    /// <summary>Without a total, the density is written out when it is first needed. For the terms of a long loop that may be never.</summary>
    private Term(string name, Func<Term, Expr> writeOut, Expr? total, Expr outside) => (Name, _writeOut, _total, Outside) = (name, writeOut, total, outside);

    public string Name { get; }

    /// <summary>The log density of each element, where that is in the support.</summary>
    public Expr Pointwise => Volatile.Read(ref _pointwise) ?? Interlocked.CompareExchange(ref _pointwise, _writeOut(this), null) ?? _pointwise;

    /// <summary>An expression whose elements have the same sum, and which may be cheaper.</summary>
    public Expr Total => _total ?? Pointwise;

    /// <summary>Not zero where the term is minus infinity because a value is outside its support.</summary>
    public Expr Outside { get; }

    /// <summary>The variable whose prior this is; null for a term of the likelihood.</summary>
    public Quantity? Variable { get; private init; }

    public (Dist Distribution, Expr Data)? Observation { get; private init; }

    /// <summary>Which points of the data count; null if it has no data.</summary>
    public GapMask? Gaps { get; private init; }

    /// <summary>The expressions that the user wrote for this term, before the library made a density of them.</summary>
    public IEnumerable<Expr> Inputs => JoinedInputs ?? (Variable?.Prior ?? Observation?.Distribution)?.Inputs ?? [Total];

    /// <summary>The value of a factor, in which densities may not yet be written out.</summary>
    public Expr? Written { get; private init; }

    private Expr[]? JoinedInputs { get; init; }

    public static Term Prior(Quantity variable)
    {
        Expr density = variable.Prior!.Density(variable.Node);
        return new(variable.Name, term => term.Total, density, variable.Support!.Outside(variable.Node)) { Variable = variable };
    }

    public static Term Observed(string name, Dist distribution, Expr data, ModelOptions options, GapMask? gaps = null)
    {
        gaps ??= GapMask.None(distribution, data.Shape);
        data = gaps.Filled(data);
        Inspector.InspectData(name, distribution, distribution is SeriesDist ? SeriesDist.Filled(data) : data, gaps);
        if (gaps.Absent.Length == 0 && distribution is Univariate each && each.CanWait(data))
        {
            return new(name, DensityOfData, null, Expr.Zero) { Observation = (distribution, data), Gaps = gaps };
        }

        Expr outside = distribution.Support.Bounds.All(bound => bound.IsConstant) ? Expr.Zero : gaps.Masked(distribution.Support.Outside(data));
        Expr? total = gaps.Absent.Length == 0 ? distribution.Shortcut(data, options) : gaps.TotalOfPresent(distribution, data, options);
        Expr? density = total is null ? gaps.Masked(distribution.Density(data)) : null;
        return new(name, DensityOfData, total ?? density, outside) { Observation = (distribution, data), Gaps = gaps, _pointwise = density };
    }

    /// <summary>The sum of a distribution's log density, of this shape, at data or at any expression.</summary>
    public static Term OfDensity(string name, Dist distribution, Expr x, Shape shape)
    {
        Expr outside = distribution.Support.Outside(x);
        bool isData = x.IsConstant && x.Shape == shape && x.FirstNonFinite() < 0 && outside.IsConstant && !outside.Values.ContainsAnyExcept(0);
        return new(name, _ => distribution.Density(x).Fill(shape), isData ? distribution.Shortcut(x, new()) : null, outside);
    }

    /// <summary>A factor that is written as a sum keeps its elements, so that an error can name one.</summary>
    public static Term Factor(string name, Expr value) => value.Operation is SumOfProducts
        ? new(name, term => term.Total.Operation is SumOfProducts ? term.Total.Args.Aggregate((a, b) => a * b) : term.Total, Deferred.Expand(value), Expr.Zero)
        : new(name, term => Deferred.Expand(term.Written!), null, Expr.Zero) { Written = value };

    /// <summary>Observations of any kind, as one factor that keeps what the user wrote for them.</summary>
    public static Term OfMany(string name, Expr totals, Expr[] inputs) => new(name, term => term.Total, totals, Expr.Zero) { JoinedInputs = inputs };

    /// <summary>This observation with further points left out.</summary>
    public Term Without(HashSet<int> points, ModelOptions options)
    {
        (Dist distribution, Expr data) = Observation!.Value;
        return Observed(Name, distribution, data, options, new(distribution, data.Shape, points.Union(Gaps!.Absent).ToHashSet().Contains));
    }

    /// <summary>The same density, as a term that is no outcome.</summary>
    public Term AsFactor() => new(Name, _ => Pointwise, Total, Outside);

    /// <summary>The observed numbers, without the gaps.</summary>
    public double[] PresentData() => Array.ConvertAll(Gaps!.PresentNumbers, index => Observation!.Value.Data.Values[index]);

    /// <summary>The log density of each element, anywhere.</summary>
    public Expr Checked() => Expr.Where(Outside.Shape == Pointwise.Shape ? Outside : Expr.Sum(Outside), double.NegativeInfinity, Pointwise);

    public override string ToString() => (Variable, Observation) switch
    {
        ({ } variable, _) => $"the prior of {Name} ({variable.Prior})",
        (_, var (distribution, _)) => $"the likelihood of {Name} ({distribution})",
        _ => Name,
    };

    private static Expr DensityOfData(Term term) => term.Gaps!.Masked(term.Observation!.Value.Distribution.Density(term.Observation.Value.Data));
}
