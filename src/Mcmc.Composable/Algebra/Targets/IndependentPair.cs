namespace Mcmc;

/// <summary>Two targets, on the halves of a pair. The conditional of each half is its own target. A null second one is flat.</summary>
internal sealed class IndependentPair<TFirst, TSecond>(Target<TFirst> first, Target<TSecond>? second) : Target<(TFirst, TSecond)>
{
    public override double? Power => first.Power;

    public override double LogDensity((TFirst, TSecond) state) => first.LogDensity(state.Item1) + (second?.LogDensity(state.Item2) ?? 0);

    public override Conditional<(TFirst, TSecond), TPart> ConditionalOf<TPart>(Lens<(TFirst, TSecond), TPart> lens)
    {
        object? half =
            ReferenceEquals(lens, Lens.First<TFirst, TSecond>()) ? new Relay<(TFirst, TSecond), TFirst>(this, first, equalsJoint: second is null)
            : ReferenceEquals(lens, Lens.Second<TFirst, TSecond>())
                ? new Relay<(TFirst, TSecond), TSecond>(this, second ?? new OpaqueTarget<TSecond>(_ => 0, isFlat: true), equalsJoint: false)
                : null;
        return (Conditional<(TFirst, TSecond), TPart>?)half ?? base.ConditionalOf(lens);
    }
}
