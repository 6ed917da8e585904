namespace Mcmc;

/// <summary>
/// The base of an operator with one part, such as <c>Within</c> or <c>Through</c>. It is reversible if its part is, its reversal is
/// the same operator around the reversed part, and the laws can test it around each piece of the part. Override what does not hold.
/// </summary>
/// <param name="Inner">The part.</param>
public abstract record Operator<TState, TPart>(Transition<TPart> Inner) : Transition<TState>
{
    /// <inheritdoc/>
    public override bool IsReversible => DeepStack.Guard(() => Inner.IsReversible);

    /// <inheritdoc/>
    public override IReadOnlyList<Transition> Parts => [Inner];

    /// <inheritdoc/>
    public override IEnumerable<Transition<TState>> TestableParts => DeepStack.Guard(() => Inner.TestableParts.Select(Around).ToArray());

    /// <summary>This operator around another part, such as the tuned one.</summary>
    public Transition<TState> Around(Transition<TPart> inner) => this with { Inner = inner };

    /// <summary>Whether the other is the same operator around an equal part.</summary>
    public virtual bool Equals(Operator<TState, TPart>? other) => base.Equals(other) && DeepStack.Guard(() => Inner.Equals(other.Inner));

    /// <inheritdoc/>
    public override int GetHashCode() => DeepStack.Guard(Inner.GetHashCode);

    /// <inheritdoc/>
    protected override Transition<TState>? Reverse() => Inner.TryReverse() is { } reversed ? Around(reversed) : null;
}
