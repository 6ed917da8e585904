using BenchmarkDotNet.Attributes;
using MathNet.Numerics.Distributions;

namespace Mcmc.Benchmarks;

/// <summary>The normal log density summed over 4,096 points.</summary>
public class NormalBenchmarks
{
    private readonly double[] _x = Data.Uniform(Data.Points, -3, 3, seed: 1);
    private readonly double[] _means = Data.Uniform(Data.Points, -1, 1, seed: 2);
    private readonly double[] _dx = new double[Data.Points];

    // Not constants, which the compiler would fold into either side.
    private double _mean, _sd;

    [GlobalSetup]
    public void Setup()
    {
        (_mean, _sd) = (0.3, 1.7);
        Data.RequireSame(MathNetLoop(), Simd());
    }

    [Benchmark(Baseline = true)]
    public double MathNetLoop()
    {
        double sum = 0;
        foreach (double x in _x)
        {
            sum += Normal.PDFLn(_mean, _sd, x);
        }

        return sum;
    }

    /// <summary>A careful hand-written loop, which takes the log and the reciprocal once.</summary>
    [Benchmark]
    public double HoistedScalarLoop()
    {
        double squares = 0, mean = _mean;
        foreach (double x in _x)
        {
            squares += (x - mean) * (x - mean);
        }

        return -0.5 * squares / (_sd * _sd) - _x.Length * Math.Log(_sd * Math.Sqrt(2 * Math.PI));
    }

    [Benchmark]
    public double Simd() => LogDensities.Normal(_x, _mean, _sd);

    [Benchmark]
    public double SimdMeanPerPoint() => LogDensities.Normal(_x, _means, _sd);

    [Benchmark]
    public double SimdWithGradient() => LogDensities.Normal(_x, _mean, _sd, _dx);
}
