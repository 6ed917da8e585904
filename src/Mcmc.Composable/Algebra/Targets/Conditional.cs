namespace Mcmc;

/// <summary>
/// The target of one part, given the rest of a state. Get one from <see cref="Target{TState}.ConditionalOf"/>.
/// It belongs to one chain, which changes the rest.
/// </summary>
/// <param name="joint">The target of the whole state.</param>
public abstract class Conditional<TState, TPart>(Target<TState> joint) : Target<TPart>
{
    /// <inheritdoc/>
    public sealed override double? Power => Joint.Power;

    /// <summary>Whether values equal the joint log density, constant and all, so that the two can share a cache.</summary>
    public bool EqualsJoint { get; protected init; }

    /// <summary>
    /// Whether the last call of <see cref="Given"/> changed the constant in the log density although only the part had moved,
    /// as it may when the part changes its length. A value from before that call must then be dropped.
    /// </summary>
    public virtual bool HasShifted => false;

    /// <summary>The target of the whole state.</summary>
    protected Target<TState> Joint { get; } = joint ?? throw new ArgumentNullException(nameof(joint));

    /// <summary>Fixes the rest of the state. Call it first, and again whenever the rest may have changed, as after loading.</summary>
    public abstract void Given(TState state);
}
