namespace Mcmc;

/// <summary>
/// Learns what the data say of each effect. A probe moves every z of a level by a random sign, and sees how the slope of all terms but
/// the effect's own prior changes. Over several probes, what one effect does to the slope of another cancels.
/// </summary>
internal sealed class CentringLearner(CentredTarget target)
{
    /// <summary>Probes enough for a first guess.</summary>
    public const int FirstProbes = 4;

    private const int Figures = 4;
    private const double ProbeLength = 0.3;

    // Deep in a funnel the data's share of a slope is lost in the prior's, and a change below this is rounding.
    private const double Rounding = 1e-12;

    // Levels are moved in turn, so that none seems tied by the pull of another. Beyond this many, some share a turn.
    private const int MostTurns = 4;

    // An anchor is within this many of its sds of where the effect has been. A likelihood with little curvature would put it anywhere.
    private const double FarthestAnchor = 4;

    // Effects are taken one by one only if this share of what the probes see of each is its own curvature, and not the others' pull.
    private const double LeastOwnShare = 0.4;

    private readonly int[] _places = target.Map.Places;

    // For each effect, a sum over the probes of each figure.
    private double[] _sums = new double[Figures * target.Map.Places.Length];
    private int _probes;

    public void Probe(Vec<double> z, Rng rng, int times)
    {
        Sight? here = Sight.At(target, z);
        for (int probe = 0; here is not null && probe < times; probe++)
        {
            if (Curvatures(z, here, rng) is not { } curvatures)
            {
                continue;
            }

            _probes++;
            for (int i = 0; i < _places.Length; i++)
            {
                Sum(i, Figure.Value) += here.Effects[i];
                Sum(i, Figure.Slope) += here.Slopes[i];
                Sum(i, Figure.Curvature) += curvatures[i];
                Sum(i, Figure.SquaredCurvature) += curvatures[i] * curvatures[i];
            }
        }
    }

    /// <summary>Gives the target the centring that the probes show, with no bends, and forgets them. Returns the levels whose effects are tied.</summary>
    public List<int> Fit()
    {
        List<int> tiedLevels = [];
        if (_probes == 0)
        {
            return tiedLevels;
        }

        double[] precisions = new double[_places.Length], anchors = new double[_places.Length];
        for (int level = 0; level < target.Map.Levels.Length; level++)
        {
            (int[] effects, int rank) = (target.Map.EffectsOf(level), target.Map.Levels[level].Rank);
            bool areAxesTied = FitTogether(effects.AsSpan(0, rank), precisions, anchors);
            bool areOthersTied = FitTogether(effects.AsSpan(rank), precisions, anchors);
            if (areAxesTied || areOthersTied)
            {
                tiedLevels.Add(level);
            }
        }

        target.Centring = new(Vec.Own(precisions), Vec.Own(anchors), target.Centring.Rotations);
        Array.Clear(_sums);
        _probes = 0;
        return tiedLevels;
    }

    /// <summary>Fits, and then bends the spreads. If it may, it first turns tied levels to new axes, where it must probe again.</summary>
    public void FitAll(bool mayRotate, Rng rng)
    {
        bool hasRotated = false;
        foreach (int level in Fit())
        {
            hasRotated |= mayRotate && target.Map.Levels[level].CanRotate && RotationFit.TryApply(target, level, rng);
        }

        if (hasRotated)
        {
            Probe(target.Coordinates(), rng, FirstProbes);
            Fit();
        }

        target.Centring = target.Centring with { Bends = [] };
        target.Centring = target.Centring with { Bends = Vec.Own(BendFit.Of(target)) };
    }

    public void Persist(Snapshot snapshot)
    {
        snapshot.Keep("sums", ref _sums);
        snapshot.Keep("probes", ref _probes);
    }

    private ref double Sum(int effect, Figure figure) => ref _sums[Figures * effect + (int)figure];

    private double Mean(int effect, Figure figure) => Sum(effect, figure) / _probes;

    /// <summary>One probe of every effect, or null if it met a point with no density, or saw nothing of the data.</summary>
    private double[]? Curvatures(Vec<double> z, Sight here, Rng rng)
    {
        double[] curvatures = new double[_places.Length];
        int levels = target.Map.Levels.Length;
        for (int turn = 0; turn < Math.Min(MostTurns, levels); turn++)
        {
            List<int> effects = [];
            for (int level = turn; level < levels; level += MostTurns)
            {
                effects.AddRange(target.Map.EffectsOf(level));
            }

            double[] moved = z.ToArray();
            effects.ForEach(i => moved[_places[i]] += rng.Bernoulli(0.5) ? ProbeLength : -ProbeLength);
            if (Sight.At(target, moved) is not { } there)
            {
                return null;
            }

            foreach (int i in effects)
            {
                double drop = here.Slopes[i] - there.Slopes[i], step = (moved[_places[i]] - z[_places[i]]) * here.Widths[i];
                curvatures[i] = Math.Abs(drop * step) > Rounding ? drop / step : 0;
            }
        }

        return Array.Exists(curvatures, curvature => curvature != 0) ? curvatures : null;
    }

    /// <summary>A centring for each of some tied effects would bend the ridges between them, so they share one. True if they are tied.</summary>
    private bool FitTogether(ReadOnlySpan<int> effects, double[] precisions, double[] anchors)
    {
        double ownShares = 0, seen = 0, shared = 0;
        foreach (int i in effects)
        {
            double ownShare = Math.Pow(Mean(i, Figure.Curvature), 2) / Mean(i, Figure.SquaredCurvature);
            (ownShares, seen) = double.IsFinite(ownShare) ? (ownShares + ownShare, seen + 1) : (ownShares, seen);
            shared += Math.Sqrt(Mean(i, Figure.SquaredCurvature) / effects.Length) / effects.Length;
        }

        bool areTied = ownShares < LeastOwnShare * seen;
        foreach (int i in effects)
        {
            if ((areTied ? shared : Mean(i, Figure.Curvature)) is > 0 and < 1e200 and var precision)
            {
                double farthest = areTied ? 0 : FarthestAnchor / Math.Sqrt(precision);
                (precisions[i], anchors[i]) = (precision, Mean(i, Figure.Value) + Math.Clamp(Mean(i, Figure.Slope) / precision, -farthest, farthest));
            }
        }

        return areTied;
    }

    private enum Figure
    {
        Value,
        Slope,
        Curvature,
        SquaredCurvature,
    }
}
