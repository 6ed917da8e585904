using Mcmc.Orleans;
using Orleans.Configuration;

namespace Mcmc.Tests;

internal sealed record Walk(double Centre, Vec<double> Sites);

internal static class Runs
{
    private static readonly Lens<Walk, double> Centre = Lens.Of((Walk s) => s.Centre, (s, v) => s with { Centre = v });
    private static readonly Lens<Walk, Vec<double>> Sites = Lens.Of((Walk s) => s.Sites, (s, v) => s with { Sites = v });

    public static RunOptions Options { get; } = new() { Chains = 2, Threads = 2, Warmup = 60, Draws = 200, Seed = 11 };

    /// <summary>Loopback, as by default, with a dead silo voted out within seconds.</summary>
    public static JoinOptions Joining { get; } = new()
    {
        Configure = silo => silo.Configure<ClusterMembershipOptions>(membership => membership.ProbeTimeout = TimeSpan.FromSeconds(2)),
    };

    /// <summary>A tuning kernel with little to compile, for processes that are started by the dozen.</summary>
    public static Trace<double> Light(RunOptions options, Action? eachStep = null) =>
        Sampler.Run(Target.Of((double x) => -x * x / 2), Kernel.RandomWalk().Then(Hook<double>(eachStep ?? (() => { }))), 0, options);

    /// <summary>Three kernels that tune themselves, on a record.</summary>
    public static Trace<Walk> Mixed(RunOptions options) => Mixed(options, () => { });

    /// <summary>A job that sleeps at each step, so that it lasts without using the processor. It signals at the 50th step of its process.</summary>
    public static Job<Trace<Walk>> Slow(Action atWork)
    {
        int steps = 0;
        return Job.Of("slow", options => Mixed(options, () =>
        {
            Thread.Sleep(5);
            (Interlocked.Increment(ref steps) == 50 ? atWork : null)?.Invoke();
        }));
    }

    public static Trace<Walk> Mixed(RunOptions options, Action eachStep, double spread = 1)
    {
        Target<Walk> target = Target.Of((Walk s) => -s.Centre * s.Centre / (2 * spread) - s.Sites.Sum(x => (x - s.Centre) * (x - s.Centre)) / 2);
        Transition<Walk> kernel = Kernel.Cycle(
            Kernel.Slice().Within(Centre),
            Kernel.RandomWalk().EachSite().Within(Sites),
            Kernel.Nuts().Within(Sites, (s, x, gradient) =>
            {
                double sum = 0;
                for (int i = 0; i < x.Length; i++)
                {
                    gradient[i] = s.Centre - x[i];
                    sum -= gradient[i] * gradient[i] / 2;
                }

                return sum;
            }),
            Hook<Walk>(eachStep));
        return Sampler.Run(target, kernel, (_, rng) => new Walk(rng.Normal(), [0, 0, 0]), options);
    }

    public static void AssertSame<T>(Trace<T> expected, Trace<T> actual)
    {
        Assert.True(actual.IsComplete);
        Assert.Equal(expected.Chains, actual.Chains);
        Assert.Equal(expected.Last, actual.Last);
        Assert.Equal(expected.StatisticNames.Select(expected.Statistic), actual.StatisticNames.Select(actual.Statistic));
        Assert.Equal(expected.Report.ToString(), actual.Report.ToString());
        Assert.Equal(expected.Tuned.Select(kernel => kernel.ToString()), actual.Tuned.Select(kernel => kernel.ToString()));
    }

    public static Transition<T> Hook<T>(Action eachStep) => Kernel.Of<T>("hook", (state, _, _) =>
    {
        eachStep();
        return state;
    });
}
