namespace Mcmc.Tests.Primitives;

/// <summary>What the tests of SIMD code share.</summary>
internal static class Numeric
{
    /// <summary>Enough for two of the widest vectors and every remainder after them.</summary>
    public const int LongestLength = 25;

    public static readonly LaneWidth[] Widths = [LaneWidth.Scalar, LaneWidth.Bits128, LaneWidth.Bits256, LaneWidth.Bits512];

    public delegate double Function(double[] point);

    /// <summary>The error is relative, or relative to <paramref name="floor"/> if that is larger. Infinities and NaN must match.</summary>
    public static void AssertClose(double expected, double actual, double tolerance, double floor = 1, object? context = null)
    {
        if (!(expected.Equals(actual) || (double.IsFinite(expected) && Math.Abs(actual - expected) <= tolerance * Math.Max(Math.Abs(expected), floor))))
        {
            Assert.Fail(FormattableString.Invariant($"Expected {expected}, but got {actual}. {context}"));
        }
    }

    /// <summary>Compares with central differences, whose own error at this step is about 1e-9.</summary>
    public static void AssertDerivative(Func<double, double> function, double at, double derivative, object? context = null)
    {
        const double Step = 1e-6;
        AssertClose((function(at + Step) - function(at - Step)) / (2 * Step), derivative, 1e-6, context: context);
    }

    public static void AssertGradient(Function function, double[] point, double[] gradient)
    {
        for (int i = 0; i < point.Length; i++)
        {
            AssertDerivative(value => function(Vec.Of<double>(point).With(i, value).ToArray()), point[i], gradient[i], i);
        }
    }

    public static double[] Uniform(int count, double lower, double upper, Rng rng) =>
        Vec.Init(count, _ => lower + (upper - lower) * rng.Uniform()).ToArray();

    /// <summary>A copy that starts <paramref name="offset"/> doubles into an array, with NaN on both sides to spoil any stray read.</summary>
    public static Span<double> Shifted(ReadOnlySpan<double> values, int offset)
    {
        double[] padded = new double[offset + values.Length + 8];
        Array.Fill(padded, double.NaN);
        values.CopyTo(padded.AsSpan(offset));
        return padded.AsSpan(offset, values.Length);
    }
}
