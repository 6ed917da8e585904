using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>E-BFMI (Betancourt 2016): the mean squared change of the energy from step to step, over its variance.</summary>
internal sealed class EnergyMixing
{
    private const double LowestHealthy = 0.3;
    private const int FewestToJudge = 100;

    private long _count;
    private double _last, _mean, _squaredDeviations, _squaredChanges;

    public double Fraction => _squaredChanges / _squaredDeviations;

    public bool IsLow => _count >= FewestToJudge && Fraction < LowestHealthy;

    [MethodImpl(Padded.Inline)]
    public void Add(double energy)
    {
        double deviation = energy - _mean, change = _count == 0 ? 0 : energy - _last;
        _mean += deviation / ++_count;
        _squaredDeviations += deviation * (energy - _mean);
        _squaredChanges += change * change;
        _last = energy;
    }

    public void Persist(Snapshot snapshot)
    {
        snapshot.Keep("count", ref _count);
        snapshot.Keep("last", ref _last);
        snapshot.Keep("mean", ref _mean);
        snapshot.Keep("squared deviations", ref _squaredDeviations);
        snapshot.Keep("squared changes", ref _squaredChanges);
    }
}
