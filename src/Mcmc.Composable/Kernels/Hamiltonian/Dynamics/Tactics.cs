namespace Mcmc;

/// <summary>How NUTS departs from its classic form with a metric that warm-up has learnt. By default it does not.</summary>
/// <param name="Rotates">Whether steps are exact for the normal whose covariance is the metric.</param>
/// <param name="Splits">Whether a step or a straight trajectory that errs too much is taken again in shorter steps.</param>
/// <param name="MixingTime">How long a straight trajectory must run to mix the slowest coordinate. If it is 0, all trajectories are trees.</param>
internal readonly record struct Tactics(bool Rotates, bool Splits, double MixingTime)
{
    /// <summary>A quarter of the period of a normal, which gives an independent draw.</summary>
    public const double QuarterTurn = 1.6;

    /// <summary>Saves these, or gives the saved ones. Version 0.1.0 saved none.</summary>
    public Tactics Persist(Snapshot snapshot)
    {
        (bool, bool, double) saved = (Rotates, Splits, MixingTime);
        if (!snapshot.Has("tactics"))
        {
            return default;
        }

        snapshot.Keep("tactics", ref saved);
        return new(saved.Item1, saved.Item2, saved.Item3);
    }
}
