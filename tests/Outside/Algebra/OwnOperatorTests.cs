using Mcmc.Testing;

namespace Mcmc.Tests;

/// <summary>Operators like <c>Within</c> and <c>Through</c>, written as a user would.</summary>
public sealed class OwnOperatorTests : ScratchFolder
{
    // a given b is normal with mean b / 2 and variance 1 / 2, so a and b have the variances 2 / 3 and covariance 1 / 3.
    private static readonly Model Pair = Model.Define(m =>
    {
        var b = m.Sample("b", Dist.Normal(0, Math.Sqrt(2.0 / 3)));
        m.Sample("a", Dist.Normal(b / 2, Math.Sqrt(0.5)));
        m.Sample("rate", Dist.Gamma(3, 1));
    });

    private static Transition<ModelPoint> Sweep => Kernel.Cycle(
        new OnPart<ModelPoint, Vec<double>>(Kernel.Nuts(), Pair.Block("a")),
        new OnPart<ModelPoint, Vec<double>>(new Stretched(Kernel.Nuts(), 3), Pair.Block("b", "rate")));

    [Fact]
    public void They_pass_on_gradients_and_the_conditionals_of_a_model()
    {
        Trace<ModelPoint> trace = Pair.Sample(Sweep, new RunOptions { Draws = 4000 });
        Chains.AssertMean(2.0 / 3, trace, point => point.Scalar("a") * point.Scalar("a"), comparisons: 3);
        Chains.AssertMean(1.0 / 3, trace, point => point.Scalar("a") * point.Scalar("b"), comparisons: 3);
        Chains.AssertMean(3, trace, point => point.Scalar("rate"), comparisons: 3);
    }

    [Fact]
    public void They_are_tuned_reversed_and_tested_as_ours_are()
    {
        Assert.True(new Stretched(Kernel.Nuts(), 3).IsReversible);
        Assert.Equal(Sweep, Sweep.Reversed.Reversed, (a, b) => a.ToString() == b.ToString());
        Assert.Contains("step size", Pair.Sample(Sweep, new RunOptions { Draws = 1 }).Tuned[0].ToString());
        Assert.True(Laws.DetailedBalance(new Stretched(Kernel.Hmc(), 3), Reference.Vector(TargetShape.Gaussian, 2)).Holds);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(120)]
    public void They_resume_exactly(int steps)
    {
        var options = new RunOptions { Chains = 1, Warmup = 100, Draws = 100 };
        RunUntil<ModelPoint>(steps, options, (tick, saved) => Assert.False(Pair.Sample(Sweep.Then(tick), saved).IsComplete));
        Transition<ModelPoint> kernel = Sweep.Then(Tick<ModelPoint>());
        Assert.Equal(Pair.Sample(kernel, options).Chains[0], Pair.Sample(kernel, options with { Checkpoint = Folder }).Chains[0]);
    }

    [Fact]
    public void A_changed_setting_of_theirs_is_refused()
    {
        void Run(double factor) => Pair.Sample(new Stretched(Kernel.Nuts(), factor).Within(Pair.Block()), new RunOptions { Draws = 5, Checkpoint = Folder });
        Run(3);
        Assert.Contains("'factor' of 'Stretched' was 3, and is now 4", Assert.Throws<CheckpointException>(() => Run(4)).Message);
    }

    [Fact]
    public void A_target_that_wraps_another_can_hand_on_its_conditionals()
    {
        Trace<ModelPoint> trace = Sampler.Run(new Wrapped(Pair), Kernel.Nuts().Within(Pair.Block()), (_, rng) => Pair.FindStart(rng));
        Chains.AssertMean(3, trace, point => point.Scalar("rate"));
    }

    [Fact]
    public void A_bijection_of_ones_own_carries_a_gradient()
    {
        Bijection<double, double> asinh = Bijection.Smooth("asinh", Math.Asinh, u => new(Math.Sinh(u), Math.Cosh(u), Math.Log(Math.Cosh(u)), Math.Tanh(u)));
        Assert.True(Laws.Stationarity(Kernel.Nuts().Through(asinh.Elementwise()), Reference.Vector(TargetShape.Gaussian, 2)).Holds);
    }

    private sealed class Wrapped(Target<ModelPoint> inner) : Target<ModelPoint>
    {
        public override double LogDensity(ModelPoint state) => inner.LogDensity(state);

        public override Conditional<ModelPoint, TPart> ConditionalOf<TPart>(Lens<ModelPoint, TPart> lens) => inner.ConditionalOf(lens);
    }

    private sealed record OnPart<TState, TPart>(Transition<TPart> Inner, Lens<TState, TPart> Part) : Operator<TState, TPart>(Inner)
    {
        protected override Stepper<TState> Start(Position<TState> position) => new Mover(this, position);

        private sealed class Mover : Stepper<TState>
        {
            private readonly OnPart<TState, TPart> _kernel;
            private readonly Conditional<TState, TPart> _conditional;
            private readonly Stepper<TPart> _inner;

            public Mover(OnPart<TState, TPart> kernel, Position<TState> position)
                : base(position)
            {
                (_kernel, _conditional) = (kernel, position.Target.ConditionalOf(kernel.Part));
                _conditional.Given(position.State);
                _inner = StartPart(kernel.Inner, _conditional, kernel.Part.Get(position.State));
            }

            protected override void Move(Rng rng)
            {
                _conditional.Given(Position.State);
                _inner.Position.MoveTo(_kernel.Part.Get(Position.State));
                _inner.Step(rng);
                Position.MoveTo(_kernel.Part.Set(Position.State, _inner.Position.State));
            }

            protected override Transition<TState> TunedKernel() => _kernel.Around(_inner.Tuned);
        }
    }

    /// <summary>Runs its part on u = factor x.</summary>
    private sealed record Stretched(Transition<Vec<double>> Inner, double Factor) : Operator<Vec<double>, Vec<double>>(Inner)
    {
        protected override KernelSignature KernelSignature => new("stretched", ("factor", Factor));

        protected override Stepper<Vec<double>> Start(Position<Vec<double>> position) => new Mover(this, position);

        private static Vec<double> Times(double factor, Vec<double> x) => Vec.Init(x.Length, i => factor * x[i]);

        private sealed class Mover : Stepper<Vec<double>>
        {
            private readonly Stretched _kernel;
            private readonly Stepper<Vec<double>> _inner;

            public Mover(Stretched kernel, Position<Vec<double>> position)
                : base(position) =>
                (_kernel, _inner) = (kernel, StartPart(kernel.Inner, new InCoordinates(position.Target, kernel.Factor), Times(kernel.Factor, position.State)));

            protected override void Move(Rng rng)
            {
                _inner.Position.MoveTo(Times(_kernel.Factor, Position.State));
                _inner.Step(rng);
                Position.MoveTo(Times(1 / _kernel.Factor, _inner.Position.State));
            }

            protected override Transition<Vec<double>> TunedKernel() => _kernel.Around(_inner.Tuned);
        }

        private sealed class InCoordinates(Target<Vec<double>> target, double factor) : Target<Vec<double>>
        {
            public override bool HasGradient => target.HasGradient;

            public override double? Power => target.Power;

            public override double LogDensity(Vec<double> state) => target.LogDensity(Times(1 / factor, state));

            public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
            {
                double logDensity = target.LogDensity(Times(1 / factor, Vec.Of(x)), gradient);
                Times(1 / factor, Vec.Of<double>(gradient)).Span.CopyTo(gradient);
                return logDensity;
            }
        }
    }
}
