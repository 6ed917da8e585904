namespace Mcmc;

/// <summary>
/// Learns what the data say of each effect. A probe moves every z by a random sign, and sees how the slope of all terms but
/// the effect's own prior changes. Over several probes, what one effect does to the slope of another cancels.
/// </summary>
internal sealed class CentringLearner(CentredTarget target)
{
    /// <summary>Probes enough for a first guess.</summary>
    public const int FirstProbes = 4;

    private const double ProbeLength = 0.3;

    // Below this p s^2, a level that is written non-centred has no funnel to speak of.
    private const double Weak = 1;

    // An anchor is within this many of its sds of where the effect has been. A likelihood with little curvature would put it anywhere.
    private const double FarthestAnchor = 4;

    private readonly int[] _places = target.Map.Places;

    // For each effect, sums over the probes of: its value, the slope, the curvature, and the square of the spread.
    private double[] _sums = new double[4 * target.Map.Places.Length];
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
                _sums[4 * i] += here.Effects[i];
                _sums[4 * i + 1] += here.Slopes[i];
                _sums[4 * i + 2] += (here.Slopes[i] - there.Slopes[i]) / step;
                _sums[4 * i + 3] += here.Spreads[i] * here.Spreads[i];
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
        double strength = 0;
        for (int i = 0; i < _places.Length; i++)
        {
            double Mean(int sum) => _sums[4 * i + sum] / _probes;
            if (Mean(2) is > 0 and < 1e200 and var precision)
            {
                double farthest = FarthestAnchor / Math.Sqrt(precision);
                (precisions[i], anchors[i]) = (precision, Mean(0) + Math.Clamp(Mean(1) / precision, -farthest, farthest));
                strength = Math.Max(strength, precision * Mean(3));
            }
        }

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

    private Sight? See(ReadOnlySpan<double> z)
    {
        double[] gradient = new double[z.Length];
        double logDensity = target.LogDensity(z, gradient);
        double[][] outputs = target.Run(target.Map.Effects, z);
        (double[] widths, double[] ofPriors) = (outputs[1], outputs[2]);
        double[] slopes = [.. _places.Select((place, i) => (gradient[place] - ofPriors[i]) / widths[i])];
        return double.IsFinite(logDensity + slopes.Sum()) ? new(outputs[0], widths, slopes, outputs[3]) : null;
    }

    private sealed record Sight(double[] Effects, double[] Widths, double[] Slopes, double[] Spreads);
}
