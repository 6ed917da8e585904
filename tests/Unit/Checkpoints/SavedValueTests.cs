using System.Collections.Immutable;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace Mcmc.Tests;

public sealed class SavedValueTests : CheckpointFolder
{
    private enum Colour : byte
    {
        Red,
        Green,
    }

    [Fact]
    public void Doubles_keep_every_bit()
    {
        long[] bits = [0, long.MinValue, 1, 0x7FF0_0000_0000_0000, 0x7FF8_0000_DEAD_BEEF, -1, 0x3FB9_9999_9999_999A];
        Assert.Equal(bits, bits.Select(each => BitConverter.DoubleToInt64Bits(RoundTrip(BitConverter.Int64BitsToDouble(each)))));
        Assert.Equal(bits, RoundTrip(Vec.From(bits.Select(BitConverter.Int64BitsToDouble))).Select(BitConverter.DoubleToInt64Bits));
    }

    [Fact]
    public void Records_tuples_and_collections_need_no_code()
    {
        AssertKept(new Mixed("a\uD800é", Colour.Green, null, 3, [[1, 2], []], Mat.Init(2, 3, (i, j) => i - j), (1.5m, 'x', ulong.MaxValue), default));
        AssertKept(new { Beta = 1.5, Labels = Vec.Of(true, false) });
        AssertKept(Tuple.Create(TimeSpan.FromDays(1), new System.Numerics.Complex(1, 2), System.Numerics.BigInteger.Pow(10, 40)));
        AssertKept(new[,] { { "a", null }, { "c", "d" } });
        AssertKept<List<int[]?>>([[1], null, []]);
        AssertKept<IReadOnlyList<Pair>>([new(1, 2)]);
        Assert.Equal([1, 2], RoundTrip(ImmutableArray.Create(1, 2)).ToArray());
    }

    [Fact]
    public void Values_of_dotnet_are_saved_without_their_private_fields()
    {
        var noon = new DateTime(2020, 2, 29, 12, 0, 0, DateTimeKind.Utc);
        (DateOnly day, TimeOnly time) = (DateOnly.FromDateTime(noon), TimeOnly.FromDateTime(noon));
        DateTimeOffset abroad = new DateTimeOffset(noon).ToOffset(TimeSpan.FromHours(2));
        var values = ((Half)1.5, -System.Numerics.BigInteger.Pow(10, 40), Guid.NewGuid(), day, time, noon, abroad);
        AssertKept(values);
        Assert.Equal((DateTimeKind.Utc, 2), (RoundTrip(values).Item6.Kind, RoundTrip(values).Item7.Offset.Hours));
        Assert.DoesNotContain('_', new Codecs().For(values.GetType()).Shape);
    }

    [Fact]
    public void A_case_is_found_from_the_declared_type()
    {
        AssertKept<Shape<int>>(new Branch<int>(new Leaf<int>(1), new Branch<int>(new Bare(), null)));
        AssertKept<Base>(new Derived(1, 2));
        AssertKept(new Base(1));
    }

    [Fact]
    public void FSharp_records_and_unions_need_no_code()
    {
        AssertKept(new FSharpRef<double>(2));
        AssertKept(Vec.Of(FSharpOption<double>.Some(1), FSharpOption<double>.None));
        AssertKept(Vec.Of(FSharpChoice<int, string, Pair>.NewChoice3Of3(new(1, 2)), FSharpChoice<int, string, Pair>.NewChoice1Of3(4)));
        AssertKept(FSharpResult<double, string>.NewError("no"));
        Assert.True(RoundTrip(ListModule.OfSeq(Enumerable.Range(0, 50_000))).SequenceEqual(Enumerable.Range(0, 50_000)));
    }

    [Fact]
    public void Loading_runs_no_constructor()
    {
        var value = new Counted(1);
        int made = Counted.Made;
        Assert.Equal(value, RoundTrip(value));
        Assert.Equal(made, Counted.Made);
    }

    [Fact]
    public void Other_states_take_a_serializer()
    {
        Transition<Tagged> kernel = Kernel.Of<Tagged>("count", (s, _, rng) => new(rng.Normal(), s.Tags.Add(rng.Integer(50))));
        Trace<Tagged, double> Run(RunOptions options) => Sampler.Run(Target.Of((Tagged _) => 0), kernel, new Tagged(0, []), s => s.X + s.Tags.Count, options);
        AssertRefused("'Tagged.Tags' is of the type 'ImmutableHashSet'", () => Run(Saved(5)));

        Serializer tags = Serializer.Of<ImmutableHashSet<int>>(
            (set, writer) => writer.Write([(byte)set.Count, .. set.Select(tag => (byte)tag)]), reader => [.. reader.ReadBytes(reader.ReadByte())]);
        Run(Saved(5) with { Serializers = [tags] });
        Resuming.AssertSameColumns(Run(Fixtures.Draws(30, 50)), Run(Saved(30) with { Serializers = [tags] }));
        AssertRefused("unread", () => Run(Saved(40) with { Serializers = [Serializer.Of<ImmutableHashSet<int>>((_, _) => { }, _ => [])] }));
    }

    [Theory]
    [InlineData(typeof(object))]
    [InlineData(typeof(IComparable))]
    [InlineData(typeof(Func<int>))]
    [InlineData(typeof(nint))]
    [InlineData(typeof(Type))]
    [InlineData(typeof((int, Dictionary<string, int>)))]
    public void Types_that_a_file_would_have_to_name_or_that_have_identity_are_refused(Type type) => Assert.False(new Codecs().CanSave(type));

    private static T RoundTrip<T>(T value)
    {
        byte[] saved = SnapshotWriter.Save(new(), snapshot => snapshot.Exchange("value", value));
        return SnapshotReader.Open(new(), saved).Exchange("value", default(T)!);
    }

    private static void AssertKept<T>(T value) => Assert.Equal(value, RoundTrip(value));

    private sealed record Mixed(
        string Name, Colour Colour, double? Absent, int? Present, Vec<Vec<double>> Ragged, Mat Matrix, (decimal, char, ulong) Tuple, Vec<int> Empty);

    private abstract record Shape<T>;

    private sealed record Leaf<T>(T Value) : Shape<T>;

    private sealed record Branch<T>(Shape<T> Left, Shape<T>? Right) : Shape<T>;

    private sealed record Bare : Shape<int>;

    private record Base(int A);

    private sealed record Derived(int A, int B) : Base(A);

    private sealed record Tagged(double X, ImmutableHashSet<int> Tags);

    private sealed record Counted(int X)
    {
        public static int Made { get; private set; }

        public int Serial { get; } = ++Made;
    }
}
