using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>A quantity that a stepper reports. It is pooled over chains, with warm-up kept apart.</summary>
public sealed class Statistic
{
    private double _total;
    private long _count;
    private double _warmupTotal;
    private double _last;
    private double _totalAtDraw;
    private long _countAtDraw;

    internal Statistic(string name, string? warning, bool perDraw) => (Name, Warning, PerDraw) = (name, warning, perDraw);

    /// <summary>The sum of this chain's values since its warm-up ended, or during warm-up since it began.</summary>
    public double Total => _total;

    internal long Count => _count;

    internal double WarmupTotal => _warmupTotal;

    internal string Name { get; }

    /// <summary>Null, or what to tell the user if the total after warm-up is above zero.</summary>
    internal string? Warning { get; }

    internal bool PerDraw { get; }

    internal bool IsUnused => _count == 0 && _warmupTotal == 0 && _countAtDraw == 0;

    /// <summary>Records one value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value = 1)
    {
        _last = value;
        _total += value;
        _count++;
    }

    /// <summary>The value for a kept draw: the problems since the draw before, or else the latest value, NaN if none is new.</summary>
    internal double TakeDraw()
    {
        double value = Warning is not null ? _total - _totalAtDraw : _count > _countAtDraw ? _last : double.NaN;
        (_totalAtDraw, _countAtDraw) = (_total, _count);
        return value;
    }

    internal void EndWarmup() => (_warmupTotal, _total, _count) = (_total, 0, 0);

    /// <summary>Saves or loads it as one entry. Without a snapshot it is cleared, as one that had never been used.</summary>
    internal void Persist(Snapshot? snapshot)
    {
        double[] values = snapshot is null ? new double[6] : [_total, _count, _warmupTotal, _last, _totalAtDraw, _countAtDraw];
        snapshot?.Keep(Name, ref values);
        (_total, _count, _warmupTotal) = (values[0], (long)values[1], values[2]);
        (_last, _totalAtDraw, _countAtDraw) = (values[3], values[4], (long)values[5]);
    }
}
