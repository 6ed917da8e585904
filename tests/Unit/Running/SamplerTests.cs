using System.Globalization;
using static Mcmc.Tests.Fixtures;

namespace Mcmc.Tests;

public class SamplerTests
{
    private static readonly Target<Pair> Target2 = Correlated(0.5);
    private static readonly Transition<Pair> Hybrid = Kernel.Mix(Kernel.RandomWalk().Within(A), DrawA(0.5)).Then(Kernel.Slice().Within(B));

    [Fact]
    public void A_seed_gives_the_same_draws_on_any_number_of_threads()
    {
        var options = new RunOptions { Draws = 200, Warmup = 200, Seed = 1 };
        IReadOnlyList<IReadOnlyList<Pair>> Run(RunOptions used) => Sampler.Run(Target2, Hybrid, (_, rng) => new Pair(rng.Normal(), 0), used).Chains;
        Assert.Equal(Run(options with { Threads = 1 }), Run(options with { Threads = 2 }));
        Assert.Equal(Run(options with { Threads = 1 }), Run(options with { Threads = 9 }));
        Assert.Equal(8, Run(options).Concat(Run(options with { Seed = 2 })).Select(chain => chain[^1]).Distinct().Count());
    }

    [Fact]
    public void Nothing_is_tuned_after_warm_up()
    {
        Trace<Pair> brief = Sampler.Run(Target2, Hybrid, default(Pair), Draws(0)), lengthy = Sampler.Run(Target2, Hybrid, default(Pair), Draws(1000));
        Assert.Equal(brief.Tuned, lengthy.Tuned);
        Assert.NotEqual(brief.Tuned[0], brief.Tuned[1]);
        Assert.Equal(brief.Tuned[0], Sampler.Run(Target2, brief.Tuned[0], default(Pair), Draws(10)).Tuned[1]);
    }

    [Fact]
    public void A_stream_is_the_same_chain_and_thinning_picks_from_it()
    {
        Trace<Pair> trace = Sampler.Run(Target2, Hybrid, default(Pair), Draws(30));
        IEnumerable<Pair> stream = Sampler.Stream(Target2, Hybrid, default, Draws(30), chain: 1);
        Assert.Equal(trace.Chains[1], stream);
        Assert.Equal(trace.Chains[1], stream);
        Assert.Equal(trace.Chains[0].Where((_, i) => i % 3 == 2), Sampler.Run(Target2, Hybrid, default(Pair), Draws(10) with { Thin = 3 }).Chains[0]);
        Assert.Equal(5000, Sampler.Stream(Target2, Hybrid, default).Take(5000).Count());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(100)]
    [InlineData(-1)]
    public void Kept_vectors_are_the_chains_states_even_where_their_length_changes(int changeAt)
    {
        // Wide enough that the draws fill several of the arrays in which they are packed.
        Transition<Vec<double>> count = Kernel.Of<Vec<double>>("count", (x, _, _) => Vec.Init(x[0] == changeAt ? 3 : 4000, i => x[0] + 1 + i));
        Target<Vec<double>> flat = Target.Of((Vec<double> _) => 0);
        IReadOnlyList<Vec<double>> kept = Sampler.Run(flat, count, [0], Draws(801, 0)).Chains[0];
        Assert.True(Sampler.Stream(flat, count, [0], Draws(801, 0)).SequenceEqual(kept));
        Assert.Throws<ArgumentOutOfRangeException>(() => kept[801]);
    }

    [Fact]
    public void Each_chain_can_have_its_own_start() => Assert.Equal(
        [0.0, 1, 2, 3], Sampler.Run(StandardNormal, Kernel.Identity<double>(), (chain, _) => (double)chain, new RunOptions { Draws = 1 }).Last);

