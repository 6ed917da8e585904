using Mcmc;

namespace Gallery;

/// <summary>Two modes in the plane, 20 standard deviations apart, that hold 30% and 70% of the posterior.</summary>
internal static class Multimodal
{
    private const double Offset = 10, PriorSd = 10, RightWeight = 0.7;

    /// <summary>Each mode's centre is normal under the prior, with the variances added.</summary>
    public static readonly double LogEvidence = LogDensities.Normal(Vec.Of(Offset, 0), 0, double.Hypot(PriorSd, 1));

    public static readonly Target<Vec<double>> Posterior = Target.Posterior(
        Target.Of(LogPrior), Target.Of(LogLikelihood), rng => Vec.Init(2, _ => rng.Normal(0, PriorSd)));

    public static void Run(TextWriter output)
    {
        Vec<double> start = [-Offset, 0];
        var options = new RunOptions { Draws = 2000, Seed = 1 };
        Trace<Vec<double>> alone = Sampler.Run(Posterior, Kernel.Nuts(), start, options);
        Trace<Vec<double>> tempered = Sampler.Run(Posterior, Kernel.Nuts().Tempered(), start, options);
        SmcSample<Vec<double>> smc = Sampler.Smc(Posterior, Kernel.Nuts(), new SmcOptions { Seed = 1 });

        output.WriteLine("The weight of the right mode, truly 0.7");
        output.WriteLine($"  NUTS alone  {Estimate.Mean(alone, IsRight)}");
        output.WriteLine($"  tempered    {Estimate.Mean(tempered, IsRight)}");
        output.WriteLine($"  SMC         {smc.Mean(IsRight)}");
        output.WriteLine(FormattableString.Invariant($"\nThe log evidence, truly {LogEvidence:G6}"));
        output.WriteLine($"  tempered    {tempered.Tempering().LogEvidence}");
        output.WriteLine($"  SMC         {smc.LogEvidence}");
        output.WriteLine($"\n{tempered.Tempering()}\n\n{tempered}");
    }

    public static double IsRight(Vec<double> x) => x[0] > 0 ? 1 : 0;

    private static double LogPrior(ReadOnlySpan<double> x, Span<double> gradient)
    {
        (gradient[0], gradient[1]) = (-x[0] / (PriorSd * PriorSd), -x[1] / (PriorSd * PriorSd));
        return (x[0] * gradient[0] + x[1] * gradient[1]) / 2;
    }

    private static double LogLikelihood(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double left = Math.Log(1 - RightWeight) - (x[0] + Offset) * (x[0] + Offset) / 2, right = Math.Log(RightWeight) - (x[0] - Offset) * (x[0] - Offset) / 2;
        (gradient[0], gradient[1]) = (Offset * Math.Tanh((right - left) / 2) - x[0], -x[1]);
        return Special.LogAddExp(left, right) - x[1] * x[1] / 2 - Math.Log(2 * Math.PI);
    }
}
