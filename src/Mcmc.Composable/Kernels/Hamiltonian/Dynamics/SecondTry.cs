namespace Mcmc;

/// <summary>
/// Follows some refused straight trajectories again in half steps (delayed rejection: Modi, Barnett and Carpenter 2024). A metric that fits
/// the bulk of a curved ridge allows steps that are too long for its ends, where a chain would otherwise stick.
/// </summary>
internal sealed class SecondTry(Leapfrog leapfrog)
{
    private readonly Leapfrog _twin = leapfrog.Twin();
    private readonly StraightPath _fine = new(leapfrog.Dimension), _ghost = new(leapfrog.Dimension);

    /// <summary>The chance of a second try after a refusal. It is slight where the first might well have been accepted.</summary>
    public static double Chance(double acceptance) => (1 - acceptance) * (1 - acceptance) * (1 - acceptance);

    /// <summary>The end of the second try if it is accepted, after a first of this many steps and this acceptance.</summary>
    public PhasePoint? Take(int steps, double acceptance, Rng rng)
    {
        PhasePoint? end = Follow(_fine, leapfrog.Origin, leapfrog.StepSize / 2, 2 * steps, forward: true);
        if (end is not { Energy: < double.PositiveInfinity })
        {
            return null;
        }

        // The way back must come to a second try too. Its first is the ghost, which the chain never takes.
        double ofGhost = StraightPath.Acceptance(end, Follow(_ghost, end, leapfrog.StepSize, steps, forward: false));
        double ratio = Math.Exp(leapfrog.Origin.Energy - end.Energy) * ComesToIt(ofGhost) / ComesToIt(acceptance);
        return ratio >= 1 || (ratio > 0 && rng.Bernoulli(ratio)) ? end : null;
    }

    private static double ComesToIt(double acceptance) => (1 - acceptance) * Chance(acceptance);

    private PhasePoint? Follow(StraightPath path, PhasePoint from, double stepSize, int steps, bool forward)
    {
        _twin.ShareMetricOf(leapfrog);
        from.CopyTo(_twin.Origin);
        _twin.Launch(stepSize);
        PhasePoint? end = path.Follow(_twin, steps, forward);
        leapfrog.Evaluations += _twin.Evaluations;
        return end;
    }
}
