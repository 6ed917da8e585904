using static Mcmc.Tests.Fixtures;

namespace Mcmc.Tests;

public class OperatorTests
{
    [Fact]
    public void The_cached_density_equals_a_fresh_one_after_every_sub_step()
    {
        var scalar = new CacheProbe<double>();
        var pair = new CacheProbe<Pair>();
        Transition<double> walk = Kernel.Cycle(scalar, Kernel.RandomWalk(), scalar, Kernel.Slice(), scalar);
        Transition<Pair> inner = Kernel.Cycle(
            DrawA(0.8), pair, walk.Within(B), pair,
            Kernel.Mix(DrawB(0.8), walk.Within(A, (s, a) => -(a - 0.8 * s.B) * (a - 0.8 * s.B) / 0.72)), pair,
            walk.Through(Bijection.Affine(1, -2)).Within(A), pair,
            Kernel.MixByState((s => 1 + s.A * s.A, Kernel.Slice(1.0).Within(A)), (_ => 1, DrawB(0.8))), pair);
        Target<Pair> one = Correlated(0.8);
        Target<Vec<Pair>> target = Target.Of((Vec<Pair> x) => x.Sum(one.LogDensity));
        var whole = new CacheProbe<Vec<Pair>>();
        Transition<Vec<Pair>> kernel = Kernel.Cycle(
            inner.Within(Lens.Element<Pair>(0)), whole, inner.EachSite(), whole, inner.EachSite((_, _, v) => one.LogDensity(v), Scan.Random), whole);

        KernelReport[] probes = [.. Sampler.Run(target, kernel, [new(0, 0), new(1, 1)], Draws(200, 50)).Report.Nodes.Where(node => node.Name == "CacheProbe")];

        Assert.All(probes, probe => Assert.InRange(probe.Statistics["error"].Total + probe.Statistics["error"].WarmupTotal, 0, 1e-9));
        Assert.All(probes, probe => Assert.True(probe.Steps > 0));
    }

    [Fact]
    public void The_cached_gradient_equals_a_fresh_one_through_slices_and_bijections()
    {
        Target<Vec<double>> target = Target.Of((x, gradient) =>
        {
            (gradient[0], gradient[1], gradient[2]) = (-x[0] + 0.1 * x[1], 2 / x[1] - 1 + 0.1 * x[0], -x[2]);
            return x[1] > 0 && x[2] > 0 ? -x[0] * x[0] / 2 + 2 * Math.Log(x[1]) - x[1] + 0.1 * x[0] * x[1] - x[2] * x[2] / 2 : double.NegativeInfinity;
        });
        var probe = new GradientProbe();
        Transition<Vec<double>> probed = Kernel.Cycle(probe, Kernel.VectorRandomWalk(0.1), probe);
        Transition<Vec<double>> kernel = Kernel.Cycle(
            probed,
            Kernel.RandomWalk(0.1).Within(Lens.Element<double>(0)),
            probed.Within(Lens.Slice<double>(0, 2)),
            probed.Through(Bijection.Interval(0, 50).Elementwise()).Within(Lens.Slice<double>(1, 2)),
            probed.Through(Bijection.Log.Elementwise()).Within(Lens.Slice<double>(1, 2).Then(Lens.Slice<double>(0, 1))));

        KernelReport[] probes = [.. Sampler.Run(target, kernel, [0, 2, 1], Draws(50, 0)).Report.Nodes.Where(node => node.Name == "GradientProbe")];

        Assert.Equal(8, probes.Length);
        Assert.All(probes, node => Assert.InRange(node.Statistics["error"].Mean, 0, 1e-6));
    }

    [Fact]
    public void Weights_that_depend_on_the_state_are_corrected()
    {
        Transition<int> kernel = Kernel.MixByState(
            (x => x == 0 ? 0.9 : 0.1, Kernel.Metropolis<int>((x, _) => 1 - x)), (x => x == 0 ? 0.1 : 0.9, Kernel.Identity<int>()));
        Chains.AssertMean(0.5, Sampler.Run(Target.Of((int _) => 0), kernel, 0, Draws(20_000)), x => x);
    }

