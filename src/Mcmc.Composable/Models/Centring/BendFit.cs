namespace Mcmc;

/// <summary>
/// Fits a <see cref="Bend"/> to the information that the data hold on a log spread, which is the sum of 2 (q / (1 + q))^2 over its effects,
/// where q = p s^2. The knee is where that begins to count.
/// Each of the two slopes is about an sd of the log spread: the data's above the knee, and the prior's below it.
/// </summary>
internal static class BendFit
{
    // The slope that brings a tail like exp(u) nearest to a normal's, over its first few sds.
    private const double SlopeOfTail = 2.5;

    // Where the knee is put, and the slope above it in the least sds that the data could give: the information only tends to its limit.
    private const double InformationAtKnee = 0.25, SlopeAboveKnee = 1.5;

    // This far below the knee, in the log spread, the density's slope is the prior's.
    private const double Unseen = 3;

    // A chain that is this far above the knee, in the log spread, will never come to it.
    private const double FarAway = 8;

    private const double Nudge = 0.01, LeastPower = 0.1;

    /// <summary>The bends for a target that has none yet, at its given point.</summary>
    public static Bend[] Of(CentredTarget target)
    {
        Dictionary<int, List<int>> effectsByPlace = [];
        for (int level = 0; level < target.Map.Levels.Length; level++)
        {
            if (target.Map.Levels[level].PlaceOfSpread is { } place)
            {
                effectsByPlace.TryAdd(place, []);
                effectsByPlace[place].AddRange(target.Map.EffectsOf(level));
            }
        }

        List<Bend> bends = [];
        foreach (int place in effectsByPlace.Keys)
        {
            if (TryFit(target, place, effectsByPlace[place]) is { } bend)
            {
                bends.Add(bend);
            }
        }

        return [.. bends];
    }

    private static Bend? TryFit(CentredTarget target, int place, List<int> effects)
    {
        double[] z = target.Coordinates().ToArray(), spreads = target.EffectsAt(z)[3];
        double sum = 0, squares = 0, u = z[place];
        foreach (int i in effects)
        {
            double q = target.Centring.Precisions[i] * spreads[i] * spreads[i];
            (sum, squares) = (sum + q, squares + q * q);
        }

        double GrowthAt(double coordinate)
        {
            z[place] = coordinate;
            return target.EffectsAt(z)[3][effects[0]] / spreads[effects[0]];
        }

        // The spread goes as exp(power u): the power is 1 for an sd, 1/2 for a variance and -1/2 for a precision.
        double power = Math.Log(GrowthAt(u + Nudge)) / Nudge, toKnee = Math.Log(InformationAtKnee / (2 * squares)) / 4;

        // One that passes through 0, such as u itself or its absolute value, has no long tail.
        bool hasTail = Math.Abs(power) > LeastPower && GrowthAt(u - FarAway / power) is >= 0 and < 1;
        if (!(hasTail && toKnee is > -FarAway and < double.PositiveInfinity))
        {
            return null;
        }

        double[] gradient = new double[z.Length];
        z[place] = u + (toKnee - Unseen) / power;
        target.LogDensity(z, gradient);
        double skew = SlopeOfTail / Math.Max(1, gradient[place] / power) / 2;
        double least = SlopeAboveKnee * Math.Sqrt(squares / 2) / sum;
        return skew > 0 ? new(place, u + (toKnee + skew) / power, (least + skew) / Math.Abs(power), skew / power) : null;
    }
}
