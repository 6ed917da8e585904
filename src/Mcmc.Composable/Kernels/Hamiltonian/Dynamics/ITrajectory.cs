namespace Mcmc;

/// <summary>How far a kernel integrates, and which point it takes. This is all that tells MALA, HMC and NUTS apart.</summary>
internal interface ITrajectory
{
    /// <summary>Chooses the kind of the next trajectory, and gives the step size to launch it with.</summary>
    double Plan(double stepSize, Rng rng) => stepSize;

    /// <summary>Follows a trajectory that has been launched.</summary>
    /// <param name="stepSize">The step size of the launch.</param>
    /// <param name="mostSteps">A limit on the leapfrog steps, which warm-up sets while the metric is poor.</param>
    /// <param name="rng">The generator.</param>
    Outcome Follow(double stepSize, int mostSteps, Rng rng);
}

/// <summary>What came of one trajectory.</summary>
/// <param name="Point">The next state, which may be the origin.</param>
/// <param name="Acceptance">The acceptance statistic, from 0 to 1.</param>
/// <param name="EnergyError">How far the energy strayed.</param>
/// <param name="Depth">The doublings of a tree.</param>
/// <param name="WasCutShort">Whether the trajectory would have gone on but for a limit.</param>
internal readonly record struct Outcome(PhasePoint Point, double Acceptance, double EnergyError, int Depth = 0, bool WasCutShort = false)
{
    public bool Diverged => EnergyError > Leapfrog.DivergentError;
}