    [Fact]
    public void A_palindrome_that_tunes_apart_is_refused_under_weights_that_depend_on_the_state()
    {
        Transition<Pair> kernel = Kernel.MixByState((_ => 1, Kernel.RandomWalk().Within(A).Then(DrawB(0.5)).Palindrome()));
        Assert.Contains("no longer reversible", Assert.Throws<SamplingException>(() => Sampler.Run(Correlated(0.5), kernel, default(Pair))).Message);
    }

    [Fact]
    public void Through_adds_the_Jacobian()
    {
        Target<double> gamma = Target.Of((double x) => 2 * Math.Log(x) - x), beta = Target.Of((double x) => Math.Log(x - 1) + 4 * Math.Log(3 - x));
        Chains.AssertMean(3, Sampler.Run(gamma, Kernel.RandomWalk().Through(Bijection.Log), 1.0, Draws(20_000)), x => x);
        Chains.AssertMean(1 + 2 * 2.0 / 7, Sampler.Run(beta, Kernel.Slice().Through(Bijection.Interval(1, 3)), 2.0, Draws(10_000)), x => x);
    }

    [Fact]
    public void A_state_outside_a_bijection_is_reported() => Assert.Contains(
        Sampler.Run(StandardNormal, Kernel.RandomWalk().Through(Bijection.Log), -1.0, Draws(10)).Summary().Warnings,
        warning => warning.Contains("outside the bijection's domain", StringComparison.Ordinal));

    [Fact]
    public void Mix_picks_parts_by_weight()
    {
        Transition<double> Part(string name) => Kernel.Identity<double>().Named(name);
        KernelReport report = Sampler.Run(StandardNormal, Kernel.Mix((5, Part("a")), (0, Part("b")), (15, Part("c"))), 0.0, Draws(10_000)).Report;
        MonteCarlo.AssertClose(0.25, report["a"].Steps / 20_000.0, Math.Sqrt(0.25 * 0.75 / 20_000));
        Assert.Equal(0, report["b"].Steps);
    }

    [Theory]
    [InlineData(Scan.Fixed)]
    [InlineData(Scan.Random)]
    public void Scans_agree_on_the_cubic_density_in_fifty_dimensions(Scan scan)
    {
        static double Cube(Vec<double> x) => Math.Pow(System.Numerics.Tensors.TensorPrimitives.Norm(x.Span), 3);
        Trace<Vec<double>, double> trace = Sampler.Run(
            Target.Of((Vec<double> x) => -Cube(x) / 3), Kernel.RandomWalk(2).EachSite(scan), Vec.Init(50, _ => 0.5), Cube, Draws(2000, 100));
        Chains.AssertMean(50, trace, cube => cube);

        // The published rate has three digits, so half a unit of the last is allowed beside the binomial error.
        MonteCarlo.AssertClose(0.305, trace.Report.Acceptance, double.Hypot(Math.Sqrt(0.305 * 0.695 / 200_000), 0.0005));
    }

    [Fact]
    public void A_local_conditional_gives_the_draws_of_the_whole_target_without_calling_it()
    {
        int calls = 0;
        Target<Vec<int>> ising = Target.Of((Vec<int> x) => 0 * calls++ + 0.5 * x.Zip(x.Skip(1), (a, b) => a == b ? 1 : 0).Sum());
        static double Local(Vec<int> x, int i, int value) => 0.5 * ((i > 0 && x[i - 1] == value ? 1 : 0) + (i + 1 < x.Length && x[i + 1] == value ? 1 : 0));
        Transition<int> flip = Kernel.Metropolis<int>((x, _) => 1 - x);
        var options = new RunOptions { Chains = 1, Warmup = 0, Draws = 200 };

        IReadOnlyList<Vec<int>> local = Sampler.Run(ising, flip.EachSite(Local), Vec.Init(12, _ => 0), options).Chains[0];

        Assert.Equal(1, calls);
        Assert.Equal(Sampler.Run(ising, flip.EachSite(), Vec.Init(12, _ => 0), options).Chains[0], local);
    }

