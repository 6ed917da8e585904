namespace Mcmc.Tests;

public class DefinedTargetTests
{
    private static readonly double[] Y = [1.2, -0.4, 2.5];
    private static readonly Hier Start = new(0.7, [0.1, -0.2, 0.3]);
    private static readonly Lens<Hier, double> Tau = Lens.Field((Hier s) => s.Tau);
    private static readonly Lens<Hier, Vec<double>> Theta = Lens.Field((Hier s) => s.Theta);

    private static readonly Target<Hier> Prior =
        Target.Define<Hier>(s => Dist.Gamma(3, 3).LogDensity(s[Tau]) + Expr.Sum(Dist.Normal(0, s[Tau]).LogDensity(s[Theta])));

    private static readonly Target<Hier> Likelihood = Target.Define<Hier>(s => Expr.Sum(Dist.Normal(s[Theta], 1).LogDensity(Y)));

    private static readonly Target<Hier> Whole = Target.Define<Hier>(s => Dist.Gamma(3, 3).LogDensity(s[Tau])
        + Expr.Sum(Dist.Normal(0, s[Tau]).LogDensity(s[Theta])) + Expr.Sum(Dist.Normal(s[Theta], 1).LogDensity(Y)));

    [Fact]
    public void The_density_is_that_of_the_terms()
    {
        Assert.Equal(LogPrior(Start) + LogLikelihood(Start), Whole.LogDensity(Start), 1e-12);
        Assert.Equal(double.NegativeInfinity, Whole.LogDensity(Start with { Tau = -1 }));
    }

    [Fact]
    public void A_conditional_holds_only_its_blanket()
    {
        Conditional<Hier, double> conditional = Whole.ConditionalOf(Tau);
        conditional.Given(Start);
        Assert.Equal(LogPrior(Start with { Tau = 2 }), conditional.LogDensity(2), 1e-12);
        Assert.Equal(2 / 2.0 - 3 - 3 / 2.0 + 0.14 / 8, conditional.WithSlope(2).Slope, 1e-12);
    }

    [Fact]
    public void Any_lens_gets_the_gradient_at_any_power()
    {
        Lens<Hier, Vec<double>>[] lenses =
        [
            Theta, Tau.AsVector(), Tau.Zip(Theta).AsVector(), Theta.Then(Lens.Slice<double>(1, 2)), Theta.Then(Lens.Element<double>(2)).Zip(Tau).AsVector(),
            Lens.Of((Hier s) => Vec.From(s.Theta.Reverse()), (s, v) => s with { Theta = Vec.From(v.Reverse()) }),
        ];
        ITempered<Hier> tempered = Target.Posterior(Prior, Likelihood).Temper();
        tempered.SetPower(0.3);
        Assert.All(lenses, lens => AssertGradient(Whole, lens, Start));
        Assert.All(lenses, lens => AssertGradient(tempered.Target, lens, Start));
    }

    [Fact]
    public void The_sweep_of_the_design_and_NUTS_on_a_zip_find_the_posterior()
    {
        double[] grid = [.. Enumerable.Range(1, 2000).Select(i => i / 200.0)];
        double[] weights = [.. grid.Select(tau => Math.Exp(LogDensities.Gamma(tau, 3, 3) + LogDensities.Normal(Y, 0, double.Hypot(1, tau))))];
        double mean = grid.Zip(weights, (tau, weight) => tau * weight).Sum() / weights.Sum();
        Transition<Hier> sweep = Kernel.Nuts().Within(Theta).Then(Kernel.Slice().Through(Bijection.Log).Within(Tau));
        Transition<Hier> joint = Kernel.Nuts().Through(Bijection.Log.At(0)).Within(Tau.Zip(Theta).AsVector());
        Chains.AssertMean(mean, Sampler.Run(Whole, sweep, Start, Fixtures.Draws(2000)), s => s.Tau);
        Chains.AssertMean(mean, Sampler.Run(Whole, joint, Start, Fixtures.Draws(2000)), s => s.Tau);
        Chains.AssertMean(mean, Sampler.Run(Target.Posterior(Prior, Likelihood), sweep.Tempered(new() { Rungs = 3 }), Start, Fixtures.Draws(1000)), s => s.Tau);
        Resuming.AssertExact(Whole, sweep, Start);
    }

    [Fact]
    public void Structs_nested_fields_and_integers_are_read()
    {
        var (label, means) = (Lens.Field((Outer s) => s.Label), Lens.Field((Outer s) => s.Inner.Theta));
        var target = Target.Define<Outer>(s => Expr.Sum(Dist.Normal(0, 1).LogDensity(s[means])) + Dist.Normal(s[means][s[label]], 1).LogDensity(2));
        var start = new Outer(Start, 1);
        AssertGradient(target, means, start);

        Conditional<Outer, int> ofLabel = target.ConditionalOf(label);
        ofLabel.Given(start);
        Assert.Equal(LogDensities.Normal(2.0, 0.3, 1), ofLabel.LogDensity(2), 1e-12);

        // A gradient kernel needs its gradient through both levels.
        Sampler.Run(target, Kernel.Nuts().Within(Theta).Within(Lens.Field((Outer s) => s.Inner)), start, Fixtures.Draws(5, 5));
        Assert.Equal((new Outer(Start with { Theta = [9] }, 1), 3), (means.Set(start, [9]), start.Inner.Theta.Length));
    }

