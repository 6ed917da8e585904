namespace Mcmc;

/// <summary>The inverse x(u) of a bijection at one coordinate u, with what carries a gradient through it.</summary>
/// <param name="value">x(u).</param>
/// <param name="slope">dx/du.</param>
/// <param name="logJacobian">log |dx/du|.</param>
/// <param name="logJacobianSlope">The derivative of that logarithm by u.</param>
public readonly struct ScalarMap(double value, double slope, double logJacobian, double logJacobianSlope)
{
    /// <summary>x(u).</summary>
    public double Value => value;

    /// <summary>dx/du.</summary>
    public double Slope => slope;

    /// <summary>log |dx/du|.</summary>
    public double LogJacobian => logJacobian;

    /// <summary>The derivative of <see cref="LogJacobian"/> by u.</summary>
    public double LogJacobianSlope => logJacobianSlope;

    /// <summary>The chain rule for outer(this(u)), given the outer map at this one's value.</summary>
    internal ScalarMap Then(ScalarMap outer) =>
        new(outer.Value, outer.Slope * Slope, outer.LogJacobian + LogJacobian, outer.LogJacobianSlope * Slope + LogJacobianSlope);
}
