using static Mcmc.Tests.Fixtures;
using static Mcmc.Tests.Resuming;

namespace Mcmc.Tests;

public sealed class UserKernelResumeTests : CheckpointFolder
{
    [Fact]
    public void A_stepper_without_Persist_has_its_fields_saved()
    {
        AssertExact(StandardNormal, Own(position => new Learner(position)), 0);
        AssertExact(KernelResumeTests.Chained, Own(position => new Learner(position)).EachSite(), [0, 0], warmup: 20);
    }

    [Fact]
    public void A_stepper_with_Persist_saves_only_what_it_names() => AssertExact(StandardNormal, Own(position => new Explicit(position)), 0);

    [Fact]
    public void An_operator_with_a_position_of_its_own_resumes() => AssertExact(StandardNormal, Own(position => new Shadowed(position)), 0);

    [Fact]
    public void What_cannot_be_saved_is_refused_by_name_before_anything_is_written()
    {
        AssertRefused("'_held' of its stepper 'Holder' is of the type 'Random'", () => Run(position => new Holder<Random>(position, new Random(1))));
        AssertRefused("'_held' of its stepper 'Holder' is of the type 'Stream'", () => Run(position => new Holder<Stream?>(position, null)));
        AssertRefused("'_held' of its stepper 'Holder' is of the type 'Func'", () => Run(position => new Holder<Func<int>>(position, () => 1)));
        AssertRefused("is of the type 'HashSet'", () => Run(position => new Holder<HashSet<string>>(position, [])));
        Assert.False(Directory.Exists(Folder));
    }

    [Fact]
    public void A_stepper_that_starts_parts_as_it_runs_must_say_how_to_load_them() =>
        Assert.Contains("Override Persist", Assert.Throws<CheckpointException>(() => Run(position => new Late(position))).Message);

    [Fact]
    public void A_stepper_with_other_fields_is_another_kernel()
    {
        Run(position => new Holder<int>(position, 1));
        AssertRefused("'_held' is of another type", () => Run(position => new Holder<double>(position, 1)));
    }

    private static Transition<double> Own(Func<Position<double>, Stepper<double>> start) => Kernel.Cycle(new OwnKernel(start));

    private Trace<double> Run(Func<Position<double>, Stepper<double>> start) => Sampler.Run(StandardNormal, Own(start), 0, Saved(10));

    private sealed record OwnKernel(Func<Position<double>, Stepper<double>> Make) : Transition<double>
    {
        protected override Stepper<double> Start(Position<double> position) => Make(position);
    }

    /// <summary>Its proposal depends on memory of every sort, so that losing any of it changes the draws.</summary>
    private sealed class Learner : Stepper<double>
    {
        private readonly Average[] _averages = [new(), new()];
        private readonly Queue<double> _recent = [];
        private readonly List<Average> _windows = [];
        private readonly Dictionary<int, int> _visits = [];
        private readonly Rng _own = new(5);
        private readonly Func<double> _readCaptured;
        private readonly double[] _captured;
        private readonly Statistic _widths;
        private Average? _current;
        private double[] _front = [1], _back;
        private long _seen;

        public Learner(Position<double> position)
            : base(position)
        {
            double[] captured = [0];
            (_captured, _readCaptured, _back, _widths) = (captured, () => captured[0], _front, Track("width", perDraw: true));
        }

        private double Scale { get; set; } = 1;

        protected override void Move(Rng rng)
        {
            double memory = _averages[0].Mean + _averages[1].Mean + _recent.Sum() + _windows.Sum(window => window.Mean) + _visits.GetValueOrDefault(0)
                + _own.Uniform() + _readCaptured() + _front[0] + AcceptanceProbability + (_seen == Position.Version ? 1 : 0);
            _widths.Add(Scale * (2 + Math.Sin(memory)));
            Propose(Position.State + Scale * (2 + Math.Sin(memory)) * rng.Normal(), 0, rng);
            (double x, _seen) = (Position.State, Position.Version);
            if (IsTuning)
            {
                if (_current is null || _current.Count == 7)
                {
                    _windows.Add(_current = new());
                    (_front, _back) = (_windows.Count % 2 == 0 ? _back : [x], _windows.Count % 2 == 0 ? _back : _front);
                }

                _current.Add(x);
                _averages[x > 0 ? 1 : 0].Add(x);
                _recent.Enqueue(_recent.Count > 3 ? x + _recent.Dequeue() / 2 : x);
                _visits[(int)x] = _visits.GetValueOrDefault((int)x) + 1;
                (_captured[0], _back[0]) = (_captured[0] + x, _back[0] + x);
            }
        }

        protected override void Freeze() => Scale *= 0.9;
    }

    private sealed class Average
    {
        public int Count { get; private set; }

        public double Mean { get; private set; }

        public void Add(double x) => Mean += (x - Mean) / ++Count;
    }

    private sealed class Explicit(Position<double> position) : Stepper<double>(position)
    {
        private readonly System.Diagnostics.Stopwatch _unsaved = new();
        private double _scale = 1;

        protected override void Move(Rng rng)
        {
            _unsaved.Restart();
            _scale *= Propose(Position.State + _scale * rng.Normal(), 0, rng) ? 1.1 : 0.9;
        }

        protected override void Persist(Snapshot snapshot) => snapshot.Keep("scale", ref _scale);
    }

    /// <summary>A hidden chain, on a target that the stepper changes, sets the width of the proposal.</summary>
    private sealed class Shadowed : Stepper<double>
    {
        private readonly Moving _target = new();
        private readonly Stepper<double> _shadow;

        public Shadowed(Position<double> position)
            : base(position) => _shadow = StartPart(Kernel.Slice(), _target, 0);

        protected override void Move(Rng rng)
        {
            _shadow.Step(rng);
            Propose(Position.State + _shadow.Position.State * rng.Normal(), 0, rng);
            _target.Centre += 0.01;
            _shadow.Position.MoveTo(_shadow.Position.State);
        }

        private sealed class Moving : Target<double>
        {
            public double Centre { get; set; }

            public override double LogDensity(double state) => -(state - Centre) * (state - Centre);
        }
    }

    private sealed class Holder<T> : Stepper<double>
    {
        private T _held;

        public Holder(Position<double> position, T held)
            : base(position) => _held = held;

        public T Swap(T other) => Interlocked.Exchange(ref _held, other);

        protected override void Move(Rng rng) => Propose(Position.State + rng.Normal(), 0, rng);
    }

    private sealed class Late(Position<double> position) : Stepper<double>(position)
    {
        protected override void Move(Rng rng) => StartPart(Kernel.Slice()).Step(rng);
    }
}
