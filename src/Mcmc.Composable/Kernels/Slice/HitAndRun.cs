namespace Mcmc;

public static partial class Kernel
{
    /// <summary>Hit-and-run: draws a direction uniformly, and moves along that line under the target.</summary>
    /// <param name="region">
    /// A set to stay inside, so that the chain samples the target restricted to it. A flat target gives uniform points.
    /// From a state outside it the kernel does not move, and the run reports that.
    /// </param>
    /// <param name="along">The kernel on the line. By default it is a slice sampler, which starts from the whole chord of a polytope.</param>
    public static Transition<Vec<double>> HitAndRun(Region? region = null, Transition<double>? along = null) =>
        new HitAndRun(along ?? Slice(), region, UsesChords: along is null);
}

internal sealed record HitAndRun(Transition<double> Inner, Region? Region, bool UsesChords) : Operator<Vec<double>, double>(Inner)
{
    public override string Name => Region is null ? nameof(HitAndRun) : "HitAndRun(in a region)";

    protected override KernelSignature KernelSignature => new("hit and run", ("region", Region));

    protected override Stepper<Vec<double>> Start(Position<Vec<double>> position) => new Runner(this, position);

    private sealed class Runner : Stepper<Vec<double>>
    {
        private readonly HitAndRun _kernel;
        private readonly Line _line;
        private readonly Stepper<double> _along;
        private readonly Statistic _outside, _collapsed;

        public Runner(HitAndRun kernel, Position<Vec<double>> position)
            : base(position)
        {
            // A polytope of the wrong dimension is refused now, and not at the first step.
            _ = kernel.Region?.Contains(position.State);
            (_kernel, _line) = (kernel, new Line(position.Target, kernel.Region, position.State));
            _outside = TrackProblem("steps from outside the region", "The kernel cannot move from there. Start inside the region.");
            _collapsed = TrackProblem(Bracket.Problem, $"{Bracket.Advice} Or the state is in a corner of the region, or the region has no interior.");
            _along = StartPart(kernel.Inner, _line, 0);
        }

        protected override void Move(Rng rng)
        {
            Vec<double> x = Position.State;
            if (_kernel.Region?.Contains(x) == false)
            {
                _outside.Add();
                return;
            }

            if (x.Length == 0 || !double.IsFinite(CurrentLogDensity))
            {
                return;
            }

            // Whether the chord is bounded depends on the line alone, so the choice between the two ways keeps detailed balance.
            _line.Aim(x, rng);
            if (_kernel.UsesChords && _kernel.Region?.Chord(x, _line.Direction) is var (left, right) && double.IsFinite(right - left))
            {
                Shrink(new Bracket(left, right), rng);
                return;
            }

            Position<double> onLine = _along.Position;
            onLine.MoveTo(_line.Origin, CurrentLogDensity);
            _along.Step(rng);
            bool moved = onLine.State != _line.Origin;
            Acceptance.Add(moved ? 1 : 0);
            if (moved)
            {
                Position.MoveTo(_line.Point(onLine.State - _line.Origin), onLine.KnownLogDensity);
            }
        }

        protected override Transition<Vec<double>> TunedKernel() => _kernel.Around(_along.Tuned);

        private void Shrink(Bracket bracket, Rng rng)
        {
            double level = CurrentLogDensity - rng.Exponential();
            while (bracket.TryDraw(rng, out double distance) && _line.Point(distance) is var y && y != Position.State)
            {
                double logDensity = Checked(_line.Restricted(y));
                if (logDensity > level)
                {
                    Position.MoveTo(y, logDensity);
                    Acceptance.Add(1);
                    return;
                }

                bracket.Refuse(distance);
            }

            Acceptance.Add(0);
            _collapsed.Add();
        }
    }

    /// <summary>
    /// The target along a line. A point's coordinate is its product with the direction, whichever point the line was drawn through,
    /// so any kernel on numbers is right on it, even one that treats some values specially.
    /// </summary>
    private sealed class Line(Target<Vec<double>> target, Region? region, Vec<double> through) : Target<double>
    {
        public double[] Direction { get; private set; } = new double[through.Length];

        /// <summary>The coordinate of the point that the line was drawn through.</summary>
        public double Origin { get; private set; }

        public override double? Power => target.Power;

        public void Aim(Vec<double> x, Rng rng)
        {
            (through, Direction) = (x, Direction.Length == x.Length ? Direction : new double[x.Length]);
            rng.FillNormal(Direction);
            double length = Math.Sqrt(Dense.Dot(Direction, Direction));
            foreach (ref double element in Direction.AsSpan())
            {
                element /= length;
            }

            Origin = Dense.Dot(x, Direction);
        }

        public Vec<double> Point(double distance)
        {
            double[] point = new double[through.Length];
            for (int i = 0; i < point.Length; i++)
            {
                point[i] = through[i] + distance * Direction[i];
            }

            return Vec.Own(point);
        }

        public double Restricted(Vec<double> point) => region?.Contains(point) == false ? double.NegativeInfinity : target.LogDensity(point);

        public override double LogDensity(double state) => Restricted(Point(state - Origin));
    }
}
