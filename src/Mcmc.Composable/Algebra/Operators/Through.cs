namespace Mcmc;

public abstract partial record Transition<TState>
{
    /// <summary>This kernel in the coordinates of a bijection. The Jacobian is added to the target.</summary>
    public Transition<TOuter> Through<TOuter>(Bijection<TOuter, TState> bijection)
    {
        ArgumentNullException.ThrowIfNull(bijection);
        return new Through<TOuter, TState>(this, bijection);
    }
}

internal sealed record Through<TState, TCoordinates>(Transition<TCoordinates> Inner, Bijection<TState, TCoordinates> Bijection)
    : Operator<TState, TCoordinates>(Inner)
{
    public override string Name => $"Through({Bijection.Name})";

    protected override KernelSignature KernelSignature => new("through");

    protected override Stepper<TState> Start(Position<TState> position) => new InCoordinates(this, position);

    private sealed class InCoordinates : Stepper<TState>
    {
        private readonly Through<TState, TCoordinates> _kernel;
        private readonly Transformed _target;
        private readonly Stepper<TCoordinates> _inner;
        private readonly Statistic _outside;

        public InCoordinates(Through<TState, TCoordinates> kernel, Position<TState> position)
            : base(position)
        {
            _kernel = kernel;
            _target = new Transformed(position.Target, kernel.Bijection);
            _outside = TrackProblem("states outside the bijection's domain", "The kernel cannot move from them. The bijection should cover the support.");
            TCoordinates start = kernel.Bijection.Forward(position.State);
            _inner = StartPart(kernel.Inner, _target, start);
        }

        protected override void Move(Rng rng)
        {
            // Coordinates are taken afresh each step, so that rounding cannot carry them away from the state.
            Position<TCoordinates> coordinates = _inner.Position;
            TCoordinates from = _kernel.Bijection.Forward(Position.State);
            double logJacobian = _kernel.Bijection.LogJacobian(from);
            if (!double.IsFinite(logJacobian))
            {
                _outside.Add();
                return;
            }

            coordinates.MoveTo(from, _target.HasGradient ? double.NaN : Position.LogDensity + logJacobian);
            long before = coordinates.Version;
            _target.Begin(from, Position.State);
            _inner.Step(rng);
            if (coordinates.Version != before)
            {
                Position.MoveTo(_target.StateAt(coordinates.State), _target.OriginalAt(coordinates.State));
            }
        }

        protected override Transition<TState> TunedKernel() => _kernel.Around(_inner.Tuned);
    }

    private sealed class Transformed(Target<TState> original, Bijection<TState, TCoordinates> bijection) : Target<TCoordinates>
    {
        private TCoordinates _last = default!, _from = default!;
        private TState _origin = default!;
        private bool _hasBegun;
        private double _lastOriginal = double.NaN;
        private ScalarMap[] _maps = [];
        private double[] _state = [];

        public override bool HasGradient => original.HasGradient && bijection.DerivativesAt is not null;

        public override double? Power => original.Power;

        public void Begin(TCoordinates from, TState origin) => (_from, _origin, _hasBegun, _lastOriginal) = (from, origin, true, double.NaN);

        /// <summary>The coordinates where the step began stand for that very state. A round trip may round it to one with another estimate.</summary>
        public TState StateAt(TCoordinates coordinates) =>
            _hasBegun && EqualityComparer<TCoordinates>.Default.Equals(_from, coordinates) ? _origin : bijection.Inverse(coordinates);

        /// <summary>The original log density if these were the last coordinates evaluated, and otherwise NaN.</summary>
        public double OriginalAt(TCoordinates coordinates) =>
            !double.IsNaN(_lastOriginal) && EqualityComparer<TCoordinates>.Default.Equals(_last, coordinates) ? _lastOriginal : double.NaN;

        public override double LogDensity(TCoordinates state)
        {
            (_last, _lastOriginal) = (state, original.LogDensity(StateAt(state)));
            return _lastOriginal + bijection.LogJacobian(state);
        }

        public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
        {
            if (bijection.DerivativesAt is not { } derivatives)
            {
                throw new NotSupportedException($"The bijection {bijection.Name} does not carry a gradient.");
            }

            if (_state.Length != x.Length)
            {
                (_maps, _state) = (new ScalarMap[x.Length], new double[x.Length]);
            }

            for (int i = 0; i < x.Length; i++)
            {
                _maps[i] = derivatives(i, x[i]);
                _state[i] = _maps[i].Value;
            }

            double logDensity = original.LogDensity(_state, gradient);
            for (int i = 0; i < x.Length; i++)
            {
                logDensity += _maps[i].LogJacobian;
                gradient[i] = gradient[i] * _maps[i].Slope + _maps[i].LogJacobianSlope;
            }

            return logDensity;
        }
    }
}
