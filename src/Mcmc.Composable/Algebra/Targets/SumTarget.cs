using System.Buffers;

namespace Mcmc;

/// <summary>
/// One log density plus a multiple of another, which is evaluated only where the first is finite.
/// Its conditionals are the sums of theirs, so blankets and gradients pass through it.
/// </summary>
internal class SumTarget<TState>(Target<TState>? first, Target<TState> second) : Target<TState>
{
    private const int MostOnStack = 256;

    public Target<TState>? First => first;

    public Target<TState> Second => second;

    public sealed override bool HasGradient => second.HasGradient && first is not { HasGradient: false };

    public override double? Power => first?.Power ?? second.Power;

    protected virtual double Weight => 1;

    public sealed override double LogDensity(TState state)
    {
        double own = first?.LogDensity(state) ?? 0, weight = Weight;
        return NeedsSecond(own, weight) ? own + weight * second.LogDensity(state) : own;
    }

    public sealed override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
    {
        gradient.Clear();
        double own = first?.LogDensity(x, gradient) ?? 0, weight = Weight;
        if (!NeedsSecond(own, weight))
        {
            return own;
        }

        double[]? rented = x.Length > MostOnStack ? ArrayPool<double>.Shared.Rent(x.Length) : null;
        Span<double> slopes = rented is null ? stackalloc double[x.Length] : rented.AsSpan(0, x.Length);
        double other = second.LogDensity(x, slopes);
        for (int i = 0; i < slopes.Length; i++)
        {
            gradient[i] += weight * slopes[i];
        }

        if (rented is not null)
        {
            ArrayPool<double>.Shared.Return(rented);
        }

        return own + weight * other;
    }

    public sealed override Conditional<TState, TPart> ConditionalOf<TPart>(Lens<TState, TPart> lens)
    {
        // A lens that changes scale adds its Jacobian to each conditional that it makes, and makes none of an opaque target.
        ArgumentNullException.ThrowIfNull(lens);
        if (lens.ChangesScale && first is not OpaqueTarget<TState> && second is not OpaqueTarget<TState>)
        {
            return base.ConditionalOf(lens);
        }

        Conditional<TState, TPart>? ofFirst = first?.ConditionalOf(lens);
        Conditional<TState, TPart> ofSecond = second.ConditionalOf(lens);
        return IsPlain(first, ofFirst) && IsPlain(second, ofSecond) ? base.ConditionalOf(lens) : new OfPart<TPart>(this, ofFirst, ofSecond);
    }

    // At the weight 0 the target is the whole of the first, even where the second is zero.
    private static bool NeedsSecond(double logFirst, double weight) => weight != 0 && double.IsFinite(logFirst);

    private static bool IsPlain<TPart>(Target<TState>? target, Conditional<TState, TPart>? conditional) =>
        target is null or OpaqueTarget<TState> || conditional!.GetType() == typeof(JointConditional<TState, TPart>);

    private sealed class OfPart<TPart> : Relay<TState, TPart>
    {
        private readonly Conditional<TState, TPart>? _first;
        private readonly Conditional<TState, TPart> _second;

        public OfPart(SumTarget<TState> whole, Conditional<TState, TPart>? first, Conditional<TState, TPart> second)
            : base(whole, new Follower<TPart>(whole, first, second), equalsJoint: second.EqualsJoint && first is not { EqualsJoint: false }) =>
            (_first, _second) = (first, second);

        public override bool HasShifted => _second.HasShifted || _first is { HasShifted: true };

        public override void Given(TState state)
        {
            _first?.Given(state);
            _second.Given(state);
        }
    }

    private sealed class Follower<TPart>(SumTarget<TState> whole, Target<TPart>? first, Target<TPart> second) : SumTarget<TPart>(first, second)
    {
        public override double? Power => whole.Power;

        protected override double Weight => whole.Weight;
    }
}
