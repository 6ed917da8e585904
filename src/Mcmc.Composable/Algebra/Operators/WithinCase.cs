namespace Mcmc;

public abstract partial record Transition<TState>
{
    /// <summary>This kernel on the contents of one case, with tuning of its own. States of other cases stay as they are.</summary>
    public Transition<TWhole> Within<TWhole>(Case<TWhole, TState> where)
    {
        ArgumentNullException.ThrowIfNull(where);
        return new WithinCase<TWhole, TState>(this, where);
    }
}

internal sealed record WithinCase<TState, TCase>(Transition<TCase> Inner, Case<TState, TCase> Case) : Operator<TState, TCase>(Inner)
{
    public override string Name => $"Within(case {Case.Name})";

    protected override KernelSignature KernelSignature => new("within case");

    protected override Stepper<TState> Start(Position<TState> position) => new InCase(this, position);

    private sealed class InCase : Stepper<TState>
    {
        private readonly WithinCase<TState, TCase> _kernel;

        // The part needs a state to start from, so it starts when the chain first comes to the case.
        private Stepper<TCase>? _inner;
        private Conditional<TState, TCase> _conditional = null!;
        private TCase _first = default!;

        public InCase(WithinCase<TState, TCase> kernel, Position<TState> position)
            : base(position) => _kernel = kernel;

        protected override void Move(Rng rng)
        {
            if (!_kernel.Case.Contains(Position.State))
            {
                return;
            }

            TCase contents = _kernel.Case.Get(Position.State);
            _inner ??= StartInner(contents);
            Position<TCase> part = _inner.Position;
            bool shared = _conditional.EqualsJoint;
            _conditional.Given(Position.State);
            part.MoveTo(contents, shared ? Position.KnownLogDensity : double.NaN);
            long before = part.Version;
            _inner.Step(rng);
            if (part.Version != before)
            {
                Position.MoveTo(_kernel.Case.Make(part.State), shared ? part.KnownLogDensity : double.NaN);
            }
        }

        protected override Transition<TState> TunedKernel() => _inner is null ? _kernel : _kernel.Around(_inner.Tuned);

        protected override void Persist(Snapshot snapshot)
        {
            bool started = _inner is not null;
            snapshot.Keep("started", ref started);
            if (started)
            {
                snapshot.Keep("first", ref _first);
                _inner ??= StartInner(_first);
            }
        }

        private Stepper<TCase> StartInner(TCase first)
        {
            Case<TState, TCase> where = _kernel.Case;
            _conditional = Position.Target.ConditionalOf(where.Contents);
            _conditional.Given(where.Make(first));

            // A move out of the case could never be undone by this kernel, so the target ends there.
            var inside = new OpaqueTarget<TCase>(contents => where.Contains(where.Make(contents)) ? 0 : double.NegativeInfinity, isFlat: true);
            return StartPart(_kernel.Inner, new SumTarget<TCase>(inside, _conditional), _first = first, pooled: true);
        }
    }
}