    [Fact]
    public void A_lens_that_follows_the_state_is_followed()
    {
        var means = Lens.Field((Outer s) => s.Inner.Theta);
        var chosen = Lens.Of((Outer s) => s.Inner.Theta[s.Label], (s, v) => means.Set(s, s.Inner.Theta.With(s.Label, v)));
        Conditional<Outer, double> conditional = Target.Define<Outer>(s => Expr.Sum(Dist.Normal(s[means], 1).LogDensity(Y))).ConditionalOf(chosen);
        foreach (int label in new[] { 0, 2, 1 })
        {
            conditional.Given(new(Start with { Theta = [0, 0, 0] }, label));
            Assert.Equal(Y[label] - 1, conditional.WithSlope(1).Slope, 1e-12);
        }
    }

    [Fact]
    public void The_function_is_recorded_once_for_each_shape_and_a_conditional_spans_them()
    {
        int recordings = 0;
        var target = Target.Define<Hier>(s =>
        {
            recordings++;
            return (1 + s[Theta].Length) * Dist.Gamma(3, 3).LogDensity(s[Tau]) + Expr.Sum(Dist.Normal(0, 1).LogDensity(s[Theta]));
        });
        Conditional<Hier, Vec<double>> conditional = target.ConditionalOf(Theta);
        conditional.Given(Start);
        foreach (Vec<double> theta in new Vec<double>[] { [], [1], [2], [1, 2, 3] })
        {
            double change = target.LogDensity(Start with { Theta = theta }) - target.LogDensity(Start);
            Assert.Equal(change, conditional.WithGradient(theta).LogDensity - conditional.LogDensity(Start.Theta), 1e-12);
            Assert.Equal(theta.Select(x => -x), conditional.WithGradient(theta).Gradient);
        }

        Assert.Equal(3, recordings);
    }

    [Fact]
    public void A_case_of_a_union_gets_its_gradient()
    {
        var hier = Case.Of<object, Hier>();
        var target = Target.Define<object>(s => s.Is(hier) ? Expr.Sum(Dist.Normal(s.As(hier)[Theta], 1).LogDensity(Y)) : -1);
        var trace = Sampler.Run(target, Kernel.Nuts().Within(Theta).Within(hier), (object)Start, keep: s => ((Hier)s).Theta[2], Fixtures.Draws(500, 200));
        Chains.AssertMean(Y[2], trace, x => x);
        Assert.Equal(-1, target.LogDensity("another"));
    }

    [Fact]
    public void A_hand_written_gradient_serves_under_tempering()
    {
        static double Conditional(Hier s, ReadOnlySpan<double> x, Span<double> gradient)
        {
            for (int i = 0; i < x.Length; i++)
            {
                gradient[i] = Y[i] - x[i] - x[i] / (s.Tau * s.Tau);
            }

            return LogPrior(s with { Theta = Vec.Of(x) }) + LogLikelihood(s with { Theta = Vec.Of(x) });
        }

        Transition<Hier> kernel = Kernel.Nuts().Within(Theta, Conditional).Tempered(new() { Rungs = 4 });
        Estimate evidence = Sampler.Run(Target.Posterior<Hier>(LogPrior, LogLikelihood), kernel, Start, Fixtures.Draws(600, 200)).Tempering().LogEvidence;
        MonteCarlo.AssertClose(LogDensities.Normal(Y, 0, double.Hypot(1, Start.Tau)), evidence.Value, evidence.StandardError);
    }

    [Fact]
    public void A_kernel_of_one_function_can_ask_for_the_gradient_of_a_part()
    {
        Model model = Model.Define(m => m.Sample("x", Dist.Normal(3, 1), 2));
        Vec<double> seen = [];
        var asking = Kernel.Of<ModelPoint>("Asking", (point, target, _) =>
        {
            Conditional<ModelPoint, Vec<double>> conditional = target.ConditionalOf(model.Block());
            conditional.Given(point);
            seen = conditional.WithGradient([1, 5]).Gradient;
            return point;
        });
        Sampler.Run(model, asking, model.DrawPrior(new Rng(1)), new RunOptions { Chains = 1, Warmup = 0, Draws = 1 });
        Assert.Equal([2, -2], seen);
    }

    [Fact]
    public void Mistakes_are_refused_by_name()
    {
        Assert.Contains("Expr.Sum", Assert.Throws<ArgumentException>(() => Target.Define<Hier>(s => s[Theta]).LogDensity(Start)).Message);
        Assert.Contains("only read members", Assert.Throws<ArgumentException>(() => Lens.Field((Hier s) => s.Tau * 2)).Message);
        Assert.Contains("computed", Assert.Throws<ArgumentException>(() => Lens.Field((Hier s) => s.Theta.Length)).Message);
        Assert.Throws<InvalidOperationException>(() => Lens.Field((Outer s) => s.Label).AsVector());
    }

    private static double LogPrior(Hier s) => LogDensities.Gamma(s.Tau, 3, 3) + LogDensities.Normal(s.Theta, 0, s.Tau);

    private static double LogLikelihood(Hier s) => LogDensities.Normal(Y, s.Theta, 1);

    private static void AssertGradient<TState>(Target<TState> target, Lens<TState, Vec<double>> lens, TState state)
    {
        const double Step = 1e-5;
        Conditional<TState, Vec<double>> conditional = target.ConditionalOf(lens);
        conditional.Given(state);
        Vec<double> x = [.. lens.Get(state).Select(value => value + 0.3)];
        double At(int i, double shift) => target.LogDensity(lens.Set(state, x.With(i, x[i] + shift)));
        Assert.True(conditional.HasGradient);
        Assert.Equal(At(0, 0) - target.LogDensity(state), conditional.LogDensity(x) - conditional.LogDensity(lens.Get(state)), 1e-12);
        Assert.All(conditional.WithGradient(x).Gradient, (slope, i) => Assert.Equal((At(i, Step) - At(i, -Step)) / (2 * Step), slope, 1e-7));
    }

    private sealed record Hier(double Tau, Vec<double> Theta);

    private readonly record struct Outer(Hier Inner, int Label);
}
