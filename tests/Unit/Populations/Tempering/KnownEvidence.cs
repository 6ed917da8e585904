using System.Runtime.CompilerServices;

namespace Mcmc.Tests;

/// <summary>Posteriors whose evidence is known.</summary>
internal static class KnownEvidence
{
    public static readonly double[] Times = [-2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2], Responses = [-0.6, -1.1, -0.2, -0.5, 0.4, 0.1, 1.2, 1.1, 2.3];

    /// <summary>The log evidence of <see cref="Polynomial"/>, by degree.</summary>
    public static readonly double[] OfPolynomial = [-22.2014, -8.9598, -10.0614, -12.3101];

    /// <summary>A Uniform(0, 4) prior and a likelihood log(1 / x) that is zero above 1 and NaN below 0. The evidence and the mean are both 1 / 4.</summary>
    public static Target<double> Bounded { get; } = Target.Posterior(
        x => x is > 0 and < 4 ? 0 : double.NegativeInfinity, x => x >= 1 ? double.NegativeInfinity : Math.Log(-Math.Log(x)), rng => rng.Uniform(0, 4));

    /// <summary>Standard normal coefficients, and noise with the standard deviation 0.5.</summary>
    public static Target<Vec<double>> Polynomial(int degree) => Target.Posterior(
        b => LogDensities.Normal(b, 0, 1),
        b => PolynomialLogLikelihood(b),
        rng => Vec.Init(degree + 1, _ => rng.Normal()));

    /// <summary>A standard normal prior, and one observation 1 with this standard deviation.</summary>
    public static Target<double> Normal(double sd, bool draws = true) =>
        Target.Posterior<double>(x => -x * x / 2, x => -(x - 1) * (x - 1) / (2 * sd * sd) - Math.Log(sd * Math.Sqrt(2 * Math.PI)), draws ? rng => rng.Normal() : null);

    public static double OfNormal(double sd) => LogDensities.Normal(1, 0, double.Hypot(1, sd));

    /// <summary>The exact draw for <see cref="Normal"/> at any power.</summary>
    public static Transition<double> NormalGibbs(double sd) => Kernel.Gibbs(
        Lens.Identity<double>(), (_, power, rng) => power / (sd * sd) is var data ? rng.Normal(data / (1 + data), 1 / Math.Sqrt(1 + data)) : 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double PolynomialLogLikelihood(ReadOnlySpan<double> coefficients)
    {
        double squares = 0;
        for (int i = 0; i < Times.Length; i++)
        {
            double fitted = 0;
            for (int j = coefficients.Length - 1; j >= 0; j--)
            {
                fitted = fitted * Times[i] + coefficients[j];
            }

            squares += (Responses[i] - fitted) * (Responses[i] - fitted);
        }

        return -2 * squares - Times.Length * Math.Log(Math.PI / 2) / 2;
    }
}
