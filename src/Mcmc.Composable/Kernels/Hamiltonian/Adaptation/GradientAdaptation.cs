using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>
/// The plan of a gradient kernel's warm-up. The metric is fitted to windows that begin with a few draws and grow, and the last
/// part of the warm-up settles the step size. The last metric's corrections are on trial there, on moves that they were not fitted to.
/// Windows count the kernel's own steps, however many it is given.
/// </summary>
internal sealed class GradientAdaptation(GradientKernel kernel, Leapfrog leapfrog, double firstStepSize)
{
    // Shares of the warm-up. Before the first, large energy errors are put down to the start.
    private const double WatchBegins = 0.15, LastWindowBegins = 0.45, LastWindowEnds = 0.75, TrialEnds = 0.87;
    private const int ShortestWindow = 4;

    // Until then the metric changes so much that the step size must follow fast, and is sought afresh after each window.
    private const int EarlySteps = 60;
    private const double EarlyShrinkage = 0.15, LateShrinkage = 0.4;

    // A chain that fails to move this many times in a row is frozen, and climbs again. If that never helps, it must not cost much.
    private const int FrozenAfter = 20, MostClimbs = 5;

    // The pace is this over the mixing time, so 5 at most.
    private const double PaceByTime = 8;

    private readonly StepSizeTuner _tuner = new(firstStepSize, leapfrog);
    private readonly AcceptanceGoal _goal = new(kernel);
    private readonly MetricLearner? _learner = kernel.Options.Metric is null ? new(leapfrog.Dimension, kernel.Options.LearnCorrelations) : null;
    private readonly DrawSpread? _spread = kernel.Options is NutsOptions { Classic: false, Metric: null } ? new(leapfrog.Dimension) : null;
    private long _steps, _windowEnd = ShortestWindow;
    private int _failures, _climbs;
    private bool _isSettling, _isOnTrial;

    public bool HasBegun => _steps > 0;

    /// <summary>Whether the chain should climb before its next step: it has not begun, or is frozen.</summary>
    public bool IsLost => _climbs == 0 || (_failures >= FrozenAfter && _climbs < MostClimbs);

    /// <summary>A chain that mixes in a short time has soon shown all that there is to learn.</summary>
    public int Pace => MixingTime > 0 ? Math.Max(2, (int)(PaceByTime / MixingTime)) : 1;

    public double SettledStepSize => _tuner.Settled;

    /// <summary>Long trajectories under a poor metric are wasted, for short ones show the curvature as well.</summary>
    public int MostSteps => _steps < 1 << 16 ? (int)(7 + _steps * _steps / 64) : int.MaxValue;

    private double MixingTime => leapfrog.Metric.Tactics.MixingTime;

    /// <summary>Forgets what was learnt before a climb, and takes the scales that it found for the first metric.</summary>
    public void BeginAgain(Vec<double>? scales)
    {
        (_steps, _windowEnd, _isSettling, _isOnTrial, _failures) = (0, ShortestWindow, false, false, 0);
        _climbs++;
        _tuner.Restart(firstStepSize);
        _learner?.Forget();
        _spread?.Forget();
        leapfrog.Metric = _learner is not null && scales is { } found ? new(found) : leapfrog.Metric;
    }

    /// <summary>Notes a step from where no trajectory could begin.</summary>
    public void NoteFailure() => _failures += FrozenAfter / 2;

    /// <summary>The step size for a trajectory from the origin of <paramref name="current"/>.</summary>
    [MethodImpl(Padded.Inline)]
    public double NextStepSize(Leapfrog current, Rng rng)
    {
        if (!HasBegun)
        {
            _tuner.Restart(StepSizeSearch.Find(current, _tuner.Settled, rng));
        }

        return _tuner.Current;
    }

