using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>A kernel at work on one chain. It owns the buffers, the tuning and the counters.</summary>
public abstract class Stepper<TState> : Stepper
{
    private readonly Statistic _invalidDensities;
    private readonly Statistic _impossibleStates;

    /// <summary>A stepper that moves <paramref name="position"/>.</summary>
    protected Stepper(Position<TState> position)
        : base((position ?? throw new ArgumentNullException(nameof(position))).Clock)
    {
        Position = position;
        _invalidDensities = TrackProblem(
            "NaN densities",
            "A log density was NaN or plus infinity, and the move was rejected. Return minus infinity outside the support, and look for overflow.");
        _impossibleStates = TrackProblem(
            "steps from an impossible state",
            "Another kernel left the chain where the log density is not finite, so that kernel and the target disagree.");
    }

    /// <summary>Where the chain is.</summary>
    public Position<TState> Position { get; }

    /// <summary>The kernel with its tuning written in: an immutable value that moves as this stepper now does.</summary>
    public Transition<TState> Tuned => DeepStack.Guard(TunedKernel);

    internal sealed override object UntypedTarget => Position.Target;

    /// <summary>The log density at the current state. A value that is not finite is counted and reported.</summary>
    protected double CurrentLogDensity
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => double.IsFinite(Position.KnownLogDensity) ? Position.KnownLogDensity : ComputeCurrent();
    }

    /// <summary>Takes one step. An operator calls this on its parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step(Rng rng)
    {
        IsStepping = true;
        Move(rng);
        IsStepping = false;
        StepsTaken++;
    }

    internal sealed override void PersistPosition(Snapshot snapshot, bool withState) => Position.Persist(snapshot, withState);

    /// <summary>Moves <see cref="Position"/> by one step of the kernel, or leaves it where it is.</summary>
    protected abstract void Move(Rng rng);

    /// <summary>Gives <see cref="Tuned"/>. A stepper that tunes itself, or has parts that may, overrides it.</summary>
    protected virtual Transition<TState> TunedKernel() => (Transition<TState>)Source;

    /// <summary>The target's log density at a candidate. NaN and plus infinity are counted, and given as minus infinity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected double Evaluate(TState state) => Checked(Position.Target.LogDensity(state));

    /// <summary>Treats a log density that the stepper computed itself as <see cref="Evaluate"/> does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected double Checked(double logDensity)
    {
        if (logDensity < double.PositiveInfinity)
        {
            return logDensity;
        }

        _invalidDensities.Add();
        return double.NegativeInfinity;
    }

    /// <summary>A whole Metropolis-Hastings decision: evaluates the proposal, and moves there if it is accepted.</summary>
    /// <param name="proposal">The proposed state.</param>
    /// <param name="logCorrection">log q(proposal to current) - log q(current to proposal); 0 for a symmetric proposal.</param>
    /// <param name="rng">The generator.</param>
    /// <returns>Whether the proposal was accepted.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool Propose(TState proposal, double logCorrection, Rng rng)
    {
        double logDensity = Evaluate(proposal);
        bool accepted = Accept(logDensity - CurrentLogDensity + Checked(logCorrection), rng);
        if (accepted)
        {
            Position.MoveTo(proposal, logDensity);
        }

        return accepted;
    }

    /// <summary>Starts a part that moves this same position.</summary>
    protected Stepper<TState> StartPart(Transition<TState> part) => Adopt(part, Position, pooled: false);

    /// <summary>Starts a part on a position of its own. Move that position whenever its target changes.</summary>
    /// <param name="part">The kernel.</param>
    /// <param name="target">Its target.</param>
    /// <param name="start">Its first state.</param>
    /// <param name="pooled">Whether it is one of many copies, such as one a site, that are reported as one node.</param>
    protected Stepper<TPart> StartPart<TPart>(Transition<TPart> part, Target<TPart> target, TPart start, bool pooled = false)
    {
        ArgumentNullException.ThrowIfNull(target);
        Stepper<TPart> stepper = Adopt(part, new Position<TPart>(target, start, Position.Clock) { IsDerived = true }, pooled);
        stepper.OwnsPosition = true;
        return stepper;
    }

    private double ComputeCurrent()
    {
        double logDensity = Position.LogDensity;
        if (!double.IsFinite(logDensity))
        {
            _impossibleStates.Add();
        }

        return logDensity;
    }
}
