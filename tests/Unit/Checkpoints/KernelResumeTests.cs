using static Mcmc.Tests.Fixtures;
using static Mcmc.Tests.Resuming;

namespace Mcmc.Tests;

public sealed class KernelResumeTests
{
    private static readonly Vec<double> Three = [0.5, -0.3, 0.8];

    /// <summary>Neighbours are strongly correlated, so that there is a metric to learn.</summary>
    internal static Target<Vec<double>> Chained { get; } = Target.Of((x, gradient) =>
    {
        double sum = 0;
        gradient.Clear();
        for (int i = 0; i < x.Length; i++)
        {
            double step = i == 0 ? x[0] : (x[i] - x[i - 1]) * 5;
            sum -= step * step / 2;
            gradient[i] -= i == 0 ? step : step * 5;
            gradient[Math.Max(0, i - 1)] += i == 0 ? 0 : step * 5;
        }

        return sum;
    });

    internal static Model Schools() => Model.Define(m =>
    {
        var mu = m.Sample("mu", Dist.Normal(0, 5));
        var tau = m.Sample("tau", Dist.HalfCauchy(5));
        var z = m.Sample("z", Dist.Normal(0, 1), 3);
        m.Observe(Dist.Normal(m.Record("theta", mu + tau * z), 10), new double[] { 28, 8, -3 });
    });

    [Fact]
    public void Scalar_kernels_resume_at_every_step() => Assert.All(
        [
            Kernel.RandomWalk(), Kernel.RandomWalk(2, Increment.StudentT(3)), Kernel.Slice(), Kernel.Slice(expansion: SliceExpansion.Doubling),
            Kernel.Metropolis<double>((x, rng) => x + rng.Normal()), Kernel.Barker<double>((x, rng) => x + rng.Normal()),
            Kernel.MetropolisHastings<double>((x, rng) => x / 2 + rng.Normal(), (from, to) => LogDensities.Normal(to, from / 2, 1)),
            Kernel.Independence(rng => rng.Normal(0, 2), x => -x * x / 8), Kernel.Of<double>("exact", (_, _, rng) => rng.Normal()),
            Kernel.Enumerate(-1.0, 0.5, 1),
            Kernel.Griddy(-5, 5), Kernel.Augment(Kernel.RandomWalk(), (x, rng) => rng.Normal(x, 1), (x, u) => LogDensities.Normal(u, x, 1)),
            Kernel.DataAugmentation<double, double>((x, rng) => rng.Normal(x, 1), (u, rng) => rng.Normal(u / 2, Math.Sqrt(0.5))),
        ],
        kernel => AssertExact(StandardNormal, kernel, 0.5, warmup: 30));

    [Fact]
    public void Vector_kernels_resume_at_every_step() => Assert.All(
        [
            Kernel.VectorRandomWalk(), Kernel.Nuts(), Kernel.Nuts(new() { LearnCorrelations = false }), Kernel.Nuts(new() { StepSize = 0.1 }),
            Kernel.Hmc(), Kernel.Mala(), Kernel.Nuts(new() { Metric = Metric.Diagonal([1, 2, 3]) }),
        ],
        kernel => AssertExact(Chained, kernel, Three, warmup: 90, draws: 10));

    [Fact]
    public void Operators_resume_at_every_step() => Assert.All(
        [
            DrawA(0.8).Then(Kernel.RandomWalk().Within(B)),
            Kernel.Slice().Within(A).Within(Lens.Identity<Pair>()).Repeat(2).Named("twice").Then(DrawB(0.8)).Palindrome(),
            Kernel.Mix(
                (0.1, Kernel.RandomWalk().Within(A)),
                (0.5, Kernel.Slice().Within(B, (s, b) => -Math.Pow(b - 0.8 * s.A, 2) / 0.72)),
                (0.4, Kernel.Identity<Pair>())),
            Kernel.MixByState<Pair>((s => 1 + s.A * s.A, Kernel.RandomWalk().Within(A)), (_ => 1, Kernel.Slice().Within(B))),
            Kernel.RandomWalk().Through(Bijection.Affine(1, 3)).Within(A).Then(DrawB(0.8)),
        ],
        kernel => AssertExact(Correlated(0.8), kernel, new Pair(0, 1), warmup: 30));

    [Fact]
    public void Sweeps_and_nested_gradient_kernels_resume_at_every_step() => Assert.All(
        [
            Kernel.RandomWalk().EachSite(), Kernel.Slice(1).EachSite(Scan.Random),
            Kernel.Slice().EachSite((x, i, value) => Chained.LogDensity(x.With(i, value))),
            Kernel.GibbsEachSite(Lens.Identity<Vec<double>>(), (_, _, rng) => rng.Normal()),
            Kernel.Nuts().Within(Lens.Slice<double>(0, 2)).Then(Kernel.Slice().Within(Lens.Element<double>(2))),
            Kernel.Mix(Kernel.Nuts().Within(Lens.Slice<double>(1, 2)), Kernel.Mala(), Kernel.RandomWalk().EachSite())
                .Through(Bijection.Affine(0, 2).Elementwise()),
        ],
        kernel => AssertExact(Chained, kernel, Three, warmup: 50));

