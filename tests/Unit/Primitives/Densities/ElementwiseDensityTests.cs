using FsCheck.Xunit;

namespace Mcmc.Tests.Primitives;

public class ElementwiseDensityTests
{
    private const int AllSpans = 0b1111;

    public static TheoryData<string> Names => [.. Families.All.Keys];

    [Fact]
    public void Ordinary_and_extreme_values_match_mpmath_alone_and_in_spans()
    {
        foreach ((string name, double[] point, double expected) in DensityValues.All)
        {
            Family family = Families.All[name];
            double[][] columns = [.. point.Select(value => Enumerable.Repeat(value, 32).ToArray())];
            Numeric.AssertClose(expected, family.Value(Family.Point(point)), 1e-12, 0, (name, point[0]));
            foreach (int spans in new[] { 0b1, 0b11, AllSpans })
            {
                Numeric.AssertClose(32 * expected, family.Value(Family.Mixed(columns, spans, 32)), 1e-12, 0, (name, point[0], spans));
            }
        }
    }

    [Theory, MemberData(nameof(Names))]
    public void Single_values_match_MathNet_and_their_gradients_match_differences(string name)
    {
        Family family = Families.All[name];
        var rng = new Rng(1);
        for (int trial = 0; trial < 20; trial++)
        {
            double[] point = [.. family.Draw(1, rng).Select(column => column[0])];
            double[][] gradients = family.Room(0, 1);
            Numeric.AssertClose(family.MathNet(point), family.Value(Family.Point(point)), 1e-11);
            Numeric.AssertClose(family.MathNet(point), family.Gradient(Family.Point(point), Family.Into(gradients)), 1e-11);
            foreach (int k in Enumerable.Range(0, point.Length).Where(k => !family.Arguments[k].Whole))
            {
                Numeric.AssertDerivative(
                    value => family.Value(Family.Point(Vec.Of<double>(point).With(k, value).ToArray())), point[k], gradients[k][0], family.Arguments[k]);
            }
        }
    }

    [Theory, MemberData(nameof(Names))]
    public void Every_mix_of_numbers_and_spans_matches_single_values_at_every_length(string name)
    {
        Family family = Families.All[name];
        double[][] columns = family.Draw(Numeric.LongestLength, new Rng(2));
        for (int spans = 1; spans < 1 << columns.Length; spans++)
        {
            AssertEveryLength(family, columns, spans, family.Gradient);
            AssertEveryLength(family, columns, spans, (inputs, gradients) =>
            {
                family.Gradient(inputs, gradients);
                return family.Value(inputs);
            });
        }
    }

    [Theory, MemberData(nameof(Names))]
    public void Every_width_matches_single_values_at_every_length(string name)
    {
        Family family = Families.All[name];
        double[][] columns = family.Draw(Numeric.LongestLength, new Rng(3));

        // Each case is compiled for each width, which is slow, so one family stands for the loops with hoisted terms.
        int[] mixes = name == "StudentT" ? [0b1, 0b101, AllSpans] : [AllSpans];
        foreach (LaneWidth width in Numeric.Widths)
        {
            foreach (int spans in mixes)
            {
                AssertEveryLength(family, columns, spans, (inputs, gradients) => family.GradientAt(width, inputs, gradients));
            }
        }
    }

    [Theory, MemberData(nameof(Names))]
    public void Alignment_changes_no_bit(string name)
    {
        const int Length = 203;
        Family family = Families.All[name];
        double[][] columns = family.Draw(Length, new Rng(4));
        foreach (int spans in new[] { 0b1, AllSpans })
        {
            double[][] results = [.. Enumerable.Range(0, 8).Select(offset =>
            {
                Inputs inputs = Family.Mixed(columns, spans, Length, offset);
                double[][] room = family.Room(spans, Length);
                return (double[])[family.Value(inputs), family.Gradient(inputs, Family.Into(room)), .. room.SelectMany(g => g)];
            })];
            Assert.All(results, result => Assert.Equal(results[0], result));
        }
    }

    [Property(MaxTest = 60, Replay = "1,3")]
    public void An_arbitrary_float_does_the_same_in_a_span_as_alone(double value, byte position)
    {
        foreach ((string name, Family family) in Families.All)
        {
            for (int k = 0; k < family.Arguments.Length; k++)
            {
                double[][] columns = family.Draw(9, new Rng(position));
                columns[k][position % 9] = value;
                (double expected, string? refused) = Outcome(() => Enumerable.Range(0, 9).Sum(i => family.Value(Family.Point([.. columns.Select(c => c[i])]))));
                (double actual, string? alsoRefused) = Outcome(() => family.Value(Family.Mixed(columns, AllSpans, 9)));
                Assert.Equal(refused, alsoRefused);
                Numeric.AssertClose(expected, actual, 1e-11, context: (name, k));
                Assert.Equal(k == 0 && double.IsNaN(value), double.IsNaN(actual));
            }
        }
    }

    [Theory, MemberData(nameof(Names))]
    public void Nothing_is_allocated(string name)
    {
        Family family = Families.All[name];
        double[][] columns = family.Draw(21, new Rng(5)), room = family.Room(AllSpans, 21);
        Inputs many = Family.Mixed(columns, AllSpans, 21), one = Family.Mixed(columns, 0, 1);
        Gradients gradients = Family.Into(room);
        long allocated = 0;
        for (int pass = 0; pass < 2; pass++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            _ = family.Value(one) + family.Value(many) + family.Gradient(many, gradients);
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, allocated);
    }

    private static (double Value, string? Refused) Outcome(Func<double> evaluate)
    {
        try
        {
            return (evaluate(), null);
        }
        catch (ArgumentOutOfRangeException refusal)
        {
            return (0, refusal.ParamName);
        }
    }

    /// <summary>The expected sum and gradients grow by one single value at a time.</summary>
    private static void AssertEveryLength(Family family, double[][] columns, int spans, Family.GradientOf evaluate)
    {
        double sum = 0;
        double[][] expected = [.. family.Room(spans, columns[0].Length).Select(room => new double[room.Length])];
        for (int length = 0; length < columns[0].Length; length++)
        {
            double[][] actual = family.Room(spans, length), single = family.Room(0, 1);
            Numeric.AssertClose(sum, evaluate(Family.Mixed(columns, spans, length), Family.Into(actual)), 1e-12, context: (spans, length));
            foreach ((double want, double got) in expected.Zip(actual).SelectMany(pair => pair.First.Zip(pair.Second)))
            {
                Numeric.AssertClose(want, got, 1e-12, context: (spans, length));
            }

            int[] next = [.. columns.Select((_, k) => (spans >> k & 1) * length)];
            sum += family.Gradient(Family.Point([.. columns.Select((column, k) => column[next[k]])]), Family.Into(single));
            foreach (int k in Enumerable.Range(0, columns.Length).Where(k => single[k].Length > 0))
            {
                expected[k][next[k]] += single[k][0];
            }
        }
    }
}
