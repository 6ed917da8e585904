using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>One chain: a kernel started on a target, with its generator and its count of steps.</summary>
internal sealed class Chain<TState>
{
    internal const string DivergencesName = "divergences";
    private const int ProgressMilliseconds = 100;

    private readonly RunOptions _options;
    private readonly WarmupClock _clock;
    private readonly long _iterations;
    private readonly Statistic _failedSolves;
    private long _nextDraw;
    private long _nextProgress;

    /// <summary>Starts the chain, or refuses an impossible start.</summary>
    public Chain(
        Target<TState> target,
        Transition<TState> kernel,
        Func<int, Rng, TState> start,
        RunOptions options,
        int index,
        bool endless = false,
        int replacementsUndone = 0)
    {
        (_options, Index, Rng) = (options, index, new Rng(options.Seed, index));
        _clock = new WarmupClock(options.Warmup) { ReplacementsUndone = replacementsUndone };
        _iterations = endless ? long.MaxValue : options.Warmup + (long)options.Draws * options.Thin;
        _nextDraw = (long)options.Warmup + options.Thin;

        TState first = AtStart("the start function", () => start(index, Rng));
        double logDensity = AtStart("the target", () => target.LogDensity(first));
        if (!double.IsFinite(logDensity))
        {
            throw new ArgumentException(
                Text.Invariant($"Chain {index} cannot start at {Text.Of(first)}: the log density there is {logDensity}, and it must be finite."), nameof(start));
        }

        var position = new Position<TState>(target, first, _clock) { Guard = target as IKnowsSupport<TState> };
        position.MoveTo(first, logDensity);
        Stepper = kernel.StartAt(position);
        _failedSolves = Stepper.TrackProblemOfChain(
            "failed ODE solves",
            "Each such point was rejected. Look for a solution that blows up or times out of order, or raise MaxSteps in OdeOptions.");
        if (options.Warmup == 0)
        {
            Stepper.FreezeAll();
        }
    }

    public int Index { get; }

    public IScout<TState>? Scout { get; init; }

    public Rng Rng { get; }

    public Stepper<TState> Stepper { get; }

    /// <summary>The steps that are complete, warm-up included.</summary>
    public long Iteration { get; private set; }

    public bool IsComplete => Iteration >= _iterations;

    public TState State => Stepper.Position.State;

    public long Divergences => _clock.IsRunning ? 0 : (long)Counters.Where(counter => counter.Name == DivergencesName).Sum(counter => counter.Total);

    private IEnumerable<Statistic> Counters => DrawStatistics.Of(Stepper).Select(entry => entry.Statistic);

    /// <summary>Steps on to the next draw to keep. False if the chain is complete, or was stopped first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool NextDraw(CancellationToken stop)
    {
        while (!IsComplete && !stop.IsCancellationRequested)
        {
            if (Step())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Takes one step, and says whether it ends at a draw to keep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Step()
    {
        if (Iteration == 0 && Scout is not null)
        {
            Stepper.Position.MoveTo(Scout.Place(Index, State));
        }

        if (FailedSolves.ArePossible)
        {
            StepAndCountFailedSolves();
        }
        else
        {
            Stepper.Step(Rng);
        }

        Iteration += _clock.IsRunning ? AdvanceWarmup() : 1;
        if (_options.Progress is not null)
        {
            ReportProgress(_options.Progress);
        }

        if (Iteration != _nextDraw)
        {
            return false;
        }

        _nextDraw += _options.Thin;
        return true;
    }

    /// <summary>Sets a new chain's clock and generator to saved values. Past the warm-up its steppers are frozen first, to load in their final form.</summary>
    public void SkipTo(long iteration, RngState rng)
    {
        Rng.Restore(rng);
        (Iteration, _clock.Done) = (iteration, (int)Math.Min(iteration, _options.Warmup));
        long drawsMade = Math.Max(0, iteration - _options.Warmup) / _options.Thin;
        _nextDraw = _options.Warmup + (drawsMade + 1) * _options.Thin;
        if (!_clock.IsRunning)
        {
            Stepper.FreezeAll();
        }
    }

    /// <summary>Says where the chain was when <paramref name="cause"/> was thrown.</summary>
    public SamplingException Failure(Exception cause) => new(
        Index, Stepper.IsStepping ? Iteration + 1 : Iteration, KernelPath.ToFailure(Stepper), $", at the state {Describe(State)}", cause);

    internal static string Describe(TState state)
    {
        try
        {
            return Text.Of(state);
        }
        catch (Exception error)
        {
            // The first failure and its draws matter more than this one.
            return $"(whose ToString threw {error.GetType().Name})";
        }
    }

    private void StepAndCountFailedSolves()
    {
        long before = FailedSolves.OnThisThread;
        Stepper.Step(Rng);
        for (long failure = before; failure < FailedSolves.OnThisThread; failure++)
        {
            _failedSolves.Add();
        }
    }

    /// <summary>Gives the steps of the warm-up that the last one counts as.</summary>
    private int AdvanceWarmup()
    {
        int steps = _options.GivenWarmup is null ? Math.Clamp(Stepper.WarmupPace, 1, _clock.Iterations - _clock.Done) : 1;
        _clock.Done += steps;
        if (!_clock.IsRunning)
        {
            Stepper.FreezeAll();
        }

        return steps;
    }

    private T AtStart<T>(string where, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error)
        {
            throw new SamplingException(Index, 0, where, "", error);
        }
    }

    private void ReportProgress(IProgress<RunProgress> progress)
    {
        long now = Environment.TickCount64;
        if (now < _nextProgress && !IsComplete)
        {
            return;
        }

        _nextProgress = now + ProgressMilliseconds;
        progress.Report(new RunProgress
        {
            Chain = Index,
            Chains = _options.Chains,
            Iteration = Iteration,
            Iterations = _iterations,
            IsWarmup = _clock.IsRunning,
            Divergences = Divergences,
        });
    }
}
