namespace Mcmc;

/// <summary>Returns the log density of the part <paramref name="x"/> given the rest of the state, and writes its gradient.</summary>
public delegate double ConditionalWithGradient<in TState>(TState state, ReadOnlySpan<double> x, Span<double> gradient);

public abstract partial record Transition<TState>
{
    /// <summary>This kernel on one part of a larger state, under the part's conditional, which is derived from the target.</summary>
    public Transition<TWhole> Within<TWhole>(Lens<TWhole, TState> lens)
    {
        ArgumentNullException.ThrowIfNull(lens);
        return new Within<TWhole, TState>(this, lens, null);
    }

    /// <summary>This kernel on one part of a larger state, under a conditional that is cheaper than the whole target.</summary>
    /// <param name="lens">The part.</param>
    /// <param name="conditional">
    /// (state, part) => the terms of the log density that involve the part. Take the part from the second argument only.
    /// Under tempering the tempered target is used instead.
    /// </param>
    public Transition<TWhole> Within<TWhole>(Lens<TWhole, TState> lens, Func<TWhole, TState, double> conditional)
    {
        ArgumentNullException.ThrowIfNull(lens);
        ArgumentNullException.ThrowIfNull(conditional);
        return new Within<TWhole, TState>(this, lens.RequireNaturalScale("A conditional of your own"), conditional);
    }
}

public static partial class Kernel
{
    /// <summary>A gradient kernel on a vector inside a larger state, under a conditional with a hand-written gradient.</summary>
    /// <param name="kernel">The kernel.</param>
    /// <param name="lens">The vector.</param>
    /// <param name="conditional">(state, x, gradient) => the terms of the log density that involve the vector. Take it from x only.</param>
    public static Transition<TWhole> Within<TWhole>(
        this Transition<Vec<double>> kernel, Lens<TWhole, Vec<double>> lens, ConditionalWithGradient<TWhole> conditional)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        ArgumentNullException.ThrowIfNull(lens);
        ArgumentNullException.ThrowIfNull(conditional);
        return new Within<TWhole, Vec<double>>(kernel, lens.RequireNaturalScale("A conditional of your own"), conditional);
    }
}

internal sealed record Within<TState, TPart>(Transition<TPart> Inner, Lens<TState, TPart> Lens, Delegate? UserConditional)
    : Operator<TState, TPart>(Inner)
{
    public override string Name => $"Within({Lens.Name})";

    /// <summary>A user's conditional is written for the untempered target, so under tempering the derived one takes its place.</summary>
    public Conditional<TState, TPart> Condition(Target<TState> joint) => UserConditional switch
    {
        Func<TState, TPart, double> logDensity when joint.Power is null => new FunctionConditional<TState, TPart>(joint, logDensity),
        ConditionalWithGradient<TState> logDensity =>
            (Conditional<TState, TPart>)(object)GradientConditional<TState>.Of(joint, (Lens<TState, Vec<double>>)(object)Lens, logDensity),
        _ => joint.ConditionalOf(Lens),
    };

    protected override KernelSignature KernelSignature => new("within");

    protected override Stepper<TState> Start(Position<TState> position) => new OnPart(this, position);

    private sealed class OnPart : Stepper<TState>
    {
        private const long OutOfStep = -1;
        private readonly Within<TState, TPart> _kernel;
        private readonly Lens<TState, TPart> _lens;
        private readonly Conditional<TState, TPart> _conditional;
        private readonly Stepper<TPart> _inner;

        // While the whole is still at this version, the part's position and its caches are current.
        private long _seenVersion = OutOfStep;

        public OnPart(Within<TState, TPart> kernel, Position<TState> position)
            : base(position)
        {
            (_kernel, _lens) = (kernel, kernel.Lens);
            _conditional = kernel.Condition(position.Target);
            _conditional.Given(position.State);
            _inner = StartPart(kernel.Inner, _conditional, _lens.Get(position.State));
        }

        protected internal override int WarmupPace => _inner.WarmupPace;

        protected override void Move(Rng rng)
        {
            Position<TState> whole = Position;
            Position<TPart> part = _inner.Position;
            bool shared = _conditional.EqualsJoint;
            if (whole.Version != _seenVersion)
            {
                _conditional.Given(whole.State);
                part.MoveTo(_lens.Get(whole.State), shared ? whole.KnownLogDensity : double.NaN);
            }

            long before = part.Version;
            _inner.Step(rng);
            if (part.Version != before)
            {
                whole.MoveTo(_lens.Set(whole.State, part.State), shared ? part.KnownLogDensity : double.NaN);
                if (!shared)
                {
                    Refresh(part);
                }
            }
            else if (shared && double.IsNaN(whole.KnownLogDensity) && !double.IsNaN(part.KnownLogDensity))
            {
                whole.MoveTo(whole.State, part.KnownLogDensity);
            }

            _seenVersion = whole.Version;
        }

        private void Refresh(Position<TPart> part)
        {
            _conditional.Given(Position.State);
            if (_conditional.HasShifted)
            {
                part.MoveTo(part.State);
            }
        }

        protected override Transition<TState> TunedKernel() => _kernel.Around(_inner.Tuned);

        protected override void Persist(Snapshot snapshot)
        {
            bool inStep = _seenVersion == Position.Version;
            snapshot.Keep("in step", ref inStep);
            if (snapshot.IsLoading)
            {
                _conditional.Given(Position.State);
                _inner.Position.MoveTo(_lens.Get(Position.State));
                _seenVersion = inStep ? Position.Version : OutOfStep;
            }
        }
    }
}
