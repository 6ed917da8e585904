namespace Mcmc;

/// <summary>
/// A log density of your own, which <see cref="LogDensities.Sum{TDensity}(TDensity, Operand, Operand, Operand)"/> adds up
/// on the SIMD path. Implement it in a struct, whose fields hold any further parameters that every element shares.
/// </summary>
public interface IElementwiseDensity
{
    /// <summary>The log density at x in each lane, given the parameters a and b. Mark it for aggressive inlining.</summary>
    T LogDensity<T>(T x, T a, T b)
        where T : struct, ILanes<T>;
}

/// <summary>A log density of your own that also gives its derivatives.</summary>
public interface IDifferentiableDensity : IElementwiseDensity
{
    /// <summary>The log density at x in each lane, and its derivatives by x, a and b. Mark it for aggressive inlining.</summary>
    T LogDensity<T>(T x, T a, T b, out T dx, out T da, out T db)
        where T : struct, ILanes<T>;
}
