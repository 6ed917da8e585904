using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>R-hat and the effective sample size of half chains of equal length.</summary>
internal sealed class HalfChains
{
    private readonly int _length, _draws;
    private readonly Autocovariance _autocovariance;
    private readonly double _within = double.NaN, _total = double.NaN;
    private HalfChains? _ensembles;

    /// <summary>Takes over <paramref name="halves"/>, which lie one after another, and centres each.</summary>
    public HalfChains(double[] halves, int length)
    {
        (_length, _draws, _autocovariance) = (length, halves.Length, new(halves, length));
        if (length < 2 || Sums.IsConstant(halves))
        {
            return;
        }

        double[] means = new double[halves.Length / length];
        for (int h = 0; h < means.Length; h++)
        {
            means[h] = Sums.Centre(halves.AsSpan(h * length, length));
        }

        Sums.Centre(means);
        double meanSquare = _autocovariance.At(0);
        _within = meanSquare * length / (length - 1);
        _total = meanSquare + Dense.Dot(means, means) / Math.Max(1, means.Length - 1);
    }

    public double RHat => Math.Sqrt((_ensembles ?? this)._total / (_ensembles ?? this)._within);

    /// <summary>
    /// Walkers move by one another, so they are no independent chains. R-hat compares the averages of whole ensembles, and the ESS comes
    /// from those averages too (Goodman and Weare 2010), unless the walkers disagree so much that taken apart they give less.
    /// </summary>
    public static HalfChains OfWalkers(double[] halves, int length, int walkers)
    {
        double[] averages = new double[halves.Length / walkers];
        for (int start = 0; start < halves.Length; start += 2 * length)
        {
            int ensemble = start / (2 * length * walkers);
            Dense.AddScaled(1.0 / walkers, halves.AsSpan(start, 2 * length), averages.AsSpan(2 * length * ensemble, 2 * length));
        }

        return new(halves, length) { _ensembles = new(averages, length) };
    }

    public double Ess() => _ensembles is null ? Ess(_total) : Math.Min(Ess(_total), _ensembles.Ess() * _draws / _ensembles._draws);

    /// <summary>
    /// The chance of so high an R-hat from chains that agree, and that mix as each does within itself, but with at least this ESS.
    /// The means of their halves then have the variance W halves / ESS, so the squares of those, in that unit, are chi-square.
    /// </summary>
    public double ChanceOfRHat(double leastEss)
    {
        if (_ensembles is not null)
        {
            return _ensembles.ChanceOfRHat(leastEss * _ensembles._draws / _draws);
        }

        int halves = _draws / Math.Max(_length, 1);
        double between = Math.Max(0, _total - _within * (_length - 1) / _length);
        double halfChiSquare = (halves - 1) * between * double.MaxNumber(Ess(_within), leastEss) / (2 * _within * halves);
        return Math.Exp(IncompleteGamma.Log(upper: true, (halves - 1) / 2.0, halfChiSquare, Math.Log(halfChiSquare)));
    }

    /// <summary>Sums autocorrelations in pairs while they are positive, and keeps them falling (Geyer 1992).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Ess(double variance)
    {
        if (_length < 3 || !(variance > 0))
        {
            return double.NaN;
        }

        double even = 1, pair = even + Correlation(1, variance), smallestPair = pair, sum = 0;
        int lag = 0;
        while (lag < _length - 5 && pair > 0)
        {
            smallestPair = Math.Min(smallestPair, pair);
            sum += smallestPair;
            lag += 2;
            even = Correlation(lag, variance);
            pair = even + Correlation(lag + 1, variance);
        }

        // With no pair to sum, R's posterior package credits half the draws.
        double lastEven = pair >= 0 || even > 0 ? even : 0;
        double autocorrelationTime = lag == 0 ? 2 : 2 * sum - 1 + lastEven;
        return _draws / Math.Max(autocorrelationTime, 1 / Math.Log10(_draws));
    }

    private double Correlation(int lag, double variance) => 1 - (_within - _autocovariance.At(lag)) / variance;
}
