using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>A trajectory of a random length, whose end is accepted by the Metropolis rule (Neal 2011).</summary>
/// <param name="leapfrog">The integrator.</param>
/// <param name="meanSteps">The mean number of steps, or null for as many as take about a quarter of a period.</param>
internal sealed class MetropolisTrajectory(Leapfrog leapfrog, int? meanSteps) : ITrajectory
{
    // Where the metric fits a normal target, the period is 2 pi, and a quarter of it gives an independent draw.
    private const double MeanTime = 1.75;

    // A split that cannot be retraced loses the whole trajectory, so only a step that would lose it anyway is split.
    private const double SplitAbove = 30;

    // At a boundary no step size makes so long a trajectory safe. This limit lets tuning shorten it instead, at a bounded cost.
    private readonly int _mostMeanSteps = (int)(32 * Math.Sqrt(Math.Sqrt(Math.Max(1, leapfrog.Dimension))));
    private readonly PhasePoint _even = new(leapfrog.Dimension), _odd = new(leapfrog.Dimension);

    [MethodImpl(Padded.Hot)]
    public Outcome Follow(double stepSize, int mostSteps, Rng rng)
    {
        int mean = meanSteps ?? (int)Math.Clamp(Math.Round(MeanTime / stepSize), 2, _mostMeanSteps);
        return Take(Math.Min(mostSteps, mean == 1 ? 1 : mean - mean / 2 + rng.Integer(mean / 2 * 2 + 1)), rng);
    }

    [MethodImpl(Padded.Hot)]
    public Outcome Take(int steps, Rng rng)
    {
        PhasePoint end = leapfrog.Origin;

        // Only an infinite energy ends it early, since the way back would meet that too.
        for (int i = 0; i < steps && end.Energy < double.PositiveInfinity; i++)
        {
            PhasePoint next = i % 2 == 0 ? _even : _odd;
            if (!leapfrog.TryStep(end, forward: true, SplitAbove, next))
            {
                return new(leapfrog.Origin, 0, 0);
            }

            end = next;
        }

        double error = end.Energy - leapfrog.Origin.Energy;
        double acceptance = error <= 0 ? 1 : Math.Exp(-error);
        return new(acceptance >= 1 || rng.Bernoulli(acceptance) ? end : leapfrog.Origin, acceptance, error);
    }
}
