namespace Mcmc;

/// <summary>The values that a member of a <see cref="DistFamily"/> can take. They give a parameter its transform, and data their check.</summary>
public sealed class DistSupport
{
    private DistSupport(Interval range) => Range = range;

    /// <summary>All real numbers.</summary>
    public static DistSupport Real { get; } = new(Interval.Real);

    /// <summary>The numbers above zero.</summary>
    public static DistSupport Positive { get; } = StrictlyBetween(0, null);

    /// <summary>Zero and the numbers above it.</summary>
    public static DistSupport NonNegative { get; } = Between(0, null);

    /// <summary>0, 1, 2 and so on.</summary>
    public static DistSupport Counts { get; } = Integers(0, null);

    internal Interval Range { get; }

    /// <summary>The numbers from one bound to the other, both included. A bound that is null or infinite is no bound.</summary>
    public static DistSupport Between(Expr? lower, Expr? upper) => new(Interval.Between(lower, upper));

    /// <summary>The numbers between two bounds, with neither included.</summary>
    public static DistSupport StrictlyBetween(Expr? lower, Expr? upper) => new(Interval.Between(lower, upper) with { IsOpen = true });

    /// <summary>The whole numbers from one bound to the other, both included.</summary>
    public static DistSupport Integers(Expr? lower, Expr? upper) => new(Interval.Between(lower, upper) with { IsWhole = true });
}
