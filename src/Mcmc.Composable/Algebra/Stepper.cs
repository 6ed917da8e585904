using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>The statistics, parts and warm-up of a stepper. Steppers derive from <see cref="Stepper{TState}"/>.</summary>
public abstract class Stepper
{
    internal const string AcceptanceName = "acceptance";

    private readonly WarmupClock _clock;
    private readonly List<Statistic> _statistics = [];
    private readonly int _startedAt;
    private List<Stepper>? _parts;
    private int[]? _savedStarts;
    private bool _isFrozen;
    private double _logRatio;

    private protected Stepper(WarmupClock clock)
    {
        (_clock, _startedAt) = (clock, clock.Done);
        Acceptance = Track(AcceptanceName);
    }

    /// <summary>The kernel that started this stepper.</summary>
    internal Transition Source { get; set; } = null!;

    internal IReadOnlyList<Stepper> Parts => (IReadOnlyList<Stepper>?)_parts ?? [];

    internal IReadOnlyList<Statistic> Statistics => _statistics;

    /// <summary>Whether this is one of many copies of a part, which are reported as one node.</summary>
    internal bool IsPooled { get; private set; }

    /// <summary>Whether this stepper has a position apart from its parent's.</summary>
    internal bool OwnsPosition { get; set; }

    /// <summary>True inside a step, so after an exception it marks the path to the kernel at fault.</summary>
    internal bool IsStepping { get; private protected set; }

    internal abstract object UntypedTarget { get; }

    /// <summary>The steps that this stepper has completed since the warm-up ended, or during warm-up since it began.</summary>
    protected internal long StepsTaken { get; private protected set; }

    /// <summary>Whether the chain is in warm-up, the only time when a stepper may tune itself.</summary>
    protected bool IsTuning => _clock.IsRunning;

    /// <summary>The length of the warm-up, in steps of the whole sampler. A part may get more steps than that, or fewer.</summary>
    protected int WarmupIterations => _clock.Iterations;

    /// <summary>The share of the warm-up that is done, from 0 to 1.</summary>
    protected double WarmupProgress => IsTuning ? (double)_clock.Done / _clock.Iterations : 1;

    /// <summary>
    /// How many steps of the default warm-up its next one is worth: more than 1 if its tuning is going well. Only the whole sampler's
    /// stepper is asked, and an operator may pass on the answer of its part. A warm-up of a given length is never hastened.
    /// </summary>
    protected internal virtual int WarmupPace => 1;

    /// <summary>The acceptance rate. <see cref="Accept"/> adds to it; a stepper with a rule of its own adds values from 0 to 1.</summary>
    protected Statistic Acceptance { get; }

    /// <summary>The probability with which the last call of <see cref="Accept"/> would accept: a smooth signal for tuning.</summary>
    protected double AcceptanceProbability => (_logRatio >= 0 ? 1 : Math.Exp(_logRatio)) / (IsTuning ? _clock.AcceptanceCeiling : 1);

    /// <summary>
    /// The most that any proposal can be accepted, which is 1 unless the target is noisy. An operator sets it while its part steps,
    /// and in warm-up <see cref="AcceptanceProbability"/> is a share of it, so that the part aims at a rate that it can reach.
    /// </summary>
    protected double AcceptanceCeiling { get => _clock.AcceptanceCeiling; set => _clock.AcceptanceCeiling = value; }

    internal IEnumerable<Stepper> Descendants() => Tree.Walk(this, node => node.Parts);

    /// <summary>For what the chain itself counts, and reports with its outermost kernel.</summary>
    internal Statistic TrackProblemOfChain(string name, string advice) => TrackProblem(name, advice);

    internal IEnumerable<string> OwnWarnings() => Warnings();

    /// <summary>Drops what this stepper and all below it keep hidden, before they are put to work on another chain's state.</summary>
    internal void ForgetAll()
    {
        Forget();
        _parts?.ForEach(part => part.ForgetAll());
    }

    /// <summary>Ends the warm-up of this stepper and all below it, parts first.</summary>
    internal void FreezeAll()
    {
        foreach (Stepper node in Descendants().Reverse().Where(node => !node._isFrozen))
        {
            node._isFrozen = true;
            node.StepsTaken = 0;
            node._statistics.ForEach(statistic => statistic.EndWarmup());
            node.Freeze();
        }
    }

    internal abstract void PersistPosition(Snapshot snapshot, bool withState);

