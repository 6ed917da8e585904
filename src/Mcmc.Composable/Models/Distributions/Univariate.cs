namespace Mcmc;

/// <summary>A formula in a value and the parameters of its distribution.</summary>
internal delegate Expr DistFormula(Expr x, Expr[] p);

/// <summary>A family of distributions of one number.</summary>
internal sealed class Univariate(string name, Parameter[] parameters, Expr[] arguments, Interval range) : Dist(name, parameters, arguments)
{
    public required DistFormula LogDensityAt { get; init; }

    /// <summary>Null for an improper distribution.</summary>
    public required ElementDraw? Sampler { get; init; }

    /// <summary>log P(X is at most x) and log P(X is above x), within the support.</summary>
    public required (DistFormula Cdf, DistFormula Tail)? Probabilities { get; init; }

    public Func<Expr, ModelOptions, Expr?>? Total { get; init; }

    internal override Interval Support => range;

    internal override bool IsProper => Sampler is not null;

    /// <summary>log P(X is at most x), or with <paramref name="tail"/> log P(X is above x), for any x.</summary>
    public Expr LogProbability(Expr x, bool tail)
    {
        (DistFormula cdf, DistFormula upper) = Probabilities ?? throw new ArgumentException($"{Name} has no distribution function.");
        Expr below = range.IsWhole ? x < range.Lower! : x <= (range.Lower ?? double.NegativeInfinity), above = x >= (range.Upper ?? double.PositiveInfinity);
        Expr within = (tail ? upper : cdf)(range.IsWhole ? Expr.Floor(x) : x, Arguments);
        return Expr.Where(below, tail ? 0 : double.NegativeInfinity, Expr.Where(above, tail ? double.NegativeInfinity : 0, within));
    }

    /// <summary>The greatest value of the support that a lower bound leaves out, or one as good.</summary>
    public Expr JustBelow(Expr bound) => range.IsWhole ? -Expr.Floor(-bound) - 1 : bound;

    /// <summary>The distribution of some elements of a variable, which <paramref name="pick"/> takes from each parameter that is an array.</summary>
    public Univariate Part(Func<Expr, Expr> pick)
    {
        Expr? Of(Expr? x) => x is { IsScalar: false } ? pick(x) : x;
        return new(Name, Parameters, Array.ConvertAll(Arguments, x => Of(x)!), range with { Lower = Of(range.Lower), Upper = Of(range.Upper) })
        {
            LogDensityAt = LogDensityAt,
            Sampler = Sampler,
            Probabilities = Probabilities,
        };
    }

    internal override Expr Density(Expr x) => LogDensityAt(x, Arguments);

    internal override Expr? Shortcut(Expr data, ModelOptions options) => Total?.Invoke(data, options);

    internal override Expr Draw(Shape shape) => RandomDraw.Of(shape, Sampler ?? throw new InvalidOperationException($"{Name} is improper, so it has no draws."), Arguments);

    internal override void Check(Shape shape)
    {
        base.Check(shape);
        CheckBounds(range, shape);
    }
}
