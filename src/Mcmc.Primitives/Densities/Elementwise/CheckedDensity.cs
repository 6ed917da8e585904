using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// The public rules around <see cref="DensityLoop"/>. An invalid parameter never gives a finite sum, so values are
/// inspected only after a sum that is not finite, and valid input pays nothing for the check.
/// </summary>
internal static class CheckedDensity
{
    /// <summary>Inlined, so that a call with single numbers becomes a call that passes them in registers.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Value<TDensity>(TDensity density, Operand x, Operand a, Operand b = default, Operand c = default)
        where TDensity : struct, IDensity =>
        x.IsSpan | a.IsSpan | b.IsSpan | c.IsSpan ? Many(density, new(x, a, b, c)) : One(density, x.Value, a.Value, b.Value, c.Value);

    public static double Gradient<TDensity>(TDensity density, scoped in Inputs inputs, scoped in Gradients gradients)
        where TDensity : struct, IDensity
    {
        RequireLengths<TDensity>(inputs);
        if (!(Fits(gradients.X, inputs.X, inputs) && Fits(gradients.A, inputs.A, inputs)
            && Fits(gradients.B, inputs.B, inputs) && Fits(gradients.C, inputs.C, inputs)))
        {
            (Parameter a, Parameter b, Parameter c) = TDensity.Parameters;
            RequireFit(gradients.X, inputs.X, inputs, "dx");
            RequireFit(gradients.A, inputs.A, inputs, a.GradientName);
            RequireFit(gradients.B, inputs.B, inputs, b.GradientName);
            RequireFit(gradients.C, inputs.C, inputs, c.GradientName);
        }

        double sum = DensityLoop.Gradient(density, inputs, gradients);
        return double.IsFinite(sum) && inputs.Length > 0 ? sum : Inspect<TDensity>(sum, inputs);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static double One<TDensity>(TDensity density, double x, double a, double b, double c)
        where TDensity : struct, IDensity
    {
        double value = DensityLoop.One(density, x, a, b, c);
        return double.IsFinite(value) ? value : Inspect<TDensity>(value, x, a, b, c);
    }

    [MethodImpl(NoInlining)]
    private static double Many<TDensity>(TDensity density, scoped in Inputs inputs)
        where TDensity : struct, IDensity
    {
        RequireLengths<TDensity>(inputs);
        double sum = DensityLoop.Value(density, inputs);
        return double.IsFinite(sum) && inputs.Length > 0 ? sum : Inspect<TDensity>(sum, inputs);
    }

    private static void RequireLengths<TDensity>(scoped in Inputs inputs)
        where TDensity : struct, IDensity
    {
        int length = inputs.Length;
        Require.Length(inputs.A.IsSpan ? inputs.A.Count : length, length, TDensity.Parameters.A.Name);
        Require.Length(inputs.B.IsSpan ? inputs.B.Count : length, length, TDensity.Parameters.B.Name);
        Require.Length(inputs.C.IsSpan ? inputs.C.Count : length, length, TDensity.Parameters.C.Name);
    }

    private static bool Fits(ReadOnlySpan<double> gradient, scoped in Operand input, scoped in Inputs inputs) =>
        gradient.IsEmpty || (gradient.Length == input.Count && !gradient.Overlaps(inputs.X.Span)
            && !gradient.Overlaps(inputs.A.Span) && !gradient.Overlaps(inputs.B.Span) && !gradient.Overlaps(inputs.C.Span));

    private static void RequireFit(ReadOnlySpan<double> gradient, scoped in Operand input, scoped in Inputs inputs, string name)
    {
        Arguments.RequireGradient(gradient, input.Count, name);
        Arguments.RequireApart(gradient, name, inputs.X.Span, inputs.A.Span);
        Arguments.RequireApart(gradient, name, inputs.B.Span, inputs.C.Span);
    }

    [MethodImpl(NoInlining)]
    private static double Inspect<TDensity>(double value, double x, double a, double b, double c)
        where TDensity : struct, IDensity => Inspect<TDensity>(value, new(x, a, b, c));

    private static double Inspect<TDensity>(double sum, scoped in Inputs inputs)
        where TDensity : struct, IDensity
    {
        (Parameter a, Parameter b, Parameter c) = TDensity.Parameters;
        a.Check(inputs.A);
        b.Check(inputs.B, inputs.A);
        c.Check(inputs.C);

        // A user's density has no known domain, and a NaN from it is a fault that must stay in sight.
        return a.Domain == Domain.Any || inputs.Length == 0 ? sum : Arguments.Settle(sum, Arguments.HasNaN(inputs.X));
    }
}
