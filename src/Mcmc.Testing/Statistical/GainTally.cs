namespace Mcmc.Testing;

/// <summary>
/// The change that a kernel makes to the log posterior, which a right one gives mean 0. Every constant cancels from it, whereas the log
/// posterior itself is ruled by the data. The evidence needs a bound, so several are tried, each until a change passes it.
/// </summary>
internal sealed class GainTally(int statistics, int steps)
{
    private static readonly double[] Multiples = [1, 4, 16, 64];

    // The log density of d parameters varies by about sqrt(d / 2), with an exponential tail.
    private readonly double _leastBound = 16 + 4 * Math.Sqrt(statistics);
    private Tally _tally;
    private double _largest;
    private long _count;

    public void Add(double[] gains)
    {
        foreach (double gain in gains)
        {
            (_tally, _largest) = (_tally + Tally.Of(gain), Math.Max(_largest, Math.Abs(gain)));
        }

        _count += gains.Length;
    }

    public void Weigh(Evidence evidence, double share)
    {
        foreach (double bound in Multiples.Select(multiple => multiple * _leastBound))
        {
            Tally scaled = _largest <= bound ? new(_tally.Sum / bound, _tally.Squares / (bound * bound)) : default;
            if (evidence.IsStrongest(scaled, share / Multiples.Length, Guarantee.MeanZero))
            {
                (string change, double size) = (_tally.Sum > 0 ? "raised" : "lowered", Math.Abs(_tally.Sum) / _count);
                evidence.Report($"{Evidence.After(steps)}, the kernel has {change} the log density by {size:G2} on average", scaled);
            }
        }
    }
}
