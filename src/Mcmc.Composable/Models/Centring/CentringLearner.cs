namespace Mcmc;

/// <summary>
/// Learns what the data say of each effect. A probe moves every z by a random sign, and sees how the slope of all terms but
/// the effect's own prior changes. Over several probes, what one effect does to the slope of another cancels.
/// </summary>
internal sealed class CentringLearner(CentredTarget target)
{
    /// <summary>Probes enough for a first guess.</summary>
    public const int FirstProbes = 4;

    private const int Figures = 5;
    private const double ProbeLength = 0.3;

    // Below this p s^2, a level that is written non-centred has no funnel to speak of.
    private const double Weak = 1;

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
        Sight? here = See(z);
        for (int probe = 0; here is not null && probe < times; probe++)
        {
            double[] moved = z.ToArray();
            Array.ForEach(_places, place => moved[place] += rng.Bernoulli(0.5) ? ProbeLength : -ProbeLength);
            Sight? there = See(moved);
            _probes += there is null ? 0 : 1;
            for (int i = 0; there is not null && i < _places.Length; i++)
            {
                double step = (moved[_places[i]] - z[_places[i]]) * here.Widths[i];
                double curvature = (here.Slopes[i] - there.Slopes[i]) / step;
                Sum(i, Figure.Value) += here.Effects[i];
                Sum(i, Figure.Slope) += here.Slopes[i];
                Sum(i, Figure.Curvature) += curvature;
                Sum(i, Figure.SquaredCurvature) += curvature * curvature;
                Sum(i, Figure.SquaredSpread) += here.Spreads[i] * here.Spreads[i];
            }
        }
    }

    /// <summary>Gives the target the centring that the probes show, and forgets them.</summary>
    public void Fit()
    {
        if (_probes == 0)
        {
            return;
        }

        double[] precisions = new double[_places.Length], anchors = new double[_places.Length];
        int first = 0;
        foreach (Level level in target.Map.Levels)
        {
            FitLevel([.. Enumerable.Range(first, level.Variable.Shape.Size)], precisions, anchors);
            first += level.Variable.Shape.Size;
        }

        double strength = Enumerable.Range(0, _places.Length).Max(i => precisions[i] * Mean(i, Figure.SquaredSpread));
        bool isNeeded = strength > Weak || Array.Exists(target.Map.Levels, level => level.IsWrittenCentred);
        target.Centring = isNeeded ? new(Vec.Own(precisions), Vec.Own(anchors)) : Centring.None(_places.Length);
        Array.Clear(_sums);
        _probes = 0;
    }

    public void Persist(Snapshot snapshot)
    {
        snapshot.Keep("sums", ref _sums);
        snapshot.Keep("probes", ref _probes);
    }

    private ref double Sum(int effect, Figure figure) => ref _sums[Figures * effect + (int)figure];

    private double Mean(int effect, Figure figure) => Sum(effect, figure) / _probes;

    /// <summary>
    /// The data tie some effects together, as those of a spline. A centring of their own for each would bend the ridges between them,
    /// so they share one.
    /// </summary>
    private void FitLevel(int[] effects, double[] precisions, double[] anchors)
    {
        double OwnShare(int i) => Math.Pow(Mean(i, Figure.Curvature), 2) / Mean(i, Figure.SquaredCurvature);
        bool areTied = effects.Select(OwnShare).Where(double.IsFinite).DefaultIfEmpty(1).Average() < LeastOwnShare;
        double shared = effects.Average(i => Math.Sqrt(Mean(i, Figure.SquaredCurvature) / effects.Length));
        foreach (int i in effects)
        {
            if ((areTied ? shared : Mean(i, Figure.Curvature)) is > 0 and < 1e200 and var precision)
            {
                double farthest = areTied ? 0 : FarthestAnchor / Math.Sqrt(precision);
                (precisions[i], anchors[i]) = (precision, Mean(i, Figure.Value) + Math.Clamp(Mean(i, Figure.Slope) / precision, -farthest, farthest));
            }
        }
    }

    private Sight? See(ReadOnlySpan<double> z)
    {
        double[] gradient = new double[z.Length];
        double logDensity = target.LogDensity(z, gradient);
        double[][] outputs = target.Run(target.Map.Effects, z);
        (double[] widths, double[] ofPriors) = (outputs[1], outputs[2]);
        double[] slopes = [.. _places.Select((place, i) => (gradient[place] - ofPriors[i]) / widths[i])];
        return double.IsFinite(logDensity + slopes.Sum()) ? new(outputs[0], widths, slopes, outputs[3]) : null;
    }

    private enum Figure
    {
        Value,
        Slope,
        Curvature,
        SquaredCurvature,
        SquaredSpread,
    }

    private sealed record Sight(double[] Effects, double[] Widths, double[] Slopes, double[] Spreads);
}