    [Fact]
    public void A_state_that_changes_length_resumes_at_every_step()
    {
        Transition<Vec<double>> resize = Kernel.Of<Vec<double>>("resize", (x, _, rng) => Vec.Init(1 + rng.Integer(6), i => i < x.Length ? x[i] : 0));
        AssertExact(Chained, resize.Then(Kernel.RandomWalk().EachSite()).Then(Kernel.Nuts()).Then(Kernel.VectorRandomWalk()), [0, 0], warmup: 40);
        AssertExact(Chained, resize.Then(Kernel.RandomWalk().EachSite()), [0], warmup: 2);
    }

    [Fact]
    public void Kernels_along_lines_and_ellipses_resume_at_every_step() => Assert.All(
        [Kernel.HitAndRun(), Kernel.HitAndRun(Region.Of(x => x[0] < 2), Kernel.RandomWalk()), Kernel.EllipticalSlice([0, 0, 0], Mat.Identity(3))],
        kernel => AssertExact(Chained, kernel, Three, warmup: 30));

    [Fact]
    public void Jumps_and_conjugate_steps_resume_at_every_step() => Assert.All(
        Gallery.ModelChoice.Jumps(), jump => AssertExact(Gallery.ModelChoice.Posterior, jump.Then(Gallery.ModelChoice.WithinModel), [0], warmup: 10));

    /// <summary>A case's kernel starts when the chain first comes there, which is in the warm-up or after it, and takes another form in each.</summary>
    [Theory]
    [InlineData(3)]
    [InlineData(60)]
    public void Kernels_that_start_in_mid_run_resume_at_every_step(int warmup)
    {
        Transition<Vec<double>> resize = Kernel.Of<Vec<double>>("resize", (x, _, rng) => rng.Bernoulli(0.3) ? Vec.Init(2 + rng.Integer(3), i => x[0]) : x);
        Transition<Vec<double>> inCase = Kernel.RandomWalk().EachSite().Then(Kernel.VectorRandomWalk());
        Transition<Vec<double>> OfLength(int n) => inCase.Within(Case.Where($"length {n}", (Vec<double> x) => x.Length == n));
        AssertExact(Chained, Kernel.Cycle(resize, OfLength(2), OfLength(3), OfLength(4)), [0, 0], warmup, draws: 30);
    }

    [Fact]
    public void Tempering_resumes_at_every_step_with_its_evidence()
    {
        Target<double> posterior = Target.Posterior((double x) => LogDensities.Normal(x, 0, 5), x => -Math.Pow(x * x - 4, 2), rng => rng.Normal(0, 5));
        List<string> reports = [];
        AssertExact(options =>
        {
            Trace<double> trace = Sampler.Run(posterior, Kernel.RandomWalk().Tempered(new() { Rungs = 4 }), 2, options);
            reports.Add(Text.Of((trace.Tempering(), trace.Tempering().LogEvidence.Value, trace.Tempering().Powers[0], trace.Tempering().RejectionRates[0])));
            return trace;
        }, draws: 70);
        Assert.Equal(reports[0], reports[1]);
        AssertExact(Chained, Kernel.Nuts().Then(Kernel.Slice().Within(Lens.Element<double>(0))).Tempered(new() { Rungs = 3 }), Three, warmup: 40);
    }

    [Fact]
    public void Models_resume_at_every_step()
    {
        Model model = Schools();
        AssertExact(model.Sample);
        Transition<ModelPoint> sweep = Kernel.Nuts().Within(model.Block("mu", "z")).Then(Kernel.Slice().Within(model.Scalar("tau")));
        AssertExact(options => model.Sample(sweep, options), warmup: 40);
        AssertExact(options => model.Sample(model.KernelFor().Tempered(new() { Rungs = 3 }), options), warmup: 30);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 3)]
    [InlineData(7, 4)]
    public void Thinning_and_short_warm_ups_resume_at_every_step(int warmup, int thin) =>
        AssertExact(
            options => Sampler.Run(Chained, Kernel.Nuts().Then(Kernel.Slice().EachSite()), Three, x => (x[0], x[1] > 0), options), warmup, draws: 10, thin);

    [Fact]
    public void A_deep_composition_resumes() =>
        AssertExact(StandardNormal, Enumerable.Range(0, 100).Aggregate(Kernel.RandomWalk(), (kernel, _) => kernel.Repeat(1)), 0, warmup: 2, draws: 6);
}
