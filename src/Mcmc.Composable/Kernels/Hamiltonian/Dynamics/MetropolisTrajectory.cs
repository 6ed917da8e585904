using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>A trajectory of a random length, whose end is accepted by the Metropolis rule (Neal 2011).</summary>
/// <param name="leapfrog">The integrator.</param>
/// <param name="meanSteps">The mean number of steps, or null for as many as take about a quarter of a period.</param>
internal sealed class MetropolisTrajectory(Leapfrog leapfrog, int? meanSteps) : ITrajectory
{
    // Where the metric fits a normal target, the period is 2 pi, and a quarter of it gives an independent draw.
    private const double MeanTime = 1.75;

    // At a boundary no step size makes so long a trajectory safe. This limit lets tuning shorten it instead, at a bounded cost.
    private readonly int _mostMeanSteps = (int)(32 * Math.Sqrt(Math.Sqrt(Math.Max(1, leapfrog.Dimension))));
    private readonly StraightPath _path = new(leapfrog.Dimension);
    private SecondTry? _secondTry;

    [MethodImpl(Padded.Hot)]
    public Outcome Follow(double stepSize, int mostSteps, Rng rng)
    {
        int mean = meanSteps ?? (int)Math.Clamp(Math.Round(MeanTime / stepSize), 2, _mostMeanSteps);
        return Take(Math.Min(mostSteps, mean == 1 ? 1 : mean - mean / 2 + rng.Integer(mean / 2 * 2 + 1)), rng);
    }

    [MethodImpl(Padded.Hot)]
    public Outcome Take(int steps, Rng rng)
    {
        PhasePoint? end = _path.Follow(leapfrog, steps, forward: true);
        double acceptance = StraightPath.Acceptance(leapfrog.Origin, end), error = end is null ? 0 : end.Energy - leapfrog.Origin.Energy;
        return acceptance >= 1 || rng.Bernoulli(acceptance) ? new(end!, acceptance, error) : Refuse(steps, acceptance, error, rng);
    }

    /// <summary>The acceptance that is reported is the first try's, for that is what the step size is tuned to.</summary>
    private Outcome Refuse(int steps, double acceptance, double error, Rng rng)
    {
        bool triesAgain = leapfrog.Metric.Tactics.Splits && rng.Bernoulli(SecondTry.Chance(acceptance));
        if (!triesAgain || (_secondTry ??= new(leapfrog)).Take(steps, acceptance, rng) is not { } end)
        {
            return new(leapfrog.Origin, acceptance, error);
        }

        leapfrog.MendedError = Math.Max(leapfrog.MendedError, error);
        return new(end, acceptance, end.Energy - leapfrog.Origin.Energy);
    }
}
