namespace Mcmc;

/// <summary>
/// Robbins-Monro search for the scale that gives an acceptance rate. By Kesten's rule the gain falls only when the error
/// changes sign, so a scale that is wrong by many orders of magnitude is still found quickly.
/// </summary>
internal sealed class ScaleTuner(double scale, double targetAcceptance)
{
    // About 1e100 either way: a flat or impossible target must not drive the scale to infinity or zero.
    private const double LogLimit = 230;
    private double _logScale = Math.Log(scale);
    private double _lastError;
    private long _signChanges;
    private double _logTotal;
    private long _averaged;

    /// <summary>The geometric mean of the scales that were averaged, or else the latest.</summary>
    public double Settled => Math.Exp(_averaged > 0 ? _logTotal / _averaged : _logScale);

    /// <summary>The next scale.</summary>
    public double Update(double acceptance, bool average)
    {
        double error = acceptance - targetAcceptance;
        _signChanges += error * _lastError < 0 ? 1 : 0;
        _lastError = error;
        _logScale = Math.Clamp(_logScale + error / Math.Sqrt(1 + _signChanges), -LogLimit, LogLimit);
        if (average)
        {
            _logTotal += _logScale;
            _averaged++;
        }

        return Math.Exp(_logScale);
    }

    public double Restart(double newScale)
    {
        (_logScale, _signChanges, _logTotal, _averaged) = (Math.Log(newScale), 0, 0, 0);
        return newScale;
    }

    public void Persist(Snapshot snapshot)
    {
        snapshot.Keep("log scale", ref _logScale);
        snapshot.Keep("last error", ref _lastError);
        snapshot.Keep("sign changes", ref _signChanges);
        snapshot.Keep("log total", ref _logTotal);
        snapshot.Keep("averaged", ref _averaged);
    }
}
