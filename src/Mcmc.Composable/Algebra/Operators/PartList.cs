namespace Mcmc;

/// <summary>The parts of an operator, compared by value.</summary>
internal sealed record PartList<TState>(Vec<Transition<TState>> Items)
{
    public bool AreReversible => DeepStack.Guard(() => Items.All(part => part.IsReversible));

    /// <summary>A user's list, which is refused if it is empty or holds a null.</summary>
    public static PartList<TState> Of(IEnumerable<Transition<TState>> parts, string operatorName)
    {
        ArgumentNullException.ThrowIfNull(parts);
        Vec<Transition<TState>> items = Vec.From(parts);
        if (items.Length == 0)
        {
            throw new ArgumentException($"{operatorName} needs at least one kernel, but parts is empty.", nameof(parts));
        }

        int missing = items.ToList().FindIndex(part => part is null);
        return missing < 0 ? new(items) : throw new ArgumentException(Text.Invariant($"Part {missing} of {operatorName} is null."), nameof(parts));
    }

    public static PartList<TState> Tuned(IEnumerable<Stepper<TState>> steppers) => new(Vec.From(steppers.Select(stepper => stepper.Tuned)));

    /// <summary>Each part reversed, in the same order; null if a reversal is not known.</summary>
    public PartList<TState>? ReverseEach()
    {
        Transition<TState>?[] reversed = [.. Items.Select(part => part.TryReverse())];
        return reversed.Any(part => part is null) ? null : new(Vec.Own<Transition<TState>>(reversed!));
    }

    public bool Equals(PartList<TState>? other) => other is not null && DeepStack.Guard(() => Items == other.Items);

    public override int GetHashCode() => DeepStack.Guard(Items.GetHashCode);
}
