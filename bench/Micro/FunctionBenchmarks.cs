using System.Numerics.Tensors;
using BenchmarkDotNet.Attributes;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Mcmc.Benchmarks;

/// <summary>Special functions of 4,096 points, and a density at single points, each beside what a library offers.</summary>
public class FunctionBenchmarks
{
    private readonly double[] _x = Data.Uniform(Data.Points, 0.1, 20, seed: 1);
    private readonly double[] _result = new double[Data.Points];

    [Benchmark(Baseline = true), BenchmarkCategory("exp")]
    public void RuntimeExp() => TensorPrimitives.Exp<double>(_x, _result);

    [Benchmark, BenchmarkCategory("exp")]
    public void Exp() => Special.Exp(_x, _result);

    [Benchmark(Baseline = true), BenchmarkCategory("log")]
    public void RuntimeLog() => TensorPrimitives.Log<double>(_x, _result);

    [Benchmark, BenchmarkCategory("log")]
    public void Log() => Special.Log(_x, _result);

    [Benchmark(Baseline = true), BenchmarkCategory("log-gamma")]
    public void MathNetLogGamma()
    {
        for (int i = 0; i < _x.Length; i++)
        {
            _result[i] = SpecialFunctions.GammaLn(_x[i]);
        }
    }

    [Benchmark, BenchmarkCategory("log-gamma")]
    public void LogGamma() => Special.LogGamma(_x, _result);

    [Benchmark(Baseline = true), BenchmarkCategory("one value")]
    public double MathNetOneGamma() => Gamma.PDFLn(_x[0], _x[1], _x[2]);

    [Benchmark, BenchmarkCategory("one value")]
    public double OneGamma() => LogDensities.Gamma(_x[2], _x[0], _x[1]);
}
