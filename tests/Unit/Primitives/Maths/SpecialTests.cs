using FsCheck.Xunit;
using MathNet.Numerics;

namespace Mcmc.Tests.Primitives;

public class SpecialTests
{
    private const double Tolerance = 2e-15;
    private const double Infinity = double.PositiveInfinity, NaN = double.NaN;

    // Each function's limits are its values at minus infinity, -1, zero and infinity.
    private static readonly Dictionary<string, Subject> Subjects = new()
    {
        ["Exp"] = new(Math.Exp, Special.Exp, LaneMap.Apply<LaneFunctions.Exp>, [0, 1 / Math.E, 1, Infinity]),
        ["Log"] = new(Math.Log, Special.Log, LaneMap.Apply<LaneFunctions.Log>, [NaN, NaN, -Infinity, Infinity]),
        ["Log1p"] = new(Special.Log1p, Special.Log1p, LaneMap.Apply<LaneFunctions.Log1p>, [NaN, -Infinity, 0, Infinity]),
        ["Expm1"] = new(Special.Expm1, Special.Expm1, LaneMap.Apply<LaneFunctions.Expm1>, [-1, 1 / Math.E - 1, 0, Infinity]),
        ["Log1pExp"] = new(Special.Log1pExp, Special.Log1pExp, LaneMap.Apply<LaneFunctions.Log1pExp>, [0, Math.Log(1 + 1 / Math.E), Math.Log(2), Infinity]),
        ["Sigmoid"] = new(Special.Sigmoid, Special.Sigmoid, LaneMap.Apply<LaneFunctions.Sigmoid>, [0, 1 / (1 + Math.E), 0.5, 1]),
        ["LogGamma"] = new(Special.LogGamma, Special.LogGamma, LaneMap.Apply<LaneFunctions.LogGamma>, [NaN, NaN, Infinity, Infinity]),
        ["Digamma"] = new(Special.Digamma, Special.Digamma, LaneMap.Apply<LaneFunctions.Digamma>, [NaN, NaN, -Infinity, Infinity], Floor: 1),
        ["NormalLogCdf"] = new(Special.NormalLogCdf, Special.NormalLogCdf, LaneMap.Apply<LaneFunctions.NormalLogCdf>, [-Infinity, -1.8410216450092636, -Math.Log(2), 0]),
    };

    private delegate void OnSpan(ReadOnlySpan<double> x, Span<double> destination);

    private delegate void AtWidth(ReadOnlySpan<double> x, Span<double> destination, LaneWidth width);

    public static TheoryData<string> Names => [.. Subjects.Keys];

    [Theory, MemberData(nameof(Names))]
    public void Values_and_limits_match_mpmath_at_every_width(string name)
    {
        Subject subject = Subjects[name];
        (double X, double Value)[] cases = [.. SpecialValues.Of[name], .. new[] { -Infinity, -1, 0, Infinity }.Zip(subject.Limits), (NaN, NaN)];

        // Repeated, so that every case meets a whole vector and several neighbours.
        cases = [.. cases, .. cases, .. cases];
        double[] x = [.. cases.Select(c => c.X)], expected = [.. cases.Select(c => c.Value)];
        subject.AssertEveryForm(x, expected, Tolerance);
    }

    [Theory, MemberData(nameof(Names))]
    public void Spans_match_single_values_at_every_length_and_write_nothing_beyond(string name)
    {
        Subject subject = Subjects[name];
        double[] x = Numeric.Uniform(Numeric.LongestLength, -2, 14, new Rng(1));
        foreach (LaneWidth width in Numeric.Widths)
        {
            for (int length = 0; length <= x.Length; length++)
            {
                double[] result = [.. Enumerable.Repeat(42.0, length + 9)];
                subject.AtWidth(Numeric.Shifted(x.AsSpan(0, length), length % 8), result.AsSpan(1, length), width);
                double[] expected = [42, .. x[..length].Select(subject.Scalar), .. Enumerable.Repeat(42.0, 8)];
                subject.AssertClose(expected, result, Tolerance, width);
            }
        }
    }

    [Property(MaxTest = 200, Replay = "1,3")]
    public void Every_width_matches_single_values_on_arbitrary_floats(double[] values, long[] bits)
    {
        // FsCheck's integers are small, so a multiplier spreads them over every exponent.
        double[] x = [.. values, .. bits.Select(b => BitConverter.Int64BitsToDouble(unchecked(b * 0x2545F4914F6CDD1D)))];
        foreach (Subject subject in Subjects.Values)
        {
            subject.AssertEveryForm(x, [.. x.Select(subject.Scalar)], Tolerance);
        }
    }

    [Fact]
    public void A_sweep_agrees_with_MathNet()
    {
        foreach (double x in Numeric.Uniform(500, 0, 25, new Rng(2)))
        {
            Numeric.AssertClose(SpecialFunctions.GammaLn(x), Special.LogGamma(x), 1e-13);
            Numeric.AssertClose(SpecialFunctions.DiGamma(x), Special.Digamma(x), 1e-12);
            Numeric.AssertClose(Math.Log(SpecialFunctions.Erfc((x - 5) / Math.Sqrt(2)) / 2), Special.NormalLogCdf(5 - x), 1e-9);
        }
    }

    [Theory]
    [InlineData(-40), InlineData(-1), InlineData(0), InlineData(2.5)]
    public void The_normal_log_cdf_gives_its_derivative(double x)
    {
        Lanes.NormalLogCdf<Lanes64>(x, out Lanes64 derivative);
        Numeric.AssertDerivative(Special.NormalLogCdf, x, derivative.Value);
    }

    [Fact]
    public void A_destination_may_be_the_input_but_not_overlap_it_or_differ_in_length()
    {
        double[] x = [1, 1, 1, 1, 1];
        Special.Log(x, x);
        Assert.Equal(new double[5], x);
        Assert.Throws<ArgumentException>("destination", () => Special.Log(x.AsSpan(0, 4), x.AsSpan(1, 4)));
        Assert.Throws<ArgumentException>("destination", () => Special.Log(x, new double[4]));
    }

    private sealed record Subject(Func<double, double> Scalar, OnSpan OnSpan, AtWidth AtWidth, double[] Limits, double Floor = 1e-308)
    {
        public void AssertEveryForm(double[] x, double[] expected, double tolerance)
        {
            AssertClose(expected, [.. x.Select(Scalar)], tolerance, "single values");
            double[] result = new double[x.Length];
            OnSpan(x, result);
            AssertClose(expected, result, tolerance, "public span");
            foreach (LaneWidth width in Numeric.Widths)
            {
                AtWidth(x, result, width);
                AssertClose(expected, result, tolerance, width);
            }
        }

        public void AssertClose(double[] expected, double[] actual, double tolerance, object form)
        {
            for (int i = 0; i < expected.Length; i++)
            {
                Numeric.AssertClose(expected[i], actual[i], tolerance, Floor, (Scalar.Method, form, i));
            }
        }
    }
}
