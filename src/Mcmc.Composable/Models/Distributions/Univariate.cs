namespace Mcmc;

/// <summary>A member of a family of distributions of one number.</summary>
internal sealed class Univariate(DistFamily family, Expr[] arguments) : Dist(family.Name, family.Parameters, arguments)
{
    public DistFamily Family => family;

    internal override Interval Support => field ??= family.Support(Arguments).Range;

    internal override bool IsProper => !family.IsImproper;

    internal override (Expr Location, Expr Scale)? LocationAndScale => family.LocationAndScale?.Invoke(Arguments);

    /// <summary>Whether the density at x need not be written out yet: x is one datum, in a fixed support, and may be one of many in a loop.</summary>
    public bool CanWait(Expr x) => family.AsOneNode is not null && x is { IsScalar: true, IsConstant: true } && Shape.Rank == 0
        && Support is { Lower: null or { IsConstant: true }, Upper: null or { IsConstant: true } } && Array.Exists(Arguments, arg => !arg.IsConstant);

    /// <summary>log P(X is at most x), or with <paramref name="tail"/> log P(X is above x), for any x.</summary>
    public Expr LogProbability(Expr x, bool tail)
    {
        DistFormula formula = family.LogProbability(tail)
            ?? throw new ArgumentException($"{Name} has no distribution function.{(IsProper ? " Give its family a LogCdf or a LogTail." : "")}");
        Expr below = Support is { IsWhole: true, Lower: { } least } ? x < least : x <= (Support.Lower ?? double.NegativeInfinity);
        Expr above = x >= (Support.Upper ?? double.PositiveInfinity);
        Expr within = formula(Support.IsWhole ? Expr.Floor(x) : x, Arguments);
        return Expr.Where(below, tail ? 0 : double.NegativeInfinity, Expr.Where(above, tail ? double.NegativeInfinity : 0, within));
    }

    /// <summary>The greatest value of the support that a lower bound leaves out, or one as good.</summary>
    public Expr JustBelow(Expr bound) => Support.IsWhole ? -Expr.Floor(-bound) - 1 : bound;

    /// <summary>The distribution of some elements of a variable, which <paramref name="pick"/> takes from each parameter that is an array.</summary>
    public Univariate Part(Func<Expr, Expr> pick) => new(family, Array.ConvertAll(Arguments, x => x.IsScalar ? x : pick(x)));

    /// <summary>A formula that does not read x, such as the uniform's, still counts once for each element.</summary>
    internal override Expr Density(Expr x)
    {
        Expr density = family.LogDensity(x, Arguments) ?? throw new ArgumentException($"LogDensity of {Name} gives null.");
        Shape shape = Shape.Broadcast(Shape, x.Shape);
        return density.Shape.Fills(shape)
            ? density.Fill(shape)
            : throw new ArgumentException($"LogDensity of {Name} must work element by element, but gives {density.Shape} for {shape}.");
    }

    internal override Expr? Shortcut(Expr data, ModelOptions options) => family.LogLikelihood?.Invoke(data, Arguments, options);

    internal override Expr Draw(Shape shape)
    {
        DistDraw draw = family.Draw ?? throw new InvalidOperationException($"{Name} is improper, so it has no draws.");
        return Support.Interior(RandomDraw.Of(shape, draw.Invoke, Arguments));
    }

    internal override Expr? DrawCoordinates(Shape shape) => family.DrawCoordinate is { } draw ? RandomDraw.Of(shape, draw.Invoke, Arguments) : null;

    internal override void Check(Shape shape)
    {
        base.Check(shape);
        CheckBounds(Support, shape);
    }
}
