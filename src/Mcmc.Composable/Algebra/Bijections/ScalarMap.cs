namespace Mcmc;

internal delegate ScalarMap ScalarDerivatives(double u);

/// <summary>At one coordinate u: x(u), dx/du, log |dx/du| and the derivative of that logarithm.</summary>
internal readonly record struct ScalarMap(double Value, double Slope, double LogJacobian, double LogJacobianSlope)
{
    /// <summary>The chain rule for outer(inner(u)).</summary>
    public static ScalarMap Chain(ScalarMap inner, ScalarDerivatives outer)
    {
        ScalarMap x = outer(inner.Value);
        return new(x.Value, x.Slope * inner.Slope, x.LogJacobian + inner.LogJacobian, x.LogJacobianSlope * inner.Slope + inner.LogJacobianSlope);
    }
}
