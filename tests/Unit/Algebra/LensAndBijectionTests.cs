using FsCheck;
using FsCheck.Xunit;

namespace Mcmc.Tests;

public class LensAndBijectionTests
{
    private static readonly Lens<Holder, Vec<int>> Items = Lens.Of((Holder s) => s.Items, (s, v) => s with { Items = v });

    [Property(Replay = "(1,3)")]
    public void Built_in_lenses_are_lawful(NonEmptyArray<int> items, NonNegativeInt at, int first, int second)
    {
        var state = new Holder(Vec.From([.. items.Get, 7]));
        int index = at.Get % items.Get.Length;
        AssertLawful(Items.Then(Lens.Element<int>(index)), state, first, second);
        AssertLawful(Items.Then(Lens.Slice<int>(index, 2)), state, [first, second], [second, 0]);
        AssertLawful(Lens.Element<int>(index).Zip(Lens.Element<int>(index + 1)), state.Items, (first, second), (0, first));
    }

    [Fact]
    public void Lenses_take_their_names_from_the_getter()
    {
        Assert.Equal("Items[2]", Items.Then(Lens.Element<int>(2)).Name);
        Assert.Equal("A, B", Fixtures.A.Zip(Fixtures.B).Name);
        Assert.Equal("mine", Lens.Of((int x) => x, (_, v) => v, "mine").Name);
    }

    [Property(Replay = "(1,3)")]
    public void Bijections_invert_and_have_the_right_Jacobian(int seed)
    {
        double u = new Rng(seed).Uniform(-5, 5);
        Bijection<double, double>[] all =
        [
            Bijection.Log, Bijection.Logit, Bijection.Affine(2, -3), Bijection.Interval(-1, 4), Bijection.Interval(1, double.PositiveInfinity),
            Bijection.Interval(double.NegativeInfinity, 1), Bijection.Logit.Then(Bijection.Affine(1, 0.5)),
        ];
        Assert.All(all, bijection =>
        {
            Assert.Equal(u, bijection.Forward(bijection.Inverse(u)), 1e-9);
            Assert.Equal(Math.Log(Math.Abs(bijection.Inverse(u + 1e-5) - bijection.Inverse(u - 1e-5)) / 2e-5), bijection.LogJacobian(u), 1e-7);
        });
    }

    [Fact]
    public void Vectors_and_matrices_are_values()
    {
        double[] source = [1, 2];
        Vec<double> vector = Vec.Of<double>(source);
        source[0] = 9;
        Assert.True(vector == [1, 2]);
        Assert.True(vector != vector.With(0, 3));
        Assert.Equal(Vec.Of(1.0, 2.0).GetHashCode(), vector.GetHashCode());
        Assert.True(default(Vec<int>) == []);

        Mat matrix = new double[,] { { 1, 2, 3 }, { 4, 5, 6 } };
        Assert.Equal(Mat.Init(2, 3, (i, j) => 3 * i + j + 1), matrix);
        Assert.NotEqual(new Mat(3, 2, matrix.Span), matrix);
        Assert.Equal(6, matrix.ToArray()[1, 2]);
        Assert.Equal("[[1, 2, 3], [4, 5, 6]]", matrix.ToString());
    }

    private static void AssertLawful<TState, TPart>(Lens<TState, TPart> lens, TState state, TPart first, TPart second)
    {
        Assert.Equal(first, lens.Get(lens.Set(state, first)));
        Assert.Equal(state, lens.Set(state, lens.Get(state)));
        Assert.Equal(lens.Set(state, second), lens.Set(lens.Set(state, first), second));
    }

    private sealed record Holder(Vec<int> Items);
}
