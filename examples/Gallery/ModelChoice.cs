using Mcmc;

namespace Gallery;

/// <summary>The degree of a polynomial, from 0 to 3 and equally likely. The state is its coefficients, each N(0, 1); the noise has sd 0.5.</summary>
internal static class ModelChoice
{
    private const int Models = 4;
    private const double Sd = 0.5;
    private static readonly Vec<double> Y = [-0.6, -1.1, -0.2, -0.5, 0.4, 0.1, 1.2, 1.1, 2.3];
    private static readonly Vec<Mat> Powers = Vec.Init(Models, degree => Mat.Init(Y.Length, degree + 1, (i, j) => Math.Pow(0.5 * i - 2, j)));
    private static readonly Vec<DesignMatrix> Designs = [.. Powers.Select(powers => new DesignMatrix(powers))];

    /// <summary>The prior is normalised, since its constant differs between models.</summary>
    public static Target<Vec<double>> Posterior { get; } =
        Target.Of((Vec<double> c) => LogDensities.Normal(c, 0, 1) + LogDensities.LinearRegression(Y, Designs[c.Length - 1], c, Sd));

    public static Transition<Vec<double>> WithinModel { get; } = Conjugate.Regression(
        Lens.Identity<Vec<double>>(), prior: c => (Vec.Init(c.Length, _ => 0.0), Mat.Identity(c.Length)), data: c => (Powers[c.Length - 1], Y, Sd));

    public static Jump<Vec<double>> Birth { get; } = Jump.Of(
        "birth",
        from: Case.Where("can grow", (Vec<double> c) => c.Length < Models),
        to: Case.Where("can shrink", (Vec<double> c) => c.Length > 1),
        draw: (_, rng) => rng.Normal(0, 0.3),
        logDensity: (_, u) => LogDensities.Normal(u, 0, 0.3),
        map: (c, u) => [.. c, u],
        inverse: c => (c.Slice(0, c.Length - 1), c[^1]),
        logJacobian: (_, _) => 0);

    public static Transition<Vec<double>>[] Jumps()
    {
        PseudoPrior<Vec<double>>[] pseudoPriors = [.. Enumerable.Range(0, Models).Select(FromPilotRun)];
        return [Kernel.ReversibleJump(Birth), Kernel.CarlinChib(pseudoPriors), Kernel.MetropolisedCarlinChib(pseudoPriors)];
    }

    /// <summary>The mean of "Degree[k]" is the probability of degree k. A coefficient is summarised over the draws that have it.</summary>
    public static Summary Fit(Transition<Vec<double>> jump) => Sampler.Run(
        Posterior,
        jump.Then(WithinModel),
        Vec.Of(0.0),
        keep: c => new { Degree = Vec.Init(Models, degree => c.Length == degree + 1), Coefficient = c },
        new RunOptions { Warmup = 200, Draws = 10_000, Seed = 1 }).Summary();

    public static void Run(TextWriter output)
    {
        output.WriteLine("Probability of degree             1                 2                 3");
        output.WriteLine("exact                             0.7313            0.2430            0.0256");
        foreach (Transition<Vec<double>> jump in Jumps())
        {
            IEnumerable<string> cells = Fit(jump).Take(1..Models).Select(row => FormattableString.Invariant($"{row.Mean:F4} +- {row.McseMean:F4}"));
            output.WriteLine($"{jump.Name,-34}{string.Join("  ", cells)}");
        }
    }

    private static PseudoPrior<Vec<double>> FromPilotRun(int degree)
    {
        Summary pilot = Sampler.Run(Posterior, WithinModel, Vec.Init(degree + 1, _ => 0.0), new RunOptions { Warmup = 0, Draws = 100, Seed = 2 }).Summary();
        Vec<double> mean = [.. pilot.Select(row => row.Mean)], sd = [.. pilot.Select(row => row.Sd)];
        return PseudoPrior.Of(
            Case.Where(FormattableString.Invariant($"degree {degree}"), (Vec<double> c) => c.Length == degree + 1),
            draw: rng => Vec.Init(degree + 1, j => rng.Normal(mean[j], sd[j])),
            logDensity: c => LogDensities.Normal(c, mean, sd));
    }
}