    [Fact]
    public void A_trace_can_keep_chosen_quantities()
    {
        var kept = Sampler.Run(Target2, Hybrid, default(Pair), s => new { Sum = s.A + s.B }, Draws(20));
        Assert.Equal(["Sum"], kept.ColumnNames);
        Assert.Equal(Sampler.Run(Target2, Hybrid, default(Pair), Draws(20)).Chains[1].Select(s => s.A + s.B), kept.Column("Sum")[1]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(130)]
    public void Cancellation_returns_the_draws_so_far(int draws)
    {
        using var cancel = new CancellationTokenSource();
        Transition<int> count = Kernel.Of<int>("count", (x, _, _) =>
        {
            if (x + 1 == 10 + draws)
            {
                cancel.Cancel();
            }

            return x + 1;
        });

        Trace<int> trace = Sampler.Run(Target.Of((int _) => 0), count, 0, Draws(1000, 10) with { Threads = 1, Cancellation = cancel.Token });

        Assert.False(trace.IsComplete);
        Assert.Equal(Enumerable.Range(11, draws), trace.Chains[0]);
        Assert.Empty(trace.Chains[1]);
        Assert.Contains("stopped early", trace.ToString());
    }

    [Fact]
    public void An_exception_comes_out_with_the_chain_the_iteration_the_path_and_the_draws()
    {
        var cause = new InvalidOperationException("boom");
        Transition<Pair> kernel = DrawB(0).Then(Kernel.Of<double>("count", (x, _, _) => x == 1024 ? throw cause : x + 1).Within(A).Named("counter"));

        SamplingException error = Assert.Throws<SamplingException>(
            () => Sampler.Run(Correlated(0), kernel, (chain, _) => new Pair(1000 * chain, 0), Draws(50, 10) with { Threads = 1 }));

        Assert.Same(cause, error.InnerException);
        Assert.Equal((1, 25L, "Cycle > counter > Within(A) > count"), (error.Chain, error.Iteration, error.KernelPath));
        Assert.Contains("A = 1024", error.Message);
        Assert.Equal([50, 14], Assert.IsType<Trace<Pair>>(error.Draws).Chains.Select(chain => chain.Count));
        Assert.Equal(25, Assert.Throws<SamplingException>(() => Sampler.Stream(Correlated(0), kernel, new Pair(1000, 0), Draws(50, 10)).Count()).Iteration);
    }

    [Theory]
    [InlineData(double.NegativeInfinity)]
    [InlineData(double.NaN)]
    public void An_impossible_start_is_refused_at_once_in_any_culture(double outside)
    {
        Target<Pair> exponential = Target.Of((Pair s) => s.A < 0 ? outside : -s.A);
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        try
        {
            Assert.Contains("A = -1.5", Assert.Throws<ArgumentException>(() => Sampler.Run(exponential, Hybrid, new Pair(-1.5, 0))).Message);
            Assert.Contains("A = -1.5", Assert.Throws<ArgumentException>(() => Sampler.Stream(exponential, Hybrid, new Pair(-1.5, 0))).Message);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Progress_follows_each_chain_to_its_end()
    {
        var log = new ProgressLog();
        Sampler.Run(Target2, Hybrid, default(Pair), Draws(100, 50) with { Thin = 2, Progress = log });
        Assert.All([0, 1], chain =>
        {
            Assert.True(log.Reports.First(report => report.Chain == chain).IsWarmup);
            Assert.Equal(new RunProgress { Chain = chain, Chains = 2, Iteration = 250, Iterations = 250 }, log.Reports.Last(report => report.Chain == chain));
        });
    }

    [Fact]
    public void A_users_kernel_tunes_itself_and_reports_deep_inside_a_composition()
    {
        Trace<Pair> trace = Sampler.Run(Target2, DrawB(0.5).Then(new Jitter(1e-3).Repeat(2).Within(A)), default(Pair), Draws(2000));
        KernelReport report = trace.Report["Jitter"];
        Assert.Equal(8000, report.Steps);
        Assert.InRange(report.Acceptance, 0.3, 0.7);
        Assert.InRange(Assert.IsType<Jitter>(trace.Tuned[0].Parts[1].Parts[0].Parts[0]).Scale, 0.5, 5);
        Assert.Equal(["jump"], trace.StatisticNames);
        Assert.All(trace.Statistic("jump"), jumps => Assert.Equal(2000, jumps.Count(double.IsFinite)));
        Assert.Contains("jump", report.ToString());
    }

    private sealed class ProgressLog : IProgress<RunProgress>
    {
        public System.Collections.Concurrent.ConcurrentQueue<RunProgress> Reports { get; } = [];

        public void Report(RunProgress value) => Reports.Enqueue(value);
    }

    private sealed record Jitter(double Scale) : Transition<double>
    {
        protected override Stepper<double> Start(Position<double> position) => new Tuner(Scale, position);

        private sealed class Tuner : Stepper<double>
        {
            private readonly Statistic _jump;
            private double _scale;

            public Tuner(double scale, Position<double> position)
                : base(position) => (_scale, _jump) = (scale, Track("jump", perDraw: true));

            protected override void Move(Rng rng)
            {
                double step = _scale * rng.Normal();
                _jump.Add(Propose(Position.State + step, 0, rng) ? Math.Abs(step) : 0);
                _scale *= IsTuning ? Math.Exp(0.05 * (AcceptanceProbability - 0.5)) : 1;
            }

            protected override Transition<double> TunedKernel() => new Jitter(_scale);
        }
    }
}
