using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>
/// Finds the step size with a given mean acceptance. Dual averaging (Hoffman and Gelman 2014, section 3.2) follows a changing
/// metric. Its iterates stay noisy, and their average accepts more than was asked, so Robbins-Monro steps finish the work.
/// </summary>
internal sealed class StepSizeTuner(double stepSize, Leapfrog leapfrog)
{
    private const double Delay = 10, LargestLog = 200;

    private double _centre = Math.Log(stepSize), _log = Math.Log(stepSize), _average = Math.Log(stepSize), _shortfall;
    private long _count;

    public double Current { get; private set; } = stepSize;

    public double Settled => Math.Exp(_average);

    private double Ceiling => Math.Min(LargestLog, Math.Log(leapfrog.LongestStep));

    public void Restart(double size)
    {
        _centre = _log = _average = Math.Log(size);
        (_shortfall, _count, Current) = (0, 0, Math.Exp(_log));
    }

    /// <summary>A step of dual averaging. The paper's shrinkage is 0.05; more keeps the iterates nearer to where they began.</summary>
    [MethodImpl(Padded.Hot)]
    public void Explore(double acceptance, double target, double shrinkage)
    {
        double root = Math.Sqrt(++_count);
        _shortfall += target - acceptance;
        _log = Math.Clamp(_centre - root / (shrinkage * (_count + Delay)) * _shortfall, -LargestLog, Ceiling);
        _average += (_log - _average) / (root * Math.Sqrt(root));
        Current = Math.Exp(_log);
    }

    /// <summary>A Robbins-Monro step. The rejection rate grows about as the step size squared, which gives the gain.</summary>
    [MethodImpl(Padded.Hot)]
    public void Settle(double acceptance, double target)
    {
        double gain = 1 / (2 * target * (1 - target) * (++_count + Delay));
        _average = _log = Math.Clamp(_log + Math.Min(gain, 1) * (acceptance - target), -LargestLog, Ceiling);
        Current = Math.Exp(_log);
    }

    public void Persist(Snapshot snapshot)
    {
        snapshot.Keep("centre", ref _centre);
        snapshot.Keep("log", ref _log);
        snapshot.Keep("average", ref _average);
        snapshot.Keep("shortfall", ref _shortfall);
        snapshot.Keep("count", ref _count);
        Current = Math.Exp(_log);
    }
}
