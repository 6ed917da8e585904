using System.Diagnostics;

namespace Mcmc.Orleans;

/// <summary>How long this process has waited. Time in which it was itself frozen, or its machine asleep, hardly counts.</summary>
internal sealed class WaitClock
{
    private static readonly TimeSpan LongestGap = TimeSpan.FromSeconds(10);

    private readonly Lock _looking = new();
    private long _lastLook = Stopwatch.GetTimestamp();
    private TimeSpan _waited;

    public TimeSpan Look()
    {
        lock (_looking)
        {
            TimeSpan gap = Stopwatch.GetElapsedTime(_lastLook);
            _lastLook = Stopwatch.GetTimestamp();
            return _waited += gap < LongestGap ? gap : LongestGap;
        }
    }

    public void Reset()
    {
        lock (_looking)
        {
            (_lastLook, _waited) = (Stopwatch.GetTimestamp(), TimeSpan.Zero);
        }
    }
}
