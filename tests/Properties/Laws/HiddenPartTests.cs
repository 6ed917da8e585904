using System.Collections.Immutable;
using Mcmc.Testing;

namespace Mcmc.Tests;

public class HiddenPartTests
{
    private static readonly int[][] TwoBits = [[0, 0], [0, 1], [1, 0], [1, 1]];

    [Fact]
    public void Text_is_seen()
    {
        Tagged Draw(Rng rng) => new(rng.Normal(), rng.Bernoulli(0.5) ? "a" : "b");
        AssertSeen(Draw, state => state with { Tag = "a" }, "Tag's");
    }

    [Fact]
    public void One_letter_among_endless_texts_is_seen()
    {
        static string Word(Rng rng) => new([.. Enumerable.Range(0, 9).Select(_ => (char)('a' + rng.Integer(26)))]);
        AssertSeen(Word, word => $"{word[..4]}z{word[5..]}", "letter");
    }

    [Fact]
    public void Late_text_in_a_long_vector_is_seen() =>
        AssertSeen(rng => Vec.Init(40, _ => rng.Bernoulli(0.5) ? "a" : "b"), tags => tags.With(39, "a"), "the sum of every");

    [Theory]
    [InlineData(1)]
    [InlineData(12)]
    public void The_end_of_a_chain_of_records_is_seen(int depth)
    {
        static Link Draw(Rng rng, int left) => new(rng.Normal(), left == 0 ? null : Draw(rng, left - 1));
        static Link Damage(Link link) => link.Next is null ? link with { Value = Math.Abs(link.Value) } : link with { Next = Damage(link.Next) };
        AssertSeen(rng => Draw(rng, depth), Damage, "Value");
    }

    [Fact]
    public void A_tree_of_any_shape_is_seen()
    {
        static Branch Draw(Rng rng) => new(rng.Normal(), rng.Bernoulli(0.35) ? [Draw(rng), Draw(rng)] : []);
        static Branch Shrink(Branch tree) => new(tree.Value / 2, [.. tree.Children.Select(Shrink)]);
        AssertSeen(Draw, tree => tree with { Children = [.. tree.Children.Select(Shrink)] }, "Value");
    }

    [Fact]
    public void What_a_subclass_adds_is_seen() =>
        AssertSeen<Plain>(rng => new Extended(rng.Normal(), rng.Normal()), state => new Extended(state.X, Math.Abs(((Extended)state).Y)), "Extended.Y");

    [Fact]
    public void A_verdict_names_what_it_could_not_see()
    {
        static Closed Draw(Rng rng) => new(rng.Normal(), rng.Normal(), Math.Abs);
        Transition<Closed> redraw = Kernel.Of<Closed>("redraw", (_, _, rng) => Draw(rng));
        Reference<Closed> reference = Reference.Of(Target.Of((Closed _) => 0.0), Draw);
        Assert.All([Laws.Stationarity(redraw, reference, Hold.Quick), Laws.Check(redraw, reference, Hold.Quick)], verdict =>
        {
            Assert.True(verdict.Holds, verdict.ToString());
            Assert.Equal(["Link", "_secret"], verdict.Unseen);
            Assert.Contains("could not see Link and _secret", verdict.ToString(), StringComparison.Ordinal);
        });
    }

    [Fact]
    public void Exact_laws_compare_arrays_by_their_elements()
    {
        AssertExact(bits => bits, bits => bits, "[1, 1]");
        AssertExact(bits => bits.ToList(), list => [.. list], "[1, 1]");
        AssertExact(bits => bits.ToImmutableArray(), list => [.. list], "[1, 1]");
        AssertExact(bits => (7, bits), pair => pair.bits, "(7, [1, 1])");
        AssertExact(bits => new Labelled(bits), state => state.Labels, "Labelled { Labels = [1, 1] }");
        AssertExact(bits => Vec.From([bits]), rows => rows[0], "[[1, 1]]");
        AssertExact(bits => new[,] { { bits[0], bits[1] } }, grid => [grid[0, 0], grid[0, 1]], "[1, 1]");
    }

    [Fact]
    public void An_equality_that_the_user_wrote_is_followed()
    {
        Transition<Unordered> swap = Kernel.Of<Unordered>("swap", (state, _, _) => new([.. state.Items.Reverse()]));
        Assert.Equal(1, Laws.Exact(swap, Target.Of((Unordered _) => 0.0), [new([0, 1])]).Chain[0, 0]);
    }

    /// <summary>The target is flat, so only the state itself can show the damage. A fresh draw must pass.</summary>
    private static void AssertSeen<T>(Func<Rng, T> draw, Func<T, T> damage, string name)
    {
        Reference<T> reference = Reference.Of(Target.Of((T _) => 0.0), draw);
        LawOptions options = new() { Effort = 0.05, Steps = 1 };
        Hold.Fails(Laws.Stationarity(Kernel.Of<T>("wrong", (state, _, _) => damage(state)), reference, options), name);
        Verdict right = Laws.DetailedBalance(Kernel.Of<T>("redraw", (_, _, rng) => draw(rng)), reference, options with { Effort = 0.01 });
        Assert.True(right.Holds && right.Unseen.Length == 0, right.ToString());
    }

    private static void AssertExact<T>(Func<int[], T> make, Func<T, int[]> bitsOf, string printed)
    {
        T Flip(T state, Rng rng) => rng.Bernoulli(0.5) ? make([1 - bitsOf(state)[0], bitsOf(state)[1]]) : make([bitsOf(state)[0], 1 - bitsOf(state)[1]]);
        Target<T> target = Target.Of((T state) => (double)bitsOf(state).Sum());
        T[] states = [.. TwoBits.Select(make)];
        Laws.Exact(Kernel.Metropolis<T>(Flip).Then(Kernel.Enumerate(states)), target, states).Stationarity.ThrowIfFailed();
        Hold.Fails(Laws.Exact(Kernel.Of<T>("wrong", (_, _, _) => make([1, 1])), target, states).Stationarity, printed);
    }

    private sealed record Tagged(double X, string Tag);

    private sealed record Link(double Value, Link? Next);

    private sealed record Branch(double Value, Branch[] Children);

    private record Plain(double X);

    private sealed record Extended(double X, double Y) : Plain(X);

    private sealed record Labelled(int[] Labels);

    private sealed record Unordered(int[] Items)
    {
        public bool Equals(Unordered? other) => other is not null && Items.Order().SequenceEqual(other.Items.Order());

        public override int GetHashCode() => Items.Sum();
    }

    private sealed class Closed(double x, double secret, Func<double, double> link)
    {
        private readonly double _secret = secret;

        public double X { get; } = x;

        public Func<double, double> Link { get; } = link;

        public double Reveal() => _secret;
    }
}
