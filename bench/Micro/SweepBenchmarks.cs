using BenchmarkDotNet.Attributes;

namespace Mcmc.Benchmarks;

/// <summary>One sweep of a random walk over a Gaussian chain of sites, with a local conditional.</summary>
public class SweepBenchmarks
{
    private IEnumerator<Vec<double>> _chain = null!;

    [Params(1_000, 10_000, 100_000)]
    public int Sites { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        Target<Vec<double>> target = Target.Of((Vec<double> x) => x.Select((v, i) => -v * v / 2 + (i > 0 ? 0.4 * v * x[i - 1] : 0)).Sum());
        Transition<Vec<double>> sweep = Kernel.RandomWalk(scale: 2).EachSite(
            (x, i, v) => -v * v / 2 + 0.4 * v * ((i > 0 ? x[i - 1] : 0) + (i + 1 < x.Length ? x[i + 1] : 0)));
        _chain = Sampler.Stream(target, sweep, Vec.Init(Sites, _ => 0.0), new RunOptions { Warmup = 0 }).GetEnumerator();
    }

    [Benchmark]
    public bool Sweep() => _chain.MoveNext();
}
