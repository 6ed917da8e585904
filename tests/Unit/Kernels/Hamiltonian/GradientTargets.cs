using System.Numerics.Tensors;

namespace Mcmc.Tests;

/// <summary>Targets with hand-written gradients, and short ways to run on them.</summary>
internal static class GradientTargets
{
    public static Target<Vec<double>> StandardNormal { get; } = Target.Of((x, gradient) =>
    {
        TensorPrimitives.Negate(x, gradient);
        double sum = 0;
        foreach (double value in x)
        {
            sum -= value * value;
        }

        return sum / 2;
    });

    public static Target<Vec<double>> Independent(Func<int, double> sd) => Target.Of((x, gradient) =>
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            gradient[i] = -x[i] / (sd(i) * sd(i));
            sum += gradient[i] * x[i];
        }

        return sum / 2;
    });

    /// <summary>Unit variances, with the same correlation between every pair.</summary>
    public static Target<Vec<double>> Equicorrelated(double correlation) => Target.Of((x, gradient) =>
    {
        double total = 0, sum = 0;
        foreach (double value in x)
        {
            total += value;
        }

        double common = total * correlation / (1 + (x.Length - 1) * correlation);
        for (int i = 0; i < x.Length; i++)
        {
            gradient[i] = (common - x[i]) / (1 - correlation);
            sum += gradient[i] * x[i];
        }

        return sum / 2;
    });

    /// <summary>The first element is normal with this sd, and is the log variance of the others.</summary>
    public static Target<Vec<double>> Funnel(double sd) => Target.Of((x, gradient) =>
    {
        double precision = Math.Exp(-x[0]), squares = 0;
        for (int i = 1; i < x.Length; i++)
        {
            gradient[i] = -x[i] * precision;
            squares += x[i] * x[i] * precision;
        }

        gradient[0] = -x[0] / (sd * sd) + (squares - (x.Length - 1)) / 2;
        return -(x[0] * x[0] / (sd * sd) + squares + (x.Length - 1) * x[0]) / 2;
    });

    public static Transition<Vec<double>> Named(string name, double? acceptance = null) => name switch
    {
        "Nuts" => Kernel.Nuts(new() { TargetAcceptance = acceptance }),
        "Hmc" => Kernel.Hmc(new() { TargetAcceptance = acceptance }),
        _ => Kernel.Mala(new() { TargetAcceptance = acceptance }),
    };

    public static Trace<Vec<double>> Run(Target<Vec<double>> target, Transition<Vec<double>> kernel, int dimension, int warmup = 1000, int draws = 1000, int chains = 4) =>
        Sampler.Run(target, kernel, (_, rng) => Vec.Init(dimension, _ => 4 * rng.Uniform() - 2), new RunOptions { Warmup = warmup, Draws = draws, Chains = chains, Seed = 1 });

    public static GradientOptions Settings(Transition kernel) =>
        Tree.Walk(kernel, node => node.Parts).OfType<GradientKernel>().Single().Options;

    /// <summary>An element of a metric's covariance, straight from its definition.</summary>
    public static double Covariance(Metric metric, int i, int j) => metric.Scales[i] * metric.Scales[j] *
        ((i == j ? 1 : 0) + Enumerable.Range(0, metric.Rank).Sum(k => (metric.Stretches[k] - 1) * metric.Direction(k)[i] * metric.Direction(k)[j]));
}