    [Fact]
    public void Each_site_has_its_own_tuning()
    {
        static double Local(Vec<double> x, int i, double value) => -Math.Pow(value / (i == 0 ? 1e-3 : 1e3), 2) / 2;
        Target<Vec<double>> target = Target.Of((Vec<double> x) => Local(x, 0, x[0]) + Local(x, 1, x[1]));
        Transition<Vec<double>> tuned = Sampler.Run(target, Kernel.RandomWalk().EachSite(Local), [0, 0], Draws(0, 1000)).Tuned[0];
        Trace<Vec<double>> trace = Sampler.Run(target, tuned, [0, 0], Draws(5000, 0));
        Assert.All(trace.Summary(), column => Assert.True(column.EssBulk > 1000));
    }

    [Fact]
    public void Under_tempering_draws_for_one_target_are_refused_and_cheap_conditionals_give_way()
    {
        var hot = new Heated(Correlated(0), 0.25);
        Assert.Contains("Gibbs(A)", Assert.Throws<ArgumentException>(() => Sampler.Run(hot, DrawA(0).Repeat(2), default(Pair))).Message);

        Transition<Pair> kernel = Kernel.Gibbs(A, (_, power, rng) => rng.Normal(0, 1 / Math.Sqrt(power))).Then(Kernel.Slice().Within(B, (_, b) => -b * b / 2));
        Trace<Pair> trace = Sampler.Run(hot, kernel, default(Pair), Draws(5000));
        Chains.AssertMean(4, trace, s => s.A * s.A);
        Chains.AssertMean(4, trace, s => s.B * s.B);
    }

    [Fact]
    public void Composed_scalar_kernels_on_a_struct_allocate_nothing()
    {
        Transition<Pair> kernel = Kernel.Cycle(
            Kernel.RandomWalk().Within(A), Kernel.Mix(Kernel.Slice().Within(B), DrawB(0.5), Kernel.RandomWalk().Through(Bijection.Affine(0, 2)).Within(A).Repeat(2)));
        using IEnumerator<Pair> chain = Sampler.Stream(Correlated(0.5), kernel, default).GetEnumerator();
        chain.MoveNext();

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 10_000; i++)
        {
            chain.MoveNext();
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    private sealed class Heated(Target<Pair> cold, double power) : Target<Pair>
    {
        public override double? Power => power;

        public override double LogDensity(Pair state) => power * cold.LogDensity(state);
    }

    private sealed record CacheProbe<T> : Transition<T>
    {
        protected override Stepper<T> Start(Position<T> position) =>
            new Probe<T>(position, () => Math.Abs(position.LogDensity - position.Target.LogDensity(position.State)));
    }

    private sealed record GradientProbe : Transition<Vec<double>>
    {
        protected override Stepper<Vec<double>> Start(Position<Vec<double>> position) => new Probe<Vec<double>>(position, () => position.State.Select((x, i) =>
        {
            double difference = position.Target.LogDensity(position.State.With(i, x + 1e-6)) - position.Target.LogDensity(position.State.With(i, x - 1e-6));
            return Math.Abs(position.Gradient[i] - difference / 2e-6);
        }).Max());
    }

    private sealed class Probe<T> : Stepper<T>
    {
        private readonly Func<double> _measure;
        private readonly Statistic _error;

        public Probe(Position<T> position, Func<double> measure)
            : base(position) => (_measure, _error) = (measure, Track("error"));

        protected override void Move(Rng rng) => _error.Add(_measure());
    }
}
