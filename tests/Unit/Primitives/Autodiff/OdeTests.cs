using static Mcmc.Expr;

namespace Mcmc.Tests.Primitives;

public class OdeTests
{
    private static readonly double[] Times = [1, 1, 1.3, 2, 5];

    // From numbers between 0.1 and 0.9, a system that starts at x[0] and is seen at x[1] + Times, and its exact solution.
    private static readonly Dictionary<string, (Func<Expr, (Func<Expr, Expr, Expr> Slope, Expr Initial)> System, Func<Expr, Expr, Expr> Exact)> Solved = new()
    {
        ["logistic"] = (x => ((_, y) => 3 * x[2] * y * (1 - y), x[3]), (x, t) => Sigmoid(Logit(x[3]) + 3 * x[2] * (t - x[0]))),
        ["driven by time"] = (x => ((t, y) => -x[2] * t * y, x[3]), (x, t) => x[3] * Exp(-0.5 * x[2] * (t * t - x[0] * x[0]))),
        ["constant slope"] = (x => ((_, _) => x[2], x[3]), (x, t) => x[3] + x[2] * (t - x[0])),
        ["slope is the state"] = (x => ((_, y) => y, 0.01 * x[3]), (x, t) => 0.01 * x[3] * Exp(t - x[0])),
        ["rotation"] = (
            x => ((_, y) => Dot(Concat(0, -x[2], x[2], 0).Reshape(2, 2), y), Concat(x[3], 0)),
            (x, t) => x[3] * Transpose(Concat(Cos(x[2] * (t - x[0])), Sin(x[2] * (t - x[0]))).Reshape(2, t.Length))),
        ["twenty decays"] = (
            x => ((_, y) => -x[2] * Rates * y, x[3] + Rates),
            (x, t) => (x[3] + Rates) * Exp(-x[2] * (t - x[0]).Reshape(t.Length, 1) * Rates.Reshape(1, 20))),
        ["stiff"] = (
            x => ((t, y) => -1e6 * (y - Sin(x[2] * t)) + x[2] * Cos(x[2] * t), x[3]), (x, t) => Sin(x[2] * t)),
    };

    public static TheoryData<string, bool> Cases
    {
        get
        {
            TheoryData<string, bool> cases = [];
            foreach (string name in Solved.Keys)
            {
                cases.Add(name, false);
                cases.Add(name, true);
            }

            return cases;
        }
    }

