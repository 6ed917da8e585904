using static Mcmc.Tests.Fixtures;

namespace Mcmc.Tests;

public class TreeTests
{
    private static readonly Transition<Pair> First = DrawA(0.5), Second = Kernel.Slice().Within(B);

    [Fact]
    public void A_kernel_prints_its_tree() => Assert.Equal(
        """
        Mix(0.7, 0.3)
        ├─ sweep
        │  └─ Cycle
        │     ├─ Gibbs(A)
        │     └─ Within(B)
        │        └─ Slice
        └─ Within(A)
           └─ Through(Log)
              └─ RandomWalk(scale 0.5)
        """,
        Kernel.Mix((7, First.Then(Second).Named("sweep")), (3, Kernel.RandomWalk(0.5).Through(Bijection.Log).Within(A))).ToString());

    [Fact]
    public void Reversal_follows_the_table()
    {
        Transition<Pair> forward = First.Then(Second), backward = Second.Then(First);
        Lens<(Pair, int), Pair> outer = Lens.Of(((Pair, int) s) => s.Item1, (s, v) => (v, s.Item2));
        Assert.NotEqual(forward, backward);
        Assert.Equal(backward, forward.Reversed);
        Assert.Equal(Kernel.Mix((1, backward), (2, First)), Kernel.Mix((1, forward), (2, First)).Reversed);
        Assert.Equal(backward.Within(outer), forward.Within(outer).Reversed);
        Assert.Equal(backward.Repeat(3).Named("x"), forward.Repeat(3).Named("x").Reversed);
        Assert.NotEqual(First.EachSite(), First.EachSite().Reversed);
        Assert.Equal(forward.EachSite(), forward.EachSite().Reversed.Reversed);
        Assert.Equal(backward.EachSite(Scan.Random), forward.EachSite(Scan.Random).Reversed);
    }

    [Fact]
    public void Reversibility_is_derived_from_the_tree()
    {
        Transition<Pair> sweep = First.Then(Second);
        Assert.All(
            [First, Second, Kernel.Mix(First, Second), sweep.Palindrome(), Kernel.Cycle(First, Second, First), First.Repeat(2), First.Then(Kernel.Identity<Pair>())],
            kernel => Assert.True(kernel.IsReversible, kernel.ToString()));
        Assert.All([sweep, Kernel.Mix(sweep, First), sweep.Repeat(2), sweep.Then(sweep), sweep.Named("x")], kernel => Assert.False(kernel.IsReversible, kernel.ToString()));
        Assert.True(First.EachSite(Scan.Random).IsReversible);
        Assert.False(First.EachSite().IsReversible);
        Assert.True(First.EachSite().Palindrome().IsReversible);
    }

    [Fact]
    public void An_unknown_reversal_is_refused_by_name()
    {
        Transition<Pair> mine = Kernel.Of<Pair>("mine", (x, _, _) => x);
        Assert.False(mine.Then(mine).IsReversible);
        Assert.Contains("kernel mine", Assert.Throws<NotSupportedException>(() => First.Then(mine.Repeat(2)).Palindrome()).Message);
        Assert.True(First.Then(Kernel.Of<Pair>("mine", (x, _, _) => x, isReversible: true)).Palindrome().IsReversible);
    }

    [Fact]
    public void Then_is_associative() => Assert.Equal(First.Then(Second).Then(First), First.Then(Second.Then(First)));

    [Theory]
    [InlineData("then")]
    [InlineData("mix")]
    [InlineData("named")]
    [InlineData("within")]
    public void Compositions_ten_thousand_long_work(string shape)
    {
        Transition<double> walk = Kernel.RandomWalk(), kernel = walk;
        for (int i = 1; i < 10_000; i++)
        {
            kernel = shape switch
            {
                "then" => kernel.Then(walk),
                "mix" => Kernel.Mix((1e6, kernel), (1, walk)),
                "named" => walk.Then(kernel).Named("level"),
                _ => kernel.Within(Lens.Identity<double>()),
            };
        }

        var options = new RunOptions { Chains = 1, Warmup = 2, Draws = 10 };
        Trace<double> trace = Sampler.Run(StandardNormal, kernel, 0.0, options);
        Assert.Equal(trace.Chains[0], Sampler.Stream(StandardNormal, kernel, 0.0, options));
        Assert.Contains(trace.Chains[0], x => x != 0);
        Assert.Equal(shape != "named", kernel.IsReversible);
        Assert.True(kernel.Equals(kernel.Reversed.Reversed));
        Assert.Equal(kernel.ToString().Count(c => c == '\n') + 1, trace.Report.ToString().Count(c => c == '\n'));
        Assert.Contains("scale", trace.Tuned[0].ToString());
        Assert.Equal("x", trace.Summary()["x"].Name);
    }

    [Fact]
    public void Bad_arguments_are_refused_by_name()
    {
        static void Refused(string expected, Func<object> make) => Assert.Contains(expected, Assert.ThrowsAny<ArgumentException>(make).Message);
        foreach (double bad in new[] { -1, double.NaN, double.PositiveInfinity })
        {
            Refused("part 1, Within(B)", () => Kernel.Mix((1, First), (bad, Second)));
            Refused("scale", () => Kernel.RandomWalk(bad));
            Refused("scale", () => Kernel.VectorRandomWalk(bad));
            Refused("width", () => Kernel.Slice(bad));
            Refused("degrees", () => Increment.StudentT(bad));
        }

        Refused("all are zero", () => Kernel.Mix((0, First)));
        Refused("Mix needs at least one", () => Kernel.Mix(Array.Empty<Transition<int>>()));
        Refused("Cycle needs at least one", () => Kernel.Cycle<int>());
        Refused("Part 1 of Cycle", () => Kernel.Cycle(First, null!));
        Refused("times", () => First.Repeat(-1));
        Refused("values", () => Kernel.Enumerate<int>());
        Refused("2 twice", () => Kernel.Enumerate(1, 2, 2));
        Refused("scan", () => First.EachSite((Scan)7));
        Refused("Cycle is not known to be", () => Kernel.MixByState((_ => 1, First.Then(Second))));
        Refused("covariance must be positive definite", () => Kernel.VectorRandomWalk(covariance: new double[,] { { 1, 2 }, { 2, 1 } }));
        Refused("lower", () => Bijection.Interval(2, 1));
        Refused("Chains", () => new RunOptions { Chains = 0 });
        Refused("Thin", () => new RunOptions { Thin = 0 });

        Target<Vec<double>> flat = Target.Of((Vec<double> _) => 0);
        Refused("2 x 2, but the state has length 3", () => Sampler.Run(flat, Kernel.VectorRandomWalk(covariance: Mat.Identity(2)), [1, 2, 3]));
        Refused("[3] reaches past", () => Sampler.Run(flat, Kernel.Slice().Within(Lens.Element<double>(3)), [1, 2, 3]));
        Refused("[2..4] reaches past", () => Sampler.Stream(flat, Kernel.VectorRandomWalk().Within(Lens.Slice<double>(2, 2)), [1, 2, 3]));
    }
}
