namespace Mcmc;

/// <summary>A move between models, paired with the move that undoes it. Make one with <see cref="Jump"/>, and check it with <c>Laws.Jump</c>.</summary>
public sealed class Jump<TState>
{
    internal Jump(string name, JumpMove<TState> forward, JumpMove<TState> backward) => (Name, Forward, Backward) = (name, forward, backward);

    /// <summary>What the jump is called in reports.</summary>
    public string Name { get; }

    internal JumpMove<TState> Forward { get; }

    internal JumpMove<TState> Backward { get; }

    /// <summary>
    /// This jump with a weight for each direction, in place of 1. A step chooses among the moves that apply in proportion to their weights.
    /// Each function is called only on states from which its move starts.
    /// </summary>
    public Jump<TState> WithWeights(Func<TState, double> forward, Func<TState, double> backward)
    {
        ArgumentNullException.ThrowIfNull(forward);
        ArgumentNullException.ThrowIfNull(backward);
        return new(Name, Forward with { Weight = forward }, Backward with { Weight = backward });
    }

    /// <summary>The jump's name.</summary>
    public override string ToString() => Name;
}
