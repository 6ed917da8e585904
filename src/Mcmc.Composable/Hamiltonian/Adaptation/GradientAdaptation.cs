using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>
/// The plan of a gradient kernel's warm-up. The metric is fitted to windows that begin with a few draws and grow, and the last
/// part of the warm-up settles the step size alone. Windows count the kernel's own steps, however many it is given.
/// </summary>
internal sealed class GradientAdaptation(GradientKernel kernel, Leapfrog leapfrog, double firstStepSize)
{
    // Shares of the warm-up: no window begins after the first, and the last window ends at the second.
    private const double LastWindowBegins = 0.45, LastWindowEnds = 0.75;
    private const int ShortestWindow = 4, EarlySteps = 60;

    private readonly StepSizeTuner _tuner = new(firstStepSize);
    private readonly MetricLearner? _learner = kernel.Options.Metric is null ? new(leapfrog.Dimension, kernel.Options.LearnCorrelations) : null;
    private long _steps, _windowEnd = ShortestWindow;
    private bool _needsSearch = true, _isSettling;

    public bool HasBegun => _steps > 0;

    public double SettledStepSize => _tuner.Settled;

    /// <summary>Long trajectories under a poor metric are wasted, for short ones show the curvature as well.</summary>
    public int MostSteps => (int)Math.Min(int.MaxValue, 7 + _steps * _steps / 64);

    /// <summary>The step size for a trajectory from the origin of <paramref name="current"/>.</summary>
    [MethodImpl(Padded.Inline)]
    public double Prepare(Leapfrog current, Rng rng)
    {
        if (_needsSearch)
        {
            Search(current, rng);
        }

        return _tuner.Current;
    }

    [MethodImpl(Padded.Hot)]
    public void Learn(Leapfrog current, in Outcome outcome, double progress)
    {
        double target = kernel.Options.TargetAcceptance ?? kernel.UsualAcceptance;
        _steps++;
        if (_isSettling)
        {
            _tuner.Settle(outcome.Acceptance, target);
            return;
        }

        _tuner.Explore(outcome.Acceptance, target, _steps < EarlySteps ? 0.15 : 0.4);
        if (current == leapfrog && outcome.Point != leapfrog.Origin)
        {
            _learner?.Add(leapfrog.Origin, outcome.Point);
        }

        _isSettling = progress >= LastWindowEnds;
        if (_isSettling || (_steps >= _windowEnd && progress < LastWindowBegins))
        {
            EndWindow();
        }
    }

    public void Persist(Snapshot snapshot)
    {
        snapshot.Keep("steps", ref _steps);
        snapshot.Keep("window end", ref _windowEnd);
        snapshot.Keep("needs search", ref _needsSearch);
        snapshot.Keep("is settling", ref _isSettling);
        _tuner.Persist(snapshot.Section("step size"));
        _learner?.Persist(snapshot.Section("window"));
    }

    private void Search(Leapfrog current, Rng rng)
    {
        _tuner.Restart(StepSizeSearch.Find(current, _tuner.Settled, rng));
        _needsSearch = false;
    }

    private void EndWindow()
    {
        _windowEnd = _steps + Math.Max(ShortestWindow, _steps / 2);
        leapfrog.Metric = _learner?.Fit(leapfrog.Metric) ?? leapfrog.Metric;
        _tuner.Restart(_tuner.Settled);
        _needsSearch = !_isSettling;
    }
}
