namespace Mcmc.Tests.Primitives;

/// <summary>Where a test takes the values of an argument from. Whole numbers have no derivative.</summary>
internal readonly record struct ArgumentRange(string Name, double Lower, double Upper, bool Whole = false)
{
    public double[] Draw(int count, Rng rng)
    {
        double[] values = Numeric.Uniform(count, Lower, Upper, rng);
        return Whole ? [.. values.Select(Math.Floor)] : values;
    }
}

/// <summary>An elementwise density as the tests see it: its public forms, its loop at a forced width, and MathNet's value.</summary>
internal abstract record Family(ArgumentRange[] Arguments, Family.ValueOf Value, Family.GradientOf Gradient, Numeric.Function MathNet)
{
    public delegate double ValueOf(Inputs inputs);

    public delegate double GradientOf(Inputs inputs, Gradients gradients);

    public static Inputs Point(double[] p) => new(p[0], p[1], p.ElementAtOrDefault(2), p.ElementAtOrDefault(3));

    /// <summary>The arguments whose bit is set in <paramref name="spans"/> are spans. The others are their first element.</summary>
    public static Inputs Mixed(double[][] columns, int spans, int length, int offset = 0)
    {
        return new(Argument(0), Argument(1), Argument(2), Argument(3));

        Operand Argument(int k) =>
            k >= columns.Length ? default : (spans >> k & 1) == 0 ? new Operand(columns[k][0]) : new Operand(Numeric.Shifted(columns[k].AsSpan(0, length), offset));
    }

    public static Gradients Into(double[][] spans) => new(spans[0], spans[1], spans.ElementAtOrDefault(2), spans.ElementAtOrDefault(3));

    public double[][] Draw(int count, Rng rng) => [.. Arguments.Select(argument => argument.Draw(count, rng))];

    /// <summary>Room for the gradients of <see cref="Mixed"/>, filled with NaN so that one left unwritten shows.</summary>
    public double[][] Room(int spans, int length) =>
        [.. Arguments.Select((argument, k) => Enumerable.Repeat(double.NaN, argument.Whole ? 0 : (spans >> k & 1) == 0 ? 1 : length).ToArray())];

    public abstract double GradientAt(LaneWidth width, Inputs inputs, Gradients gradients);
}

internal sealed record Family<TDensity>(ArgumentRange[] Arguments, Family.ValueOf Value, Family.GradientOf Gradient, Numeric.Function MathNet)
    : Family(Arguments, Value, Gradient, MathNet)
    where TDensity : struct, IDensity
{
    public override double GradientAt(LaneWidth width, Inputs inputs, Gradients gradients) =>
        DensityLoop.Gradient(default(TDensity), inputs, gradients, width);
}
