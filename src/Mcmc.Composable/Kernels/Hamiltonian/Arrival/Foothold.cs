namespace Mcmc;

/// <summary>A point with its log density and gradient, in padded buffers. It counts the evaluations made with it.</summary>
internal sealed class Foothold(Target<Vec<double>> target, int dimension)
{
    public double[] X { get; } = Padded.Zeros(dimension);

    public double[] Gradient { get; } = Padded.Zeros(dimension);

    /// <summary>Minus infinity where the density or the gradient is not finite.</summary>
    public double LogDensity { get; private set; }

    public int Evaluations { get; private set; }

    /// <summary>Goes to <paramref name="from"/> + length direction.</summary>
    public bool TryMove(double[] from, double length, double[] direction)
    {
        from.CopyTo(X, 0);
        Padded.AddScaled(length, direction, X);
        return TryEvaluate();
    }

    public bool TryEvaluate()
    {
        Evaluations++;
        try
        {
            LogDensity = IsFinite(X) ? target.LogDensity(X.AsSpan(0, dimension), Gradient.AsSpan(0, dimension)) : double.NaN;
        }
        catch (Exception error) when (error is ArgumentException or ArithmeticException)
        {
            // A climb tries points far beyond any that a chain would, where a user's density may refuse a parameter.
            LogDensity = double.NaN;
        }

        LogDensity = double.IsFinite(LogDensity) && IsFinite(Gradient) ? LogDensity : double.NegativeInfinity;
        return double.IsFinite(LogDensity);
    }

    private static bool IsFinite(double[] values) => double.IsFinite(Padded.LargestSize(values));
}
