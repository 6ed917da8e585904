namespace Mcmc;

/// <summary>Joins the many single numbers that a user's loop has added to the likelihood into a few terms on vectors, with the same sum.</summary>
internal static class LikeTerms
{
    private static readonly object Factors = new(), Others = new();

    public static Term[] Join(Term[] terms, ModelOptions options) =>
        terms.Length < Rolling.LeastTerms ? terms : [.. terms.GroupBy(KindOf).SelectMany(kind => Join(kind.Key, [.. kind], options))];

    /// <summary>Null for a term that stays as it is.</summary>
    private static object? KindOf(Term term) => term switch
    {
        { Written.IsScalar: true } => Factors,
        { Observation: (Univariate each, var data), Gaps.Absent: [] } when each.CanWait(data) => each.Family,
        { Variable: null, Total.IsScalar: true } when term.Outside.Is(0) => Others,
        _ => null,
    };

    private static Term[] Join(object? kind, Term[] terms, ModelOptions options)
    {
        if (kind is null || terms.Length < Rolling.LeastTerms)
        {
            return terms;
        }

        string name = terms[0].Name;
        Expr Column(Converter<Term, Expr> part) => Rolling.Column(Array.ConvertAll(terms, part));
        Expr Vector(Converter<Term, Expr> part) => Column(part).Fill(Shape.Vector(terms.Length));
        if (kind is DistFamily family)
        {
            Expr[] arguments = [.. family.Parameters.Select((_, i) => Column(term => term.Observation!.Value.Distribution.Arguments[i]))];
            return [Term.Observed(name, new Univariate(family, arguments), Vector(term => term.Observation!.Value.Data), options)];
        }

        if (kind == Factors)
        {
            return [Term.Factor(name, Vector(term => term.Written!))];
        }

        ILookup<bool, Expr> isNumber = terms.SelectMany(term => term.Inputs).Where(input => !input.IsConstant).Distinct().ToLookup(input => input.IsScalar);
        return [Term.OfMany(name, Vector(term => term.Total), [Expr.Concat([.. isNumber[true]]), .. isNumber[false]])];
    }
}
