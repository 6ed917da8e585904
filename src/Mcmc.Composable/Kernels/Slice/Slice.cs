namespace Mcmc;

/// <summary>How a slice sampler widens its first interval.</summary>
public enum SliceExpansion
{
    /// <summary>One width at a time, up to 100 widths. It is the cheaper way when the width is about right.</summary>
    SteppingOut,

    /// <summary>By doubling, up to 30 times. It suits heavy tails, and scales that vary a great deal.</summary>
    Doubling,
}

public static partial class Kernel
{
    /// <summary>The slice sampler on a number (Neal 2003, "Slice sampling"). Every step takes bounded work.</summary>
    /// <param name="width">The width of the first interval. If none is given, warm-up tunes it.</param>
    /// <param name="expansion">How the interval is widened.</param>
    public static Transition<double> Slice(double? width = null, SliceExpansion expansion = SliceExpansion.SteppingOut)
    {
        double? checkedWidth = width is { } given ? Require.Positive(given, nameof(width)) : null;
        return Enum.IsDefined(expansion)
            ? new Slice(checkedWidth, expansion)
            : throw new ArgumentOutOfRangeException(nameof(expansion), expansion, "expansion must be SteppingOut or Doubling.");
    }
}

internal sealed record Slice(double? Width, SliceExpansion Expansion) : Transition<double>
{
    public override string Name => (Width, Expansion) switch
    {
        (null, SliceExpansion.SteppingOut) => "Slice",
        (null, _) => "Slice(doubling)",
        (_, SliceExpansion.SteppingOut) => Text.Invariant($"Slice(width {Width:G4})"),
        _ => Text.Invariant($"Slice(width {Width:G4}, doubling)"),
    };

    public override bool IsReversible => true;

    protected override KernelSignature KernelSignature => new("slice", ("width", Width), ("expansion", Expansion));

    protected override bool Tunes => Width is null;

    protected override Stepper<double> Start(Position<double> position) => new Slicer(this, position);

    private sealed class Slicer : Stepper<double>
    {
        private const int MaxSteps = 100, MaxDoublings = 30, MaxShrinks = 500;
        private const double MaxWidth = 1e100;
        private readonly Slice _kernel;
        private readonly Statistic _evaluations;
        private readonly Statistic _unbounded;
        private readonly Statistic _collapsed;
        private double _width;
        private long _tunedSteps;
        private int _evaluated;

        public Slicer(Slice kernel, Position<double> position)
            : base(position)
        {
            (_kernel, _width) = (kernel, kernel.Width ?? 1);
            _evaluations = Track("evaluations");
            _unbounded = TrackProblem(
                "slices wider than the limit",
                "Either the target is flat and improper, or the width is far too small for it. For heavy tails use SliceExpansion.Doubling.");
            _collapsed = TrackProblem(Bracket.Problem, Bracket.Advice);
        }

        protected override void Move(Rng rng)
        {
            double from = Position.State, level = CurrentLogDensity - rng.Exponential();
            if (!double.IsFinite(level))
            {
                return;
            }

            _evaluated = 0;
            double left = from - _width * rng.Uniform();
            (double Left, double Right) interval = _kernel.Expansion == SliceExpansion.Doubling ? Double(left, level, rng) : StepOut(left, level, rng);
            bool moved = Shrink(from, interval, level, rng);
            Acceptance.Add(moved ? 1 : 0);
            _evaluations.Add(_evaluated);
            if (!moved)
            {
                _collapsed.Add();
            }
            else if (_kernel.Width is null && IsTuning)
            {
                // Two uniform points are a third of the slice apart on average. Later steps weigh more, to forget the start.
                _tunedSteps++;
                double sliceWidth = Math.Min(3 * Math.Abs(Position.State - from), MaxWidth);
                _width += 2.0 / (_tunedSteps + 2) * (sliceWidth - _width);
            }
        }

        protected override Transition<double> TunedKernel() => _kernel with { Width = _width };

        protected override void Persist(Snapshot snapshot)
        {
            snapshot.Keep("width", ref _width);
            snapshot.Keep("tuned steps", ref _tunedSteps);
        }

        private double At(double x)
        {
            _evaluated++;
            return double.IsFinite(x) ? Evaluate(x) : double.NegativeInfinity;
        }

        // Neal's figure 3. The limit is split between the sides at random, which keeps detailed balance.
        private (double Left, double Right) StepOut(double left, double level, Rng rng)
        {
            double right = left + _width;
            int leftSteps = rng.Integer(MaxSteps), rightSteps = MaxSteps - 1 - leftSteps;
            for (; leftSteps > 0 && At(left) > level; leftSteps--)
            {
                left -= _width;
            }

            for (; rightSteps > 0 && At(right) > level; rightSteps--)
            {
                right += _width;
            }

            if (leftSteps + rightSteps == 0)
            {
                _unbounded.Add();
            }

            return (left, right);
        }

        // Figure 4.
        private (double Left, double Right) Double(double left, double level, Rng rng)
        {
            double right = left + _width;
            bool leftInside = At(left) > level, rightInside = At(right) > level;
            for (int doublings = 0; doublings < MaxDoublings && (leftInside || rightInside); doublings++)
            {
                if (rng.Bernoulli(0.5))
                {
                    left -= right - left;
                    leftInside = At(left) > level;
                }
                else
                {
                    right += right - left;
                    rightInside = At(right) > level;
                }
            }

            if (leftInside && rightInside)
            {
                _unbounded.Add();
            }

            return (left, right);
        }

        // Figure 5. Giving up after a fixed count keeps detailed balance, as the way back shrinks just as often.
        private bool Shrink(double from, (double Left, double Right) interval, double level, Rng rng)
        {
            (double left, double right) = interval;
            for (int shrinks = 0; shrinks < MaxShrinks; shrinks++)
            {
                double to = left + (right - left) * rng.Uniform();
                if (to == from)
                {
                    break;
                }

                double logDensity = At(to);
                if (logDensity > level && (_kernel.Expansion == SliceExpansion.SteppingOut || CouldDoubleBack(from, to, interval, level)))
                {
                    Position.MoveTo(to, logDensity);
                    return true;
                }

                (left, right) = to < from ? (to, right) : (left, to);
            }

            return false;
        }

        // Figure 6: whether doubling from the new point could have given the same interval.
        private bool CouldDoubleBack(double from, double to, (double Left, double Right) interval, double level)
        {
            (double left, double right) = interval;
            bool apart = false;
            for (int halvings = 0; halvings < MaxDoublings && right - left > 1.1 * _width; halvings++)
            {
                double middle = (left + right) / 2;
                apart |= (from < middle) != (to < middle);
                (left, right) = to < middle ? (left, middle) : (middle, right);
                if (apart && At(left) <= level && At(right) <= level)
                {
                    return false;
                }
            }

            return true;
        }
    }
}
