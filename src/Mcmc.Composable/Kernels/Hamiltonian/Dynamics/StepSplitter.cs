namespace Mcmc;

/// <summary>
/// Takes a step that changed the energy too much again in 2, 4 or more parts, until it does not (WALNUTS: Bou-Rabee, Carpenter, Kleppe and
/// Liu 2025). The step stands only if the way back would be split into as many parts, which keeps the trajectory reversible.
/// </summary>
internal sealed class StepSplitter(Leapfrog fine)
{
    private const int MostParts = 64;

    private readonly PhasePoint _even = new(fine.Dimension), _odd = new(fine.Dimension);

    public enum Result
    {
        Taken,
        Irreversible,
        Divergent,
    }

    public Leapfrog Fine => fine;

    /// <summary>Overwrites <paramref name="next"/>.</summary>
    public Result Split(PhasePoint end, bool forward, double stepSize, double tolerance, PhasePoint next)
    {
        int parts = 2;
        while (!(Error(end, forward, stepSize, parts) <= tolerance))
        {
            if ((parts *= 2) > MostParts)
            {
                return Result.Divergent;
            }
        }

        _odd.CopyTo(next);
        for (int fewer = parts / 2; fewer >= 1; fewer /= 2)
        {
            if (Error(next, !forward, stepSize, fewer) <= tolerance)
            {
                return Result.Irreversible;
            }
        }

        // A whole step that meets a wall is never split.
        return double.IsFinite(_even.Energy) ? Result.Taken : Result.Irreversible;
    }

    private double Error(PhasePoint from, bool forward, double stepSize, int parts)
    {
        from.CopyTo(fine.Origin);
        fine.Launch(stepSize / parts);
        PhasePoint end = fine.Origin;
        for (int i = 0; i < parts && end.Energy < double.PositiveInfinity; i++)
        {
            PhasePoint next = i % 2 == 0 ? _even : _odd;
            fine.Step(end, forward, next);
            end = next;
        }

        return Math.Abs(end.Energy - from.Energy);
    }
}
