namespace Mcmc;

/// <summary>The way of a gradient kernel from any start to the typical set. It is taken in warm-up only, as it keeps no distribution.</summary>
internal static class Arrival
{
    private const int Rivals = 4;

    /// <summary>Where the chain should be, with the scales there. That is the start itself if little is gained by leaving it.</summary>
    public static Summit? From(Target<Vec<double>> target, Vec<double> start, Rng rng)
    {
        // A typical point is about d / 2 below the top.
        double typicalGain = start.Length + 10;
        if (Summit.Climb(target, start, rng, enough: typicalGain) is not { } summit)
        {
            return null;
        }

        if (summit.Gain < typicalGain)
        {
            return summit with { X = start };
        }

        // From so far below, which mode a climb ends in is an accident. Others begin nearer to the origin, where recursions are stable.
        Summit best = summit = Summit.Climb(target, summit.X, rng) ?? summit;
        for (int rival = 0; rival < Rivals; rival++)
        {
            double shrink = Math.Pow(0.3, rival);
            Summit? other = Summit.Climb(target, Vec.Init(start.Length, i => shrink * (start[i] * rng.Uniform() + rng.Uniform(-1, 1))), rng);
            best = other?.RoughLogMass > Math.Max(best.RoughLogMass, summit.RoughLogMass + Summit.Negligible) ? other : best;
        }

        return best with { X = best.Nearby(target, rng) };
    }
}
