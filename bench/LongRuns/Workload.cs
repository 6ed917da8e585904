using System.Diagnostics;

namespace Mcmc.Benchmarks;

/// <summary>A run to time. The three differ in what a draw costs, which decides what saving it adds.</summary>
internal sealed record Workload(string Name, Func<RunOptions, Draws> Run)
{
    public static Workload[] All { get; } =
    [
        new("logistic", Logistic(rows: 3000, predictors: 5).Sample),
        new("hierarchy", Hierarchy(groups: 8).Sample),
        new("walk", options => Sampler.Run(Target.Of((double x) => -x * x / 2), Kernel.RandomWalk(), 0, options)),
    ];

    public static Workload Named(string? name) =>
        Array.Find(All, workload => workload.Name == (name ?? All[0].Name)) ?? throw new ArgumentException($"There is no workload '{name}'.");

    /// <summary>The options with as many draws as take about this long. Finding them also warms up the JIT.</summary>
    public RunOptions Lasting(double seconds, RunOptions options)
    {
        double taken;
        while ((taken = Seconds(options)) < 1)
        {
            options = options with { Draws = options.Draws * 2 };
        }

        return options with { Draws = (int)(options.Draws * seconds / Math.Min(taken, Seconds(options))) };
    }

    public double Seconds(RunOptions options)
    {
        GC.Collect();
        long began = Stopwatch.GetTimestamp();
        Run(options);
        return Stopwatch.GetElapsedTime(began).TotalSeconds;
    }

    private static Model Logistic(int rows, int predictors)
    {
        var rng = new Rng(1);
        double[,] x = new double[rows, predictors];
        double[] y = new double[rows];
        for (int i = 0; i < rows; i++)
        {
            double logit = Enumerable.Range(0, predictors).Sum(j => 0.2 * j * (x[i, j] = rng.Normal()));
            y[i] = rng.Bernoulli(1 / (1 + Math.Exp(-logit))) ? 1 : 0;
        }

        return Model.Define(m => m.Observe(Dist.BernoulliLogit(Expr.Dot(x, m.Sample("beta", Dist.Normal(0, 5), predictors))), y));
    }

    private static Model Hierarchy(int groups)
    {
        var rng = new Rng(1);
        double[] y = [.. Enumerable.Range(0, groups).Select(_ => rng.Normal(5, 12))];
        return Model.Define(m =>
        {
            Expr theta = m.Sample("mu", Dist.Normal(0, 5)) + m.Sample("tau", Dist.HalfCauchy(5)) * m.Sample("z", Dist.Normal(0, 1), groups);
            m.Observe(Dist.Normal(m.Record("theta", theta), 10), y);
        });
    }
}