    private static Expr Rates => Vec.Init(20, i => i / 10.0);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Solutions_and_derivatives_by_parameters_state_start_and_times_are_the_exact_ones(string name, bool isStiff)
    {
        var options = new OdeOptions { RelativeTolerance = 1e-9, AbsoluteTolerance = 1e-11, IsStiff = isStiff };
        var solved = ExprFunction.Of(4, x => Solved[name].System(x) is var (slope, initial) ? Ode(slope, initial, x[0], x[1] + Times, options) : x);
        var exact = ExprFunction.Of(4, x => Solved[name].Exact(x, x[1] + Times));
        OperationTests.ForEach([4], (n, rng) =>
        {
            double[] x = [.. Vec.Init(n, _ => rng.Uniform(0.1, 0.9))];
            Slopes.AssertNear(exact.Evaluate(x), solved.Evaluate(x), 1e-7);

            // The derivative by a time is the slope there, which in the stiff system magnifies the state's error a million times.
            Slopes.AssertNear(exact.Jacobian(x).Span.ToArray(), solved.Jacobian(x).Span.ToArray(), name == "stiff" ? 1e-2 : 1e-6);
        }, seeds: 3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Predators_and_prey_have_the_gradient_of_their_differences(bool isStiff) => OperationTests.ForEach([8], (n, rng) =>
    {
        var options = new OdeOptions { RelativeTolerance = 1e-11, AbsoluteTolerance = 1e-11, IsStiff = isStiff };
        Expr Path(Expr x) => Ode((_, z) => z * Concat(x[0] - x[1] * z[1], x[2] * z[0] - x[3]), x[4..6], x[6], x[7] + Times, options);
        var function = ExprFunction.Of(n, x => Sum(Sin(Path(x))));
        double[] x = [.. Vec.Init(n, _ => rng.Uniform(0.1, 0.9))], gradient = new double[n];
        function.Gradient(x, gradient);
        Slopes.AssertGradient(at => function.Evaluate(at)[0], x, gradient, rng);
        StraightCodeTests.AssertSameBits(n, at => Sum(Path(at)), rng);
    }, seeds: 3);

    /// <summary>The state at t = 40 is as Hairer and Wanner give it. An explicit method alone would take billions of steps to the last time.</summary>
    [Fact]
    public void Robertsons_reactions_are_found_to_be_stiff()
    {
        static Expr Reactions(Expr k, Expr y) =>
            Concat(k[1] * y[1] * y[2] - k[0] * y[0], k[0] * y[0] - k[1] * y[1] * y[2] - k[2] * y[1] * y[1], k[2] * y[1] * y[1]);
        Expr Solve(Expr logs, OdeOptions options) => Ode((_, y) => Reactions(Exp(logs), y), new[] { 1.0, 0, 0 }, 0, new[] { 40, 1e7 }, options);
        double[] x = [Math.Log(0.04), Math.Log(1e4), Math.Log(3e7)], gradient = new double[3];
        Vec<double> states = ExprFunction.Of(3, at => Solve(at, new() { MaxSteps = 2000 })).Evaluate(x);
        Slopes.AssertNear([0.7158270687, 0.9185534765, 0.2841637457], [states[0], 1e5 * states[1], states[2]], 1e-5);
        Slopes.AssertNear(1, states.Skip(3).Sum(), 1e-9);

        var precise = ExprFunction.Of(3, at => Solve(at, new() { RelativeTolerance = 1e-10, AbsoluteTolerance = 1e-14, MaxSteps = 1_000_000 })[0, 0]);
        precise.Gradient(x, gradient);
        Slopes.AssertGradient(at => precise.Evaluate(at)[0], x, gradient, new Rng(1));
    }

    [Fact]
    public void A_state_at_rest_has_the_right_derivatives()
    {
        var function = ExprFunction.Of(2, x => Ode((_, y) => -x[0] * y, x[1], 0, 10));
        Slopes.AssertNear([0, Math.Exp(-3)], function.Jacobian([0.3, 0]).Span.ToArray(), 1e-6);
        Slopes.AssertNear([0, 0], function.Jacobian([1e5, 0]).Span.ToArray(), 1e-6);
    }

    [Fact]
    public void Doses_are_a_scan_of_solves() => OperationTests.ForEach([5], (n, rng) => OperationTests.Check(
        n,
        x => Scan(0, x, (y, dose) => Ode((_, z) => -x[0] * z, y + dose, 0, x[1], new() { RelativeTolerance = 1e-13, AbsoluteTolerance = 1e-13 }))[^1],
        x => [x.Aggregate(0.0, (y, dose) => (y + dose) * Math.Exp(-x[0] * x[1]))],
        rng));

    [Fact]
    public void A_slope_may_jump_and_the_first_time_may_be_the_start()
    {
        var function = ExprFunction.Of(1, x => Ode((t, y) => Where(t > 2, x[0], 0) - y, 0, 0, new[] { 0.0, 1, 5 }));
        Slopes.AssertNear([0, 0, 3 * (1 - Math.Exp(-3))], function.Evaluate([3]), 1e-5);
    }

    [Fact]
    public void A_solve_that_cannot_finish_gives_NaN()
    {
        static void Fails(Func<Expr, Expr> solve) => Assert.All(ExprFunction.Of(1, solve).Evaluate([1]), y => Assert.Equal(double.NaN, y));
        Fails(x => Ode((_, y) => y * y, x[0], 0, new[] { 0.5, 2 }));
        Fails(x => Ode((_, y) => y * y, x[0], 0, 2, new() { IsStiff = true }));
        Fails(x => Ode((_, y) => Log(-y), x[0], 0, 2));
        Fails(x => Ode((t, _) => Sin(1e9 * t) * 1e9, x[0], 0, 2));
        Fails(x => Ode((_, y) => -y, 1, 0, Concat(2, x[0])));
        Fails(x => Ode((_, y) => -y, 1, 0, x[0] / 0));
        Fails(x => Ode((_, y) => Concat(y[1], -y[0]), Concat(x[0], 0), 0, 100, new() { MaxSteps = 10 }));
    }

    [Fact]
    public void Failed_solves_are_rejected_and_counted()
    {
        // The solution blows up before t = 1 where the rate is above 1.
        Model model = Model.Define(m => m.Factor(0 * Ode((_, y) => y * y, m.Sample("rate", Dist.Exponential(1)), 0, 1)));
        Trace<ModelPoint> trace = model.Sample(Kernel.RandomWalk().Within(model.Scalar("rate")), new RunOptions { Chains = 2, Warmup = 50, Draws = 200 });
        Assert.All(trace.Column("rate").SelectMany(chain => chain), rate => Assert.InRange(rate, 0, 1));
        Assert.InRange(trace.Report.Statistics["failed ODE solves"].Total, 1, 2 * 2 * 200);
        Assert.Contains("failed ODE solves", trace.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Wrong_shapes_times_and_options_are_named()
    {
        Blocks.Refused<ArgumentException>(() => Ode((_, y) => -y, 1, 0, new[] { 1.0, 3, 2 }), "Ode", "times[2] is 2, after 3");
        Blocks.Refused<ArgumentException>(() => Ode((_, y) => -y, 1, 5, new[] { 1.0 }), "times[0] is 1, after 5");
        Blocks.Refused<ArgumentException>(() => Ode((_, y) => -y, 1, 0, new[] { double.NaN }), "times[0] is NaN");
        Blocks.Refused<ArgumentException>(() => Ode((_, y) => y[0], new double[2], 0, 1), "slope", "a vector of 2", "a number");
        Blocks.Refused<ArgumentException>(() => new OdeOptions { RelativeTolerance = 0 }, "RelativeTolerance");
        Blocks.Refused<ArgumentException>(() => new OdeOptions { MaxSteps = -1 }, "MaxSteps");
    }
}
