using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>The acceptance for which the step size is tuned: the user's, or else one that suits what warm-up has seen.</summary>
internal sealed class AcceptanceGoal(GradientKernel kernel)
{
    private const double Lowest = 0.7, Highest = 0.95;

    // A straight trajectory that is refused is lost whole, and those in the tails are refused most.
    private const double OfStraight = 0.9;

    // Divergences are too rare to count in a warm-up, but energy errors above this size foretell them.
    private const double UnstableError = 20;

    // The share of unstable trajectories at which the goal is halfway to the highest.
    private const double HalfwayShare = 0.004;

    // A little more than half the period of a normal target that the metric fits.
    private const double TurningTime = 3.35;

    // Begins above zero, so that one early accident does not count for too much.
    private long _watched = 100;
    private long _unstable;

    public void Watch(double energyError)
    {
        _watched++;
        _unstable += energyError > UnstableError ? 1 : 0;
    }

    [MethodImpl(Padded.Inline)]
    public double At(double stepSize, bool isMostlyStraight)
    {
        if (kernel.Options.TargetAcceptance is not null || !kernel.CanDiverge)
        {
            return kernel.Options.TargetAcceptance ?? kernel.UsualAcceptance;
        }

        double goal = isMostlyStraight ? OfStraight : kernel.HasDepth && JustMissesTurn(stepSize) ? Lowest : kernel.UsualAcceptance;
        return goal + (Highest - goal) * _unstable / (_unstable + HalfwayShare * _watched);
    }

    public void Persist(Snapshot snapshot)
    {
        snapshot.Keep("watched", ref _watched);
        snapshot.Keep("unstable", ref _unstable);
    }

    /// <summary>A tree that ends just short of its U-turn is doubled to little purpose, so a slightly longer step halves the work.</summary>
    [MethodImpl(Padded.Inline)]
    private static bool JustMissesTurn(double stepSize) => TurningTime / stepSize is (> 3 and < 3.9) or (> 7 and < 8.2) or (> 15 and < 17.5);
}
