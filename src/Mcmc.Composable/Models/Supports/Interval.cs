namespace Mcmc;

/// <summary>Each element between its bounds. A missing bound is null.</summary>
internal sealed record Interval(Expr? Lower, Expr? Upper) : Support
{
    public static readonly Interval Real = new(null, null);

    // A number moves to its neighbour if a little more than half their relative spacing is added.
    private const double HalfSpacing = 1.2e-16;

    public bool IsOpen { get; init; }

    public bool IsWhole { get; init; }

    /// <summary>The lower bound, or minus infinity.</summary>
    public Expr Least => Lower ?? double.NegativeInfinity;

    /// <summary>The upper bound, or infinity.</summary>
    public Expr Greatest => Upper ?? double.PositiveInfinity;

    public override bool IsReal => Lower is null && Upper is null && !IsWhole;

    public override bool IsDiscrete => IsWhole;

    public override IEnumerable<Expr> Bounds => (Lower, Upper) switch
    {
        (null, null) => [],
        (null, _) => [Upper],
        (_, null) => [Lower],
        _ => [Lower, Upper],
    };

    public override Interval Widest => this with { Lower = Lower is { IsConstant: true } ? Lower : null, Upper = Upper is { IsConstant: true } ? Upper : null };

    public override Interval Closure => this with { IsOpen = false };

    /// <summary>An infinite bound is no bound.</summary>
    public static Interval Between(Expr? lower, Expr? upper) => new(
        lower is { IsConstant: true } && !lower.Values.ContainsAnyExcept(double.NegativeInfinity) ? null : lower,
        upper is { IsConstant: true } && !upper.Values.ContainsAnyExcept(double.PositiveInfinity) ? null : upper);

    public Interval Intersect(Interval other) => this with
    {
        Lower = Lower is null || other.Lower is null ? Lower ?? other.Lower : Expr.Max(Lower, other.Lower),
        Upper = Upper is null || other.Upper is null ? Upper ?? other.Upper : Expr.Min(Upper, other.Upper),
        IsOpen = IsOpen && other.IsReal,
    };

    public Interval Span(Interval other) => this with
    {
        Lower = Lower is null || other.Lower is null ? null : Expr.Min(Lower, other.Lower),
        Upper = Upper is null || other.Upper is null ? null : Expr.Max(Upper, other.Upper),
        IsOpen = IsOpen && other.IsOpen,
    };

    public override Expr Outside(Expr x) =>
        (Lower is null ? Expr.Zero : Unless(IsOpen ? Lower < x : Lower <= x))
        + (Upper is null ? Expr.Zero : Unless(IsOpen ? x < Upper : x <= Upper))
        + (IsWhole && x.IsConstant ? Unless(Expr.Equal(Expr.Floor(x), x)) : Expr.Zero);

    public override Expr IsAtEnd(Expr x) => IsWhole ? Expr.Zero : Bounds.Aggregate(Expr.Zero, (sum, bound) => sum + Expr.Equal(x, bound));

    public override Expr Interior(Expr x)
    {
        static Expr Step(Expr bound) => Expr.Max(Expr.Abs(bound) * HalfSpacing, SmallestNormal);
        Expr least = Lower is null ? double.MinValue : Lower + Step(Lower), greatest = Upper is null ? double.MaxValue : Upper - Step(Upper);

        // A value beyond a bound is a fault of whatever made it, and must stay in sight.
        return IsOpen ? Expr.Where(Closure.Outside(x), x, Expr.Min(Expr.Max(x, least), greatest)) : x;
    }

    public override (Expr Bound, Expr LogGap)? Gap(Expr u, Shape shape, bool toUpper)
    {
        u = u.View(0, shape);
        return (toUpper ? Upper : Lower) is not { } bound ? null
            : Lower is null || Upper is null ? (bound, u)
            : (bound, Expr.Log(Upper - Lower) - Expr.Log1pExp(toUpper ? u : -u));
    }

    public override (Expr Value, Expr LogJacobian) Constrain(Expr u, Shape shape)
    {
        u = u.View(0, shape);
        return (Lower, Upper) switch
        {
            (null, null) => (u, Expr.Zero),
            (_, null) => (Lower + Expr.Exp(u), u),
            (null, _) => (Upper - Expr.Exp(u), u),

            // log sigmoid(u) + log sigmoid(-u) = u - 2 log(1 + exp(u)).
            _ => (Inside(Lower, Upper, Expr.Sigmoid(u)), Expr.Log(Upper - Lower) + (u - 2 * Expr.Log1pExp(u))),
        };
    }

    /// <summary>The point at a share of the way, which rounding must not carry past the upper bound.</summary>
    public static Expr Inside(Expr lower, Expr upper, Expr share) => lower.Is(0) ? upper * share : Expr.Min(lower + (upper - lower) * share, upper);

    public override Expr Unconstrain(Expr x) => (Lower, Upper) switch
    {
        (null, null) => x,
        (_, null) => LogOfGap(x - Lower),
        (null, _) => LogOfGap(Upper - x),
        _ => LogOfGap(x - Lower) - LogOfGap(Upper - x),
    };

    public override string Describe(int index)
    {
        string At(Expr bound) => Text.Of(bound.Values[index % bound.Size]);
        string lower = Lower is null ? "" : $" {(IsOpen ? "above" : "at least")} {At(Lower)}";
        string upper = Upper is null ? "" : $"{(Lower is null ? "" : " and")} {(IsOpen ? "below" : "at most")} {At(Upper)}";
        return $"a {(IsWhole ? "whole " : "")}number{(IsOpen || lower + upper == "" ? "" : " of")}{lower}{upper}";
    }
}
