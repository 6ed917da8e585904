using FsCheck.Fluent;
using Mcmc.Testing;

namespace Mcmc.Tests;

public class OperatorLaws
{
    /// <summary>Reversible kernels on the states 0 to 3.</summary>
    internal static readonly Transition<int>[] Leaves =
    [
        Kernel.Enumerate(0, 1, 2, 3),
        Kernel.Metropolis<int>((i, rng) => i + (rng.Bernoulli(0.5) ? 1 : -1)),
        Kernel.MetropolisHastings<int>((i, rng) => (i + (rng.Bernoulli(0.7) ? 1 : 3)) % 4, (from, to) => Math.Log(to == (from + 1) % 4 ? 0.7 : 0.3)),
        Kernel.Barker<int>((i, rng) => i ^ rng.Integer(1, 3)),
        Kernel.Independence(rng => rng.Categorical([1, 2, 3, 4]), (int i) => Math.Log(i + 1)),
    ];

    [Fact]
    [Covers("Kernel.Cycle", "Kernel.MixByState", "Kernel.Identity", "Transition.Named", "Transition.Palindrome", "Transition.Reversed")]
    public void Random_compositions_are_exactly_stationary_and_balanced_whenever_they_say_so()
    {
        HashSet<bool> claims = [];
        Hold.ForAll(Generators.Compositions([.. Leaves, Kernel.Identity<int>()]).Zip(Generators.Finite(4)), 80, each =>
        {
            (Transition<int> kernel, Reference<int> reference) = each;
            ExactLaws<int> exact = Laws.Exact(kernel, reference.Target, reference.States);
            claims.Add(kernel.IsReversible);
            return exact.Stationarity.ToProperty().And((kernel.IsReversible ? exact.DetailedBalance : exact.Reversal).ToProperty());
        });
        Assert.Equal(2, claims.Count);
    }

    [Fact]
    [Covers("Transition.Then", "Kernel.Mix", "Transition.Repeat")]
    public void Then_is_the_matrix_product_and_Mix_the_weighted_sum() =>
        Hold.ForAll(Generators.Compositions(Leaves).Zip(Arb.From(Gen.Elements(Leaves))).Zip(Generators.Finite(4)), 15, each =>
        {
            ((Transition<int> a, Transition<int> b), Reference<int> reference) = each;
            Mat Of(Transition<int> kernel) => Laws.Exact(kernel, reference.Target, reference.States).Chain.Matrix;
            static Mat Product(Mat p, Mat q) => Mat.Init(4, 4, (i, j) => Enumerable.Range(0, 4).Sum(k => p[i, k] * q[k, j]));
            (Mat first, Mat second) = (Of(a), Of(b));
            AssertSame(Product(first, second), Of(a.Then(b)));
            AssertSame(Product(second, second), Of(b.Repeat(2)));
            AssertSame(Mat.Init(4, 4, (i, j) => 0.3 * first[i, j] + 0.7 * second[i, j]), Of(Kernel.Mix((3, a), (7, b))));
            return true.ToProperty();
        });

    [Fact]
    [Covers("Transition.Within", "Transition.EachSite")]
    public void Compositions_of_lifted_kernels_are_exact()
    {
        Transition<int> flip = Kernel.Metropolis<int>((i, _) => 1 - i);
        Hold.ForAll(Generators.Finite(2, 2), 3, potts =>
        {
            Transition<Vec<int>>[] parts =
            [
                flip.Within(Lens.Element<int>(0)),
                flip.Within(Lens.Element<int>(1), (x, value) => potts.Target.LogDensity(x.With(1, value)) + x[0]),
                flip.EachSite(),
                Kernel.Enumerate(0, 1).EachSite((x, i, value) => potts.Target.LogDensity(x.With(i, value)) - x[1 - i]),
            ];
            Hold.ForAll(Generators.Compositions(parts), 6, kernel => Laws.Check(kernel.Then(flip.EachSite(Scan.Random)), potts).ToProperty());
            return Laws.Check(flip.EachSite(Scan.Random), potts).ToProperty();
        });
    }

    [Fact]
    public void Random_compositions_of_continuous_kernels_keep_their_claims() => Hold.ForAll(
        Generators.Compositions(Kernel.Slice(1).Within(Lens.Element<double>(0)), Kernel.RandomWalk(1).EachSite(), Kernel.VectorRandomWalk(0.7)).Zip(Generators.Vectors(2)),
        5,
        each => Laws.Check(each.Item1, each.Item2, new() { Effort = 0.02, Level = MonteCarlo.FalseAlarmRate / 5 }).ToProperty());

    [Fact]
    [Covers("Transition.Through")]
    public void Kernels_through_bijections_are_balanced()
    {
        Hold.OnGenerated(Kernel.RandomWalk(1).Through(Bijection.Log), Generators.Scalars(TargetShape.Skewed), count: 3);
        Hold.OnGenerated(Kernel.Slice(1).Through(Bijection.Interval(0, 1)), Generators.Scalars(TargetShape.Bounded), count: 3);
        Hold.OnGenerated(Kernel.VectorRandomWalk(1).Through(Bijection.Logit.Elementwise()), Generators.Vectors(TargetShape.Bounded), count: 3);
    }

    [Fact]
    [Covers("Kernel.Within")]
    public void A_kernel_under_a_conditional_with_a_gradient_is_balanced()
    {
        Transition<Vec<double>> langevin = Kernel.Of<Vec<double>>("Langevin", Langevin, isReversible: true);
        Hold.ForAll(Generators.Vectors(2, TargetShape.Gaussian, TargetShape.Funnel), 3, reference => Laws.Check(
            langevin.Within(Lens.Slice<double>(1, 1), (state, x, gradient) =>
            {
                Span<double> whole = stackalloc double[2];
                double logDensity = reference.Target.LogDensity([state[0], x[0]], whole);
                gradient[0] = whole[1];
                return logDensity;
            }),
            reference,
            Hold.Quick).ToProperty());
    }

    internal static void AssertSame(Mat expected, Mat actual) => Assert.Equal(expected.Span.ToArray(), actual.Span.ToArray(), (a, b) => Math.Abs(a - b) < 1e-13);

    /// <summary>A Langevin step on the first element.</summary>
    internal static Vec<double> Langevin(Vec<double> x, Target<Vec<double>> target, Rng rng)
    {
        double[] here = new double[x.Length], there = new double[x.Length];
        double before = target.LogDensity(x, here), noise = rng.Normal();
        Vec<double> y = x.With(0, x[0] + here[0] / 8 + noise / 2);
        double after = target.LogDensity(y, there), back = 2 * (x[0] - y[0] - there[0] / 8);
        return double.IsFinite(after) && rng.BernoulliLog(after - before + (noise * noise - back * back) / 2) ? y : x;
    }
}
