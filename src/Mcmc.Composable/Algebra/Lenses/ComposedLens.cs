namespace Mcmc;

internal sealed class ComposedLens<TState, TMiddle, TPart>(Lens<TState, TMiddle> outer, Lens<TMiddle, TPart> inner) : Lens<TState, TPart>(
    inner.Name.StartsWith('[') ? outer.Name + inner.Name : $"{outer.Name}.{inner.Name}",
    state => inner.Get(outer.Get(state)),
    (state, part) => outer.Set(state, inner.Set(outer.Get(state), part)))
{
    public override bool ChangesScale => outer.ChangesScale || inner.ChangesScale;

    internal override Lens<TState, T[]>? ArrayBehind<T>() => inner.ArrayBehind<T>() is { } array ? outer.Then(array) : null;

    protected override Conditional<TState, TPart> Condition(Target<TState> joint) => new Nested(joint, outer, inner);

    /// <summary>The conditional of a conditional, which keeps whatever each lens knows.</summary>
    private sealed class Nested : Conditional<TState, TPart>
    {
        private readonly Lens<TState, TMiddle> _lens;
        private readonly Conditional<TState, TMiddle> _outer;
        private readonly Conditional<TMiddle, TPart> _inner;

        public Nested(Target<TState> joint, Lens<TState, TMiddle> outer, Lens<TMiddle, TPart> inner)
            : base(joint)
        {
            _lens = outer;
            _outer = joint.ConditionalOf(outer);
            _inner = _outer.ConditionalOf(inner);
            EqualsJoint = _outer.EqualsJoint && _inner.EqualsJoint;
        }

        public override bool HasGradient => _inner.HasGradient;

        public override bool HasShifted => _outer.HasShifted || _inner.HasShifted;

        public override void Given(TState state)
        {
            _outer.Given(state);
            _inner.Given(_lens.Get(state));
        }

        public override double LogDensity(TPart state) => _inner.LogDensity(state);

        public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient) => _inner.LogDensity(x, gradient);

        public override Conditional<TPart, TInner> ConditionalOf<TInner>(Lens<TPart, TInner> lens) => _inner.ConditionalOf(lens);
    }
}
