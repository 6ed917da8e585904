using BenchmarkDotNet.Attributes;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics.Mcmc;

namespace Mcmc.Benchmarks;

/// <summary>One random-walk Metropolis step on exp(-|x|^3 / 3), with the draw handed to the caller.</summary>
public class MetropolisBenchmarks
{
    private const int Steps = 10_000;
    private static readonly RunOptions NoWarmup = new() { Warmup = 0 };
    private readonly Random _random = new();
    private readonly MetropolisSampler<double> _mathNet;
    private readonly IEnumerator<double> _walk = Stream(Kernel.RandomWalk(scale: 2));
    private readonly IEnumerator<double> _metropolis = Stream(Kernel.Metropolis<double>((x, rng) => rng.Normal(x, 2)));

    // An unseeded Random is the fastest generator that MathNet can be given.
    public MetropolisBenchmarks() => _mathNet = new(0, Cubic, x => Normal.Sample(_random, x, 2)) { RandomSource = _random };

    [Benchmark(Baseline = true, OperationsPerInvoke = Steps)]
    public double MathNetSampler()
    {
        double sum = 0;
        for (int i = 0; i < Steps; i++)
        {
            sum += _mathNet.Sample();
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Steps)]
    public double RandomWalk() => Sum(_walk);

    [Benchmark(OperationsPerInvoke = Steps)]
    public double Metropolis() => Sum(_metropolis);

    private static double Cubic(double x) => -Math.Abs(x * x * x) / 3;

    private static IEnumerator<double> Stream(Transition<double> kernel) => Sampler.Stream(Target.Of((double x) => Cubic(x)), kernel, 0.0, NoWarmup).GetEnumerator();

    private static double Sum(IEnumerator<double> chain)
    {
        double sum = 0;
        for (int i = 0; i < Steps && chain.MoveNext(); i++)
        {
            sum += chain.Current;
        }

        return sum;
    }
}
