namespace Mcmc;

/// <summary>Checks that the log densities share.</summary>
internal static class Arguments
{
    /// <summary>A gradient's destination is empty, or has the length of its argument.</summary>
    public static void RequireGradient(ReadOnlySpan<double> gradient, int length, string name)
    {
        if (!gradient.IsEmpty)
        {
            Require.Length(gradient.Length, length, name);
        }
    }

    /// <summary>Inputs are read again after gradients are written, so they must not share memory.</summary>
    public static void RequireApart(ReadOnlySpan<double> gradient, string name, ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        if (gradient.Overlaps(first) || gradient.Overlaps(second))
        {
            throw new ArgumentException($"{name} must not overlap an input.", name);
        }
    }

    /// <summary>
    /// The meaning of a sum that is not finite although no parameter is refused. A NaN that no input brought in comes
    /// from infinities that met, which happens only at the limits of the support or of a parameter.
    /// </summary>
    public static double Settle(double sum, bool inputIsNaN) =>
        inputIsNaN ? double.NaN : double.IsNaN(sum) ? double.NegativeInfinity : sum;

    public static bool HasNaN(Operand values) =>
        values.IsSpan ? values.Span.Contains(double.NaN) : double.IsNaN(values.Value);
}
