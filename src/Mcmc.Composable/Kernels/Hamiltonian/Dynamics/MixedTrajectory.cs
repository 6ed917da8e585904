using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>
/// Trees of NUTS, mixed at random with straight trajectories once warm-up has learnt how long those must be. A tree runs for half a period
/// or more and draws a point on the way. A straight one goes to its end, and so moves as far in half the steps. The trees reach the far tails.
/// </summary>
internal sealed class MixedTrajectory(Leapfrog leapfrog, int maxDepth) : ITrajectory
{
    private const double StraightShare = 0.85;

    // Three such steps make a U-turn. With longer rotations, a tree would do little else than mirror the draw.
    private const double LongestStepOfTree = 1.15;

    private readonly NutsTree _tree = new(leapfrog, maxDepth);
    private readonly MetropolisTrajectory _straight = new(leapfrog, null);
    private bool _isStraight;

    [MethodImpl(Padded.Hot)]
    public double Plan(double stepSize, Rng rng)
    {
        Tactics tactics = leapfrog.Metric.Tactics;
        _isStraight = tactics.MixingTime > 0 && rng.Bernoulli(StraightShare);
        return _isStraight || !tactics.Rotates ? stepSize : Math.Min(stepSize, LongestStepOfTree);
    }

    [MethodImpl(Padded.Hot)]
    public Outcome Follow(double stepSize, int mostSteps, Rng rng)
    {
        if (!_isStraight)
        {
            return _tree.Follow(stepSize, mostSteps, rng);
        }

        // Beyond a quarter turn the time varies, so that no direction is always turned by a whole or half period.
        double meanTime = leapfrog.Metric.Tactics.MixingTime, spread = Math.Min(meanTime - Tactics.QuarterTurn, meanTime / 2);
        double wanted = (meanTime + spread * rng.Uniform(-1, 1)) / stepSize, allowed = Math.Min(mostSteps, (1 << maxDepth) - 1);
        double meanSteps = Math.Clamp(wanted, 1, allowed);
        int steps = (int)meanSteps + (rng.Bernoulli(meanSteps - (int)meanSteps) ? 1 : 0);
        return _straight.Take(steps, rng) with { Depth = BitOperations.Log2((uint)steps + 1), WasCutShort = wanted > 2 * allowed };
    }
}