    /// <summary>Learns from a trajectory of <paramref name="current"/>, which is another integrator if the state has changed length.</summary>
    [MethodImpl(Padded.Hot)]
    public void Learn(Leapfrog current, in Outcome outcome, double progress, Rng rng)
    {
        _steps++;
        _failures = outcome.Point == current.Origin || outcome.Point.LogDensity == current.Origin.LogDensity ? _failures + 1 : 0;
        if (progress > WatchBegins && _steps > EarlySteps)
        {
            _goal.Watch(Math.Max(outcome.EnergyError, current.MendedError));
        }

        if (current == leapfrog)
        {
            _spread?.Add(leapfrog.Origin.X, outcome.Point.X);
            if (outcome.Point != leapfrog.Origin && (!_isSettling || _isOnTrial))
            {
                _learner?.Add(leapfrog.Origin, outcome.Point);
            }
        }

        // Splitting hides a step size that is too large, so it counts against it.
        double acceptance = outcome.Acceptance * Math.Max(0, 1 - current.SplitSteps / 2.0);
        double goal = _goal.At(_tuner.Current, isMostlyStraight: MixingTime > 0);
        if (_isSettling)
        {
            _tuner.Settle(acceptance, goal);
            if (_isOnTrial && progress >= TrialEnds)
            {
                EndTrial();
            }

            return;
        }

        _tuner.Explore(acceptance, goal, _steps < EarlySteps ? EarlyShrinkage : LateShrinkage);
        if (current != leapfrog)
        {
            return;
        }

        _isSettling = progress >= LastWindowEnds;
        if (_isSettling || (_steps >= _windowEnd && progress < LastWindowBegins))
        {
            EndWindow(rng);
            _isOnTrial = _isSettling && _learner is not null && leapfrog.Metric.Rank > 0;
        }
    }

    /// <summary>The last quarter of the warm-up has shown how the final metric mixes.</summary>
    public void Finish() => leapfrog.Metric = WithTactics(leapfrog.Metric);

    public void Persist(Snapshot snapshot)
    {
        snapshot.Keep("steps", ref _steps);
        snapshot.Keep("window end", ref _windowEnd);
        snapshot.Keep("failures", ref _failures);
        snapshot.Keep("climbs", ref _climbs);
        snapshot.Keep("is settling", ref _isSettling);
        snapshot.Keep("is on trial", ref _isOnTrial);
        _tuner.Persist(snapshot.Section("step size"));
        _goal.Persist(snapshot.Section("goal"));
        _learner?.Persist(snapshot.Section("window"));
        _spread?.Persist(snapshot.Section("spread"));
    }

    /// <summary>Rotations can accept more than was asked for at any step size, so a user's target for that rules them out.</summary>
    private Metric WithTactics(Metric next) => _spread is null
        ? next
        : next with { Tactics = new(Rotates: kernel.Options.TargetAcceptance is null, Splits: true, _spread.MixingTime(leapfrog.Metric, next)) };

    private void EndTrial()
    {
        _isOnTrial = false;
        Metric judged = _learner!.Judge(leapfrog.Metric);
        if (judged.Rank < leapfrog.Metric.Rank)
        {
            leapfrog.Metric = judged;
            _tuner.Restart(_tuner.Settled);
        }
    }

    private void EndWindow(Rng rng)
    {
        _windowEnd = _steps + Math.Max(ShortestWindow, _steps / 2);
        double stepSize = _tuner.Settled;
        if (_learner is { CanFit: true })
        {
            leapfrog.Metric = WithTactics(_learner.Fit(leapfrog.Metric));
            _spread?.Forget();
            stepSize = Math.Min(stepSize, leapfrog.LongestStep);

            // Late in a warm-up that has gone well, the step size is near 1 and the metric hardly changes.
            if (_steps <= EarlySteps || stepSize is < 0.05 or > 2)
            {
                stepSize = StepSizeSearch.Find(leapfrog, stepSize, rng);
            }
        }

        _tuner.Restart(stepSize);
    }
}
