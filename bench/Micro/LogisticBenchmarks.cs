using BenchmarkDotNet.Attributes;

namespace Mcmc.Benchmarks;

/// <summary>The log likelihood of a logistic regression and its gradient, at 4,096 points.</summary>
public class LogisticBenchmarks
{
    private double[] _rows = [], _y = [], _coefficients = [], _gradient = [];
    private DesignMatrix _design = null!;

    [Params(5, 20)]
    public int Columns { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        _rows = Data.Uniform(Data.Points * Columns, -2, 2, seed: 1);
        _coefficients = Data.Uniform(Columns, -1, 1, seed: 2);
        _y = [.. Data.Uniform(Data.Points, 0, 2, seed: 3).Select(Math.Floor)];
        _gradient = new double[Columns];
        _design = new DesignMatrix(new Mat(Data.Points, Columns, _rows));
        Data.RequireSame(ScalarLoop() + _gradient.Sum(), Simd() + _gradient.Sum());
    }

    /// <summary>One pass over row-major data, with one exp, one log and one division a point, and safe from overflow.</summary>
    [Benchmark(Baseline = true)]
    public double ScalarLoop()
    {
        double[] y = _y, coefficients = _coefficients, gradient = _gradient;
        Array.Clear(gradient);
        double sum = 0;
        for (int i = 0; i < y.Length; i++)
        {
            ReadOnlySpan<double> row = _rows.AsSpan(i * coefficients.Length, coefficients.Length);
            double predictor = 0;
            for (int j = 0; j < row.Length; j++)
            {
                predictor += row[j] * coefficients[j];
            }

            double small = Math.Exp(-Math.Abs(predictor));
            sum += y[i] * predictor - Math.Max(predictor, 0) - Math.Log(1 + small);
            double residual = y[i] - (predictor < 0 ? small : 1) / (1 + small);
            for (int j = 0; j < row.Length; j++)
            {
                gradient[j] += residual * row[j];
            }
        }

        return sum;
    }

    [Benchmark]
    public double Simd() => LogDensities.LogisticRegression(_y, _design, _coefficients, _gradient);

    [Benchmark]
    public double SimdValueOnly() => LogDensities.LogisticRegression(_y, _design, _coefficients);
}
