using Mcmc;

namespace Gallery;

/// <summary>Particle marginal Metropolis-Hastings. Andrieu, Doucet and Holenstein (2010), "Particle Markov chain Monte Carlo methods".</summary>
internal static class ParticleMarginal
{
    public static Trace<Seeded<double>> Sample()
    {
        Target<Seeded<double>> target = Target.Estimated(
            prior: Target.Of<double>(Autoregression.LogPrior),
            logLikelihood: (phi, rng) => Autoregression.At(phi).LogLikelihood(particles: 50, rng));

        return Sampler.Run(target, Kernel.RandomWalk().PseudoMarginal(), (_, rng) => Seeded.At(0.0, rng), new RunOptions { Warmup = 300, Draws = 2000 });
    }

    public static void Run(TextWriter output) =>
        output.WriteLine(FormattableString.Invariant($"{Sample()}\n\nBy the Kalman filter the mean is {Autoregression.Exactly(phi => phi):F3}."));
}
