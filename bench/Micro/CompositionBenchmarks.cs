using BenchmarkDotNet.Attributes;

namespace Mcmc.Benchmarks;

/// <summary>One sweep of two random walks through two lenses, against the same arithmetic written out by hand.</summary>
public class CompositionBenchmarks
{
    private const int Sweeps = 10_000;
    private readonly Rng _rng = new(1);
    private readonly IEnumerator<Point> _composed = Sampler.Stream(
        Target.Of((Point p) => LogDensity(p.X, p.Y)),
        Kernel.RandomWalk(scale: 2).Within(Lens.Of((Point p) => p.X, (p, v) => p with { X = v }))
            .Then(Kernel.RandomWalk(scale: 2).Within(Lens.Of((Point p) => p.Y, (p, v) => p with { Y = v }))),
        default,
        new RunOptions { Warmup = 0 }).GetEnumerator();

    [Benchmark(Baseline = true, OperationsPerInvoke = Sweeps)]
    public double HandWritten()
    {
        Rng rng = _rng;
        double x = 0, y = 0, current = LogDensity(x, y), sum = 0;
        for (int i = 0; i < Sweeps; i++)
        {
            double moved = x + 2 * rng.Normal(), proposed = LogDensity(moved, y);
            if (proposed >= current || rng.Uniform() < Math.Exp(proposed - current))
            {
                (x, current) = (moved, proposed);
            }

            moved = y + 2 * rng.Normal();
            proposed = LogDensity(x, moved);
            if (proposed >= current || rng.Uniform() < Math.Exp(proposed - current))
            {
                (y, current) = (moved, proposed);
            }

            sum += x;
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Sweeps)]
    public double Composed()
    {
        double sum = 0;
        for (int i = 0; i < Sweeps && _composed.MoveNext(); i++)
        {
            sum += _composed.Current.X;
        }

        return sum;
    }

    private static double LogDensity(double x, double y) => -(x * x - x * y + y * y) * (2.0 / 3);

    private readonly record struct Point(double X, double Y);
}
