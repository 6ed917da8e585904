using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>The likelihood of responses given their linear predictors.</summary>
internal interface IResponse
{
    /// <summary>The log likelihood of a strip. With <paramref name="gradient"/>, each predictor is replaced by the derivative by it.</summary>
    double Evaluate(ReadOnlySpan<double> y, Span<double> predictor, bool gradient, LaneWidth width);
}

/// <summary>
/// Takes a regression through its rows strip by strip, so that the design is read from memory once.
/// Like <see cref="DensityLoop"/> it checks nothing, and invalid values give minus infinity or NaN.
/// </summary>
internal static class RegressionLoop
{
    [SkipLocalsInit]
    public static double Run<TResponse>(
        ref TResponse response, ReadOnlySpan<double> y, DesignMatrix design, ReadOnlySpan<double> coefficients,
        Span<double> gradient, LaneWidth width = LaneWidth.Widest)
        where TResponse : struct, IResponse
    {
        Span<double> buffer = stackalloc double[DesignMatrix.StripRows + DesignMatrix.LineLength];
        buffer = buffer[DesignMatrix.ToLineBoundary(buffer)..];
        gradient.Clear();
        double sum = 0;
        for (int start = 0; start < design.Rows; start += DesignMatrix.StripRows)
        {
            Span<double> predictor = buffer[..Math.Min(DesignMatrix.StripRows, design.Rows - start)];
            design.Multiply(start, coefficients, buffer, width);
            sum += response.Evaluate(y.Slice(start, predictor.Length), predictor, !gradient.IsEmpty, width);
            design.AddTransposed(start, predictor, gradient, width);
        }

        return sum;
    }
}

/// <summary>Normal responses. It sums the derivative by the standard deviation on the way, if that is wanted.</summary>
internal struct NormalResponse(double sd, bool wantsSdDerivative) : IResponse
{
    public double SdDerivative { get; private set; }

    public double Evaluate(ReadOnlySpan<double> y, Span<double> predictor, bool gradient, LaneWidth width)
    {
        if (!gradient && !wantsSdDerivative)
        {
            return NormalSquares.TrySum(y, predictor, sd, out double value, width)
                ? value
                : DensityLoop.Value(default(NormalDensity), new(y, predictor, sd), width);
        }

        double dSd = 0;
        double sum = DensityLoop.Gradient(default(NormalDensity), new(y, predictor, sd), new([], predictor, new(ref dSd)), width);
        SdDerivative += dSd;
        return sum;
    }
}

/// <summary>Counts whose predictor is the log of the mean.</summary>
internal readonly struct PoissonResponse : IResponse
{
    public double Evaluate(ReadOnlySpan<double> y, Span<double> predictor, bool gradient, LaneWidth width) => gradient
        ? DensityLoop.Gradient(default(PoissonLogDensity), new(y, predictor), new([], predictor), width)
        : DensityLoop.Value(default(PoissonLogDensity), new(y, predictor), width);
}
