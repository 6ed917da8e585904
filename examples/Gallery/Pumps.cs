using Mcmc;

namespace Gallery;

/// <summary>Failures of ten pumps: y ~ Poisson(lambda t), lambda ~ Gamma(1.8, beta), beta ~ Gamma(0.01, 1).</summary>
internal readonly record struct Pumps(double Beta, Vec<double> Lambda)
{
    private const double Alpha = 1.8;

    // Gaver and O'Muircheartaigh (1987), Technometrics 29(1): failures, and thousands of hours in service.
    private static readonly double[] Failures = [5, 1, 5, 14, 3, 19, 1, 1, 4, 22];
    private static readonly double[] Hours = [94.320, 15.720, 62.880, 125.760, 5.240, 31.440, 1.048, 1.048, 2.096, 10.480];

    public static void Run(TextWriter output) => output.WriteLine(Sample());

    public static Trace<Pumps> Sample()
    {
        var beta = Lens.Of((Pumps s) => s.Beta, (s, v) => s with { Beta = v });
        var lambda = Lens.Of((Pumps s) => s.Lambda, (s, v) => s with { Lambda = v });

        // The rates are drawn exactly. Beta could be too, but takes Metropolis steps to show a hybrid.
        Transition<Pumps> sweep =
            Kernel.Gibbs(lambda, (s, rng) => Vec.Init(Hours.Length, i => rng.Gamma(Failures[i] + Alpha, Hours[i] + s.Beta)))
                .Then(Kernel.RandomWalk().Through(Bijection.Log).Within(beta));

        return Sampler.Run(Target.Of<Pumps>(LogDensity), sweep, new Pumps(1, Vec.Init(Hours.Length, _ => 1.0)), new RunOptions { Draws = 10_000, Seed = 1 });
    }

    private static double LogDensity(Pumps s) => !double.IsNormal(s.Beta) || s.Beta < 0 ? double.NegativeInfinity :
        LogDensities.Gamma(s.Beta, 0.01, 1)
        + LogDensities.Gamma(s.Lambda, Alpha, s.Beta)
        + LogDensities.PoissonLog(Failures, Vec.Init(Hours.Length, i => Math.Log(s.Lambda[i] * Hours[i])));
}
