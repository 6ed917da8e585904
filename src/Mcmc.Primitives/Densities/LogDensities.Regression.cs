namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>The log likelihood of normal responses whose means are the design times the coefficients, with any gradients that are asked for.</summary>
    public static double LinearRegression(
        ReadOnlySpan<double> y, DesignMatrix design, ReadOnlySpan<double> coefficients, double sd,
        Span<double> dCoefficients = default, Span<double> dSd = default)
    {
        NormalDensity.Parameters.B.Check(sd);
        Arguments.RequireGradient(dSd, 1, nameof(dSd));
        NormalResponse response = new(sd, !dSd.IsEmpty);
        double sum = Regression(ref response, y, design, coefficients, dCoefficients);
        dSd.Fill(response.SdDerivative);
        return sum;
    }

    /// <summary>The log likelihood of outcomes 0 or 1 whose log odds are the design times the coefficients, with the gradient if it is asked for.</summary>
    public static double LogisticRegression(
        ReadOnlySpan<double> y, DesignMatrix design, ReadOnlySpan<double> coefficients, Span<double> dCoefficients = default)
    {
        LogisticResponse response = default;
        return Regression(ref response, y, design, coefficients, dCoefficients);
    }

    /// <summary>The log likelihood of counts whose log means are the design times the coefficients, with the gradient if it is asked for.</summary>
    public static double PoissonRegression(
        ReadOnlySpan<double> y, DesignMatrix design, ReadOnlySpan<double> coefficients, Span<double> dCoefficients = default)
    {
        PoissonResponse response = default;
        return Regression(ref response, y, design, coefficients, dCoefficients);
    }

    private static double Regression<TResponse>(
        ref TResponse response, ReadOnlySpan<double> y, DesignMatrix design, ReadOnlySpan<double> coefficients, Span<double> dCoefficients)
        where TResponse : struct, IResponse
    {
        ArgumentNullException.ThrowIfNull(design);
        Require.Length(y.Length, design.Rows, nameof(y));
        Require.Length(coefficients.Length, design.Columns, nameof(coefficients));
        Arguments.RequireGradient(dCoefficients, design.Columns, nameof(dCoefficients));
        Arguments.RequireApart(dCoefficients, nameof(dCoefficients), y, coefficients);
        new Parameter(nameof(coefficients), Domain.Real).Check(coefficients);
        double sum = RegressionLoop.Run(ref response, y, design, coefficients, dCoefficients);
        return double.IsFinite(sum) ? sum : Arguments.Settle(sum, Arguments.HasNaN(y));
    }
}
