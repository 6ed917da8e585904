namespace Mcmc;

/// <summary>A rough step size, by doubling or halving (Hoffman and Gelman 2014, algorithm 4).</summary>
internal static class StepSizeSearch
{
    private const int MostTrials = 100;
    private const double TolerableError = 0.5;

    /// <summary>The largest size tried at which one step from the origin changes the energy little.</summary>
    public static double Find(Leapfrog leapfrog, double size, Rng rng)
    {
        var trial = new PhasePoint(leapfrog.Dimension);
        leapfrog.Launch(size, rng);
        if (!double.IsFinite(leapfrog.Origin.Energy))
        {
            return size;
        }

        bool grow = IsTolerable(leapfrog, size, trial);
        for (int i = 0; i < MostTrials; i++)
        {
            double next = grow ? size * 2 : size / 2;
            if (IsTolerable(leapfrog, next, trial) != grow)
            {
                return Math.Min(size, next);
            }

            size = next;
        }

        return size;
    }

    private static bool IsTolerable(Leapfrog leapfrog, double size, PhasePoint trial)
    {
        leapfrog.Launch(size);
        leapfrog.Step(leapfrog.Origin, forward: true, trial);
        return trial.Energy - leapfrog.Origin.Energy < TolerableError;
    }
}
