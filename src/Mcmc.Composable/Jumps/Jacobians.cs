using MathNet.Numerics.LinearAlgebra;

namespace Mcmc;

/// <summary>The Jacobian of a jump, by automatic differentiation.</summary>
public static class Jacobians
{
    /// <summary>log |det| of the derivative of a function at x. It is minus infinity where the function is not one to one.</summary>
    /// <exception cref="ArgumentException">The function does not give as many numbers as it takes.</exception>
    public static double LogJacobian(this ExprFunction function, ReadOnlySpan<double> x)
    {
        ArgumentNullException.ThrowIfNull(function);
        return function.OutputLength == function.InputLength ? LogDeterminant(function.Jacobian(x)) : throw new ArgumentException(
            Text.Invariant($"The dimensions do not match: the function takes {function.InputLength} numbers and gives {function.OutputLength}."), nameof(function));
    }

    /// <summary>A sum of logs, since the determinant itself may overflow.</summary>
    internal static double LogDeterminant(Mat square) => square.Rows == 0 ? 0
        : Matrix<double>.Build.Dense(square.Rows, square.Rows, square.Span.ToArray()).LU().U.Diagonal().Sum(pivot => Math.Log(Math.Abs(pivot)));
}
