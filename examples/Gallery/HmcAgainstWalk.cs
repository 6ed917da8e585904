using Mcmc;

namespace Gallery;

/// <summary>
/// HMC against the random walk on a bivariate normal with correlation 0.98, for equal work: 20 evaluations a draw.
/// Neither is told the correlation, nor learns it.
/// </summary>
internal static class HmcAgainstWalk
{
    private const double R = 0.98;
    private const int Work = 20;

    private static readonly Target<Vec<double>> Ridge = Target.Of((x, gradient) =>
    {
        gradient[0] = -(x[0] - R * x[1]) / (1 - R * R);
        gradient[1] = -(x[1] - R * x[0]) / (1 - R * R);
        return (x[0] * gradient[0] + x[1] * gradient[1]) / 2;
    });

    public static Trace<Vec<double>> Hmc() => Sample(Kernel.Hmc(new HmcOptions { StepSize = 0.18, LeapfrogSteps = Work, Metric = Metric.Diagonal([1, 1]) }));

    public static Trace<Vec<double>> Walk() => Sample(Kernel.VectorRandomWalk(covariance: Mat.Identity(2)).Repeat(Work));

    public static void Run(TextWriter output)
    {
        output.WriteLine("kernel       acceptance  ESS of x[0] in 20,000 draws");
        foreach ((string name, Trace<Vec<double>> trace) in new[] { ("HMC", Hmc()), ("random walk", Walk()) })
        {
            output.WriteLine(FormattableString.Invariant($"{name,-12} {trace.Report.Acceptance,10:F2} {trace.Summary()["x[0]"].EssBulk,12:F0}"));
        }
    }

    private static Trace<Vec<double>> Sample(Transition<Vec<double>> kernel) => Sampler.Run(Ridge, kernel, Vec.Of(0.0, 0.0), new RunOptions { Draws = 5000, Seed = 1 });
}
