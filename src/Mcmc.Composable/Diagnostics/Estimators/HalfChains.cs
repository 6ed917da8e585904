using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>R-hat and the effective sample size of half chains of equal length.</summary>
internal sealed class HalfChains
{
    private readonly int _length, _draws;
    private readonly Autocovariance _autocovariance;
    private readonly double _within = double.NaN, _total = double.NaN;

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
        _total = meanSquare + Dense.Dot(means, means) / (means.Length - 1);
    }

    public double RHat => Math.Sqrt(_total / _within);

    /// <summary>Sums autocorrelations in pairs while they are positive, and keeps them falling (Geyer 1992).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Ess()
    {
        if (_length < 3 || double.IsNaN(_total))
        {
            return double.NaN;
        }

        double even = 1, pair = even + Correlation(1), smallestPair = pair, sum = 0;
        int lag = 0;
        while (lag < _length - 5 && pair > 0)
        {
            smallestPair = Math.Min(smallestPair, pair);
            sum += smallestPair;
            lag += 2;
            even = Correlation(lag);
            pair = even + Correlation(lag + 1);
        }

        // With no pair to sum, R's posterior package credits half the draws.
        double lastEven = pair >= 0 || even > 0 ? even : 0;
        double autocorrelationTime = lag == 0 ? 2 : 2 * sum - 1 + lastEven;
        return _draws / Math.Max(autocorrelationTime, 1 / Math.Log10(_draws));
    }

    private double Correlation(int lag) => 1 - (_within - _autocovariance.At(lag)) / _total;
}
