namespace Mcmc;

/// <summary>A rough step size, by doubling or halving (Hoffman and Gelman 2014, algorithm 4).</summary>
internal static class StepSizeSearch
{
    private const int MostTrials = 100, Momenta = 3;
    private const double TolerableError = 0.5;

    /// <summary>The largest size tried at which one step from the origin changes the energy little, for each of a few momenta.</summary>
    public static double Find(Leapfrog leapfrog, double size, Rng rng)
    {
        size = Math.Min(size, leapfrog.LongestStep);
        var trial = new PhasePoint(leapfrog.Dimension);
        leapfrog.Launch(size, rng);
        if (!double.IsFinite(leapfrog.Origin.Energy))
        {
            return size;
        }

        int trials = 0;
        while (trials++ < MostTrials && size * 2 <= leapfrog.LongestStep && IsTolerable(leapfrog, size * 2, trial))
        {
            size *= 2;
        }

        for (int i = 0; i < Momenta; i++)
        {
            leapfrog.Launch(size, rng);
            while (trials++ < 2 * MostTrials && !IsTolerable(leapfrog, size, trial))
            {
                size /= 2;
            }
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
