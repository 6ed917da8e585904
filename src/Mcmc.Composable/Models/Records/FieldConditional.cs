namespace Mcmc;

/// <summary>
/// The conditional of any part of a defined target. It is the blanket of the part's footprint. Where a part reaches further, as when
/// its length changes, it is the whole target less the terms that the blanket left out, so the two agree.
/// </summary>
internal sealed class FieldConditional<TState, TPart>(DefinedTarget<TState> target, Lens<TState, TPart> lens) : Conditional<TState, TPart>(target)
{
    private readonly Dictionary<Recording<TState>, Footprint<TState, TPart>> _footprints = [];
    private TState _rest = default!;
    private Footprint<TState, TPart>? _home;
    private FieldConditional<TState, TPart>? _away;
    private bool _isReady, _hasShifted;
    private double? _leftOut;

    public override bool HasGradient => typeof(TPart) == typeof(Vec<double>);

    public override bool HasShifted => _hasShifted;

    private Footprint<TState, TPart> Home => _isReady ? _home! : Prepare();

    public static TPart PartOf(ReadOnlySpan<double> x) =>
        typeof(TPart) == typeof(Vec<double>) ? (TPart)(object)Vec.Of(x)
        : typeof(TPart) == typeof(double) && x.Length == 1 ? (TPart)(object)x[0]
        : throw new NotSupportedException("Only a number or a Vec<double> has a gradient. See the part as one, with AsVector().");

    public bool HasShapeOf(TState state) => _isReady && _home!.Recording.TryRead(state, []);

    public override void Given(TState state) => (_rest, _isReady, _hasShifted, _leftOut) = (state, false, _leftOut is not null, null);

    public override double LogDensity(TPart state)
    {
        ReadOnlySpan<double> numbers = PartNumbers.OfReal(in state);
        if (Home.Takes(numbers.Length))
        {
            return Home.LogDensityAt(numbers);
        }

        TState whole = lens.Set(_rest, state);
        return Home.TryMoveTo(whole) ? Home.LogDensity() : Elsewhere(whole);
    }

    public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Require.Length(gradient.Length, x.Length, nameof(gradient));
        if (Home.Takes(x.Length))
        {
            return Home.LogDensityAt(x, gradient);
        }

        TState whole = lens.Set(_rest, PartOf(x));
        if (Home.TryMoveTo(whole))
        {
            return Home.LogDensity(gradient);
        }

        _away ??= new(target, lens);
        _away.Given(whole);
        _away.Home.TryMoveTo(whole);
        _away.Home.LogDensity(gradient);
        return Elsewhere(whole);
    }

    public override Conditional<TPart, TInner> ConditionalOf<TInner>(Lens<TPart, TInner> inner) =>
        inner is { ChangesScale: false } ? new OfInner<TInner>(this, target.ConditionalOf(lens.Then(inner))) : base.ConditionalOf(inner);

    private TState With(TPart part) => lens.Set(_rest, part);

    private double Elsewhere(TState whole)
    {
        if (_leftOut is null)
        {
            Home.TryMoveTo(_rest);
            double difference = target.LogDensity(_rest) - Home.LogDensity();
            _leftOut = double.IsFinite(difference) ? difference : 0;
        }

        return target.LogDensity(whole) - _leftOut.Value;
    }

    private Footprint<TState, TPart> Prepare()
    {
        if (_home is null || !_home.Recording.TryRead(_rest, []))
        {
            Recording<TState> recording = target.RecordingOf(_rest);
            _home = _footprints.GetValueOrDefault(recording) ?? (_footprints[recording] = new(recording, lens));
        }

        _home.Given(_rest);
        _isReady = true;
        return _home;
    }

    private sealed class OfInner<TInner>(FieldConditional<TState, TPart> outer, Conditional<TState, TInner> composed)
        : Relay<TPart, TInner>(outer, composed, equalsJoint: false)
    {
        public override bool HasShifted => composed.HasShifted;

        public override void Given(TPart state) => composed.Given(outer.With(state));
    }
}
