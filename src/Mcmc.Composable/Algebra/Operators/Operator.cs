namespace Mcmc;

/// <summary>An operator with one part, whose reversal is the same operator around the reversed part.</summary>
internal abstract record Wrapper<TState, TPart>(Transition<TPart> Inner) : Transition<TState>
{
    public override bool IsReversible => DeepStack.Guard(() => Inner.IsReversible);

    public override IReadOnlyList<Transition> Parts => [Inner];

    internal override IEnumerable<Transition<TState>> Pieces => DeepStack.Guard(() => Inner.Pieces.Select(Around).ToArray());

    public Transition<TState> Around(Transition<TPart> inner) => this with { Inner = inner };

    public virtual bool Equals(Wrapper<TState, TPart>? other) => base.Equals(other) && DeepStack.Guard(() => Inner.Equals(other.Inner));

    public override int GetHashCode() => DeepStack.Guard(Inner.GetHashCode);

    protected override Transition<TState>? Reverse() => Inner.TryReverse() is { } reversed ? Around(reversed) : null;
}
