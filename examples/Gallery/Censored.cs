using Mcmc;

namespace Gallery;

/// <summary>The mean of N(mu, 1) under a flat prior, when five of twelve values are known only to be at least 1.5.</summary>
internal static class Censored
{
    private const int Hidden = 5;
    private const double Limit = 1.5;
    private static readonly double[] Seen = [0.3, 1.1, -0.4, 0.9, 1.4, 0.2, 0.7];

    public static Target<double> Posterior { get; } = Target.Of((double mu) => LogDensities.Normal(Seen, mu, 1) + Hidden * Special.NormalLogCdf(mu - Limit));

    /// <summary>With the hidden values filled in, the mean has a normal posterior.</summary>
    public static Transition<double> Augmentation { get; } = Kernel.DataAugmentation(
        impute: (double mu, Rng rng) => Vec.Init(Hidden, _ => rng.TruncatedNormal(mu, 1, Limit, double.PositiveInfinity)),
        draw: (filled, rng) => rng.Normal(Seen.Concat(filled).Average(), 1 / Math.Sqrt(Seen.Length + Hidden)));

    public static void Run(TextWriter output)
    {
        output.WriteLine(Sampler.Run(Posterior, Augmentation, 0.0, new RunOptions { Draws = 10_000, Seed = 1 }));
        output.WriteLine("\nBy quadrature the mean is 1.28017 and the sd is 0.31042.");
    }
}