    /// <summary>Saves or loads this stepper, but neither its position nor its parts. Loading starts the parts that had started.</summary>
    internal void PersistSelf(Snapshot snapshot)
    {
        (int[] starts, long steps) = ([.. Parts.Select(part => part._startedAt)], StepsTaken);
        snapshot.Keep("parts", ref starts);
        snapshot.Keep("steps", ref steps);
        snapshot.Keep("log ratio", ref _logRatio);
        (StepsTaken, _savedStarts) = (steps, snapshot.IsLoading ? starts : null);
        Persist(snapshot.Section("own"));
        _savedStarts = null;
        if (Parts.Count != starts.Length)
        {
            (int saved, int now) = (starts.Length, Parts.Count);
            throw new InvalidDataException(Text.Invariant($"Its stepper had started {saved} parts when it was saved, and has {now} after Persist."));
        }

        // Most statistics count problems that never come, and a sweep has several for each of its sites.
        Snapshot statistics = snapshot.Section("statistics");
        foreach (Statistic statistic in _statistics)
        {
            bool isSaved = snapshot.IsLoading ? statistics.Has(statistic.Name) : !statistic.IsUnused;
            if (isSaved || snapshot.IsLoading)
            {
                statistic.Persist(isSaved ? statistics : null);
            }
        }
    }

    /// <summary>Reports the mean of a quantity. Call it when the stepper is made.</summary>
    /// <param name="name">Its name in the report.</param>
    /// <param name="perDraw">Whether the trace also keeps its latest value at each draw.</param>
    protected Statistic Track(string name, bool perDraw = false) => Register(new(name, null, perDraw));

    /// <summary>Counts something that should not happen, and warns if it does after warm-up. Call it when the stepper is made.</summary>
    /// <param name="name">What is counted, in the plural.</param>
    /// <param name="advice">What it means and what the user can do.</param>
    /// <param name="perDraw">Whether the trace also keeps the count at each draw.</param>
    protected Statistic TrackProblem(string name, string advice, bool perDraw = false)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(advice);
        return Register(new(name, advice, perDraw));
    }

    /// <summary>The Metropolis rule: true with probability min(1, exp(<paramref name="logRatio"/>)), and never for NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool Accept(double logRatio, Rng rng)
    {
        _logRatio = logRatio = double.IsNaN(logRatio) ? double.NegativeInfinity : logRatio;

        // This branch cannot be predicted, so the counting waits until it is settled.
        if (rng.BernoulliLog(logRatio))
        {
            Acceptance.Add(1);
            return true;
        }

        Acceptance.Add(0);
        return false;
    }

    /// <summary>Called once when the warm-up ends, or before the first step if there is none. Settle the tuning here.</summary>
    protected virtual void Freeze()
    {
    }

    /// <summary>Drops a hidden momentum, so that the next step draws a new one. SMC and the laws call it when they move on to another particle.</summary>
    protected virtual void Forget()
    {
    }

    /// <summary>Warnings that a plain count cannot express, asked for when the run ends.</summary>
    protected virtual IEnumerable<string> Warnings() => [];

    /// <summary>
    /// Saves or loads all that the stepper remembers between steps. Its statistics and parts are taken care of. A stepper that does not
    /// override this has all its fields saved. A checkpoint is loaded into a new stepper, after <see cref="Freeze"/> if the warm-up is over.
    /// </summary>
    protected virtual void Persist(Snapshot snapshot)
    {
    }

    private protected Stepper<TPart> Adopt<TPart>(Transition<TPart> part, Position<TPart> position, bool pooled)
    {
        ArgumentNullException.ThrowIfNull(part);

        // A part that is started again on loading must find the warm-up where it first did, or it might take another form.
        int now = _clock.Done;
        _clock.Done = Parts.Count < _savedStarts?.Length ? _savedStarts[Parts.Count] : now;
        Stepper<TPart> stepper = part.StartAt(position);
        _clock.Done = now;
        stepper.IsPooled = pooled;
        (_parts ??= []).Add(stepper);
        if (_isFrozen)
        {
            stepper.FreezeAll();
        }

        return stepper;
    }

    private Statistic Register(Statistic statistic)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(statistic.Name, "name");
        if (_statistics.Exists(other => other.Name == statistic.Name))
        {
            throw new ArgumentException($"{GetType().Name} already has a statistic named '{statistic.Name}'.");
        }

        _statistics.Add(statistic);
        return statistic;
    }
}
