using MathNet.Numerics;

namespace Mcmc;

/// <summary>
/// The powers of the rungs, from the hottest up to 1, and the rate at which each pair of neighbours rejects swaps.
/// Warm-up moves the rungs, in growing rounds, until those rates are equal (Syed, Bouchard-Côté, Deligiannidis and Doucet 2022).
/// </summary>
internal sealed class Ladder(double[] powers, bool tunes)
{
    // Shares of the warm-up. The ladder is fixed halfway, so that the rungs' own kernels settle on their final targets.
    private const double LastRoundBegins = 0.3, LastRoundEnds = 0.5;
    private const int ShortestRound = 6;

    private double[] _powers = powers, _rejections = new double[powers.Length - 1], _counts = new double[powers.Length - 1];
    private long _scans, _roundEnd = ShortestRound;
    private bool _isTuning = tunes;

    public ReadOnlySpan<double> Powers => _powers;

    public Vec<double> RejectionRates => Vec.Init(_counts.Length, pair => _rejections[pair] / _counts[pair]);

    public static double[] FirstGuess(double least, int rungs) =>
        [.. Enumerable.Range(0, rungs).Select(i => i / (rungs - 1.0)).Select(share => least > 0 ? Math.Pow(least, 1 - share) : Math.Pow(share, 4))];

    public static bool IsValid(ReadOnlySpan<double> powers)
    {
        bool rises = powers.Length >= 2 && powers[0] >= 0 && powers[^1] == 1;
        for (int i = 1; i < powers.Length; i++)
        {
            rises &= powers[i] > powers[i - 1];
        }

        return rises;
    }

    public void Observe(int pair, double logRatio)
    {
        _rejections[pair] += logRatio >= 0 ? 0 : 1 - Math.Exp(logRatio);
        _counts[pair]++;
    }

    /// <summary>Called after each scan of the warm-up. True if the powers have changed.</summary>
    public bool Tune(double progress)
    {
        if (!_isTuning)
        {
            return false;
        }

        _scans++;
        _isTuning = progress < LastRoundEnds;
        bool endsEarlyRound = _scans >= _roundEnd && progress < LastRoundBegins;
        bool endsRound = _isTuning ? endsEarlyRound : _scans >= ShortestRound;
        if (!endsRound)
        {
            return false;
        }

        double[] next = Equalised();
        _powers = IsValid(next) ? next : _powers;
        _roundEnd = _scans + Math.Max(ShortestRound, _scans / 2);
        Forget();
        return true;
    }

    public void Forget()
    {
        Array.Clear(_rejections);
        Array.Clear(_counts);
    }

    public void Persist(Snapshot snapshot)
    {
        snapshot.Keep("powers", ref _powers);
        snapshot.Keep("rejections", ref _rejections);
        snapshot.Keep("counts", ref _counts);
        snapshot.Keep("scans", ref _scans);
        snapshot.Keep("round end", ref _roundEnd);
        snapshot.Keep("is tuning", ref _isTuning);
    }

    private double[] Equalised()
    {
        // A rate is erf(distance) when log likelihoods are normal. Distances, unlike rates, still add up across a wide gap.
        double[] distances = [.. RejectionRates.Select(rate => SpecialFunctions.ErfInv(double.IsNaN(rate) ? 0.5 : Math.Clamp(rate, 1e-3, 0.999)))];
        double[] next = [.. _powers];
        double even = distances.Average(), passed = 0;
        for (int rung = 1, pair = 0; rung < distances.Length; rung++)
        {
            while (passed + distances[pair] < rung * even)
            {
                passed += distances[pair++];
            }

            // Distance grows with the logarithm of the power. In a wide gap above 0, most of it lies very near to 0.
            (double share, double low, double high) = ((rung * even - passed) / distances[pair], _powers[pair], _powers[pair + 1]);
            next[rung] = low > 0 ? low * Math.Pow(high / low, share) : high * Math.Pow(share, 1 + distances[pair] * distances[pair]);
        }

        return next;
    }
}
