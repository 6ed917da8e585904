using Mcmc;

namespace Gallery;

/// <summary>Two ways to spend less on a bad proposal, on Gamma(3, 1).</summary>
internal static class Delayed
{
    private static readonly Target<double> Gamma = Target.Of((double x) => x > 0 ? 2 * Math.Log(x) - x : double.NegativeInfinity);
    private static readonly RunOptions Options = new() { Draws = 5000 };

    /// <summary>Christen and Fox (2005), "Markov chain Monte Carlo using an approximation".</summary>
    public static Trace<double> Acceptance()
    {
        Target<double> surrogate = Target.Of((double x) => -Math.Abs(x - 2.5) / 1.5);
        return Sampler.Run(Gamma, Kernel.RandomWalk().DelayedAcceptance(surrogate), 1.0, Options);
    }

    /// <summary>Tierney and Mira (1999), "Some adaptive Monte Carlo methods for Bayesian inference". Each try is a third as bold as the last.</summary>
    public static Trace<double> Rejection()
    {
        static double Scale(Vec<double> path) => 45 / Math.Pow(3, path.Length);
        Transition<double> kernel = Kernel.DelayedRejection<double>(
            stages: 3,
            propose: (path, rng) => rng.Normal(path[0], Scale(path)),
            logProposal: (path, y) => LogDensities.Normal(y, path[0], Scale(path)));
        return Sampler.Run(Gamma, kernel, 1.0, Options);
    }
}
