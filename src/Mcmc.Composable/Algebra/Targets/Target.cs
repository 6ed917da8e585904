namespace Mcmc;

/// <summary>Returns the log density at <paramref name="x"/>, and writes every element of its gradient.</summary>
public delegate double LogDensityWithGradient(ReadOnlySpan<double> x, Span<double> gradient);

/// <summary>Makes targets.</summary>
public static partial class Target
{
    /// <summary>
    /// The target with this log density, up to a constant. It is minus infinity outside the support.
    /// Chains call the function from several threads at once.
    /// </summary>
    public static Target<TState> Of<TState>(Func<TState, double> logDensity)
    {
        ArgumentNullException.ThrowIfNull(logDensity);
        return new FunctionTarget<TState>(logDensity);
    }

    /// <summary>A target on vectors with a hand-written gradient, as gradient kernels need.</summary>
    public static Target<Vec<double>> Of(LogDensityWithGradient logDensity)
    {
        ArgumentNullException.ThrowIfNull(logDensity);
        return new GradientFunctionTarget(logDensity);
    }

    private sealed class FunctionTarget<TState>(Func<TState, double> logDensity) : Target<TState>
    {
        public override double LogDensity(TState state) => logDensity(state);
    }

    private sealed class GradientFunctionTarget(LogDensityWithGradient logDensity) : Target<Vec<double>>
    {
        public override bool HasGradient => true;

        public override double LogDensity(Vec<double> state)
        {
            const int StackLimit = 256;
            return LogDensity(state.Span, state.Length <= StackLimit ? stackalloc double[state.Length] : new double[state.Length]);
        }

        public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
        {
            Require.Length(gradient.Length, x.Length, nameof(gradient));

            // So that a function which accumulates with += is right too.
            gradient.Clear();
            return logDensity(x, gradient);
        }
    }
}
