using static Mcmc.Tests.Fixtures;

namespace Mcmc.Tests;

public class JumpTests
{
    private static readonly Case<Effect, None> Absent = Case.Of<Effect, None>();
    private static readonly Case<Effect, Some> Present = Case.Of<Effect, Some>();
    private static readonly Lens<Some, double> Size = Lens.Of((Some s) => s.Size, (s, v) => s with { Size = v });
    private static readonly Target<Effect> Posterior = Target.Of((Effect s) => s is Some(var size) ? Math.Log(0.25) + LogDensities.Normal(size, 2, 0.5) : Math.Log(0.75));
    private static readonly PseudoPrior<Effect> Nothing = PseudoPrior.Of(Absent, _ => new None(), _ => 0);

    private static readonly Jump<Effect> Birth = Jump.Of(
        "birth", Absent, Present, (_, rng) => rng.Normal(1.5, 1), (_, u) => LogDensities.Normal(u, 1.5, 1), (_, u) => new Some(u), s => (new None(), s.Size), (_, _) => 0);

    private static readonly Transition<Effect> Sweep = Kernel.ReversibleJump(Birth).Then(Kernel.RandomWalk().Within(Size).Within(Present));

    [Fact]
    public void The_summary_gives_model_probabilities_and_parameters_within_a_model()
    {
        Trace<Effect> trace = Sampler.Run(Posterior, Sweep, new None(), Draws(20_000));
        Summary summary = trace.Summary();
        Assert.Equal(["IsNone", "IsSome", "Some.Size"], summary.Select(row => row.Name));
        MonteCarlo.AssertClose(0.25, summary["IsSome"].Mean, summary["IsSome"].McseMean, comparisons: 3);
        MonteCarlo.AssertClose(2, summary["Some.Size"].Mean, summary["Some.Size"].McseMean, comparisons: 3);
        MonteCarlo.AssertClose(0.5, summary["Some.Size"].Sd, summary["Some.Size"].McseSd, comparisons: 3);
        Assert.Equal(summary["IsSome"].Mean, summary["Some.Size"].SharePresent, 1e-12);
        Assert.Empty(summary.Warnings);

        // Births and deaths alternate, so each chain's counts differ by one at most.
        IReadOnlyDictionary<string, StatisticReport> moves = trace.Report["ReversibleJump"].Statistics;
        Assert.InRange(moves["birth accepted"].Total - moves["birth back accepted"].Total, -2, 2);
        Assert.True(moves["birth accepted"].Total > 1000);
        Assert.Contains("RandomWalk(scale", trace.Tuned[0].ToString());
    }

    [Fact]
    public void The_errors_of_a_model_probability_and_of_a_parameter_that_comes_and_goes_are_calibrated()
    {
        Summary[] runs = [.. Enumerable.Range(0, 150).Select(seed => Sampler.Run(Posterior, Sweep, new None(), Draws(1000, 100) with { Seed = seed, Threads = 1 }).Summary())];
        Assert.All(new[] { ("IsSome", 0.25), ("Some.Size", 2) }, exact =>
            MonteCarlo.AssertMean(1, runs.Select(run => Math.Pow((run[exact.Item1].Mean - exact.Item2) / run[exact.Item1].McseMean, 2)), exact.Item1, 2));
    }

    [Fact]
    public void A_case_that_is_never_visited_costs_nothing()
    {
        Trace<Effect> trace = Sampler.Run(Posterior, Kernel.RandomWalk().Within(Size).Within(Present), new None(), Draws(10));
        Assert.All(trace.Last, s => Assert.IsType<None>(s));
        Assert.Empty(trace.Report.Parts);
    }

    [Fact]
    public void Autodiff_gives_the_Jacobian_of_polar_coordinates()
    {
        var polar = ExprFunction.Of(2, x => Expr.Concat(x[0] * Expr.Sin(x[1]), x[0] * Expr.Cos(x[1])));
        Assert.Equal(Math.Log(3), polar.LogJacobian([3, 0.7]), 1e-12);
        Assert.Equal(double.NegativeInfinity, polar.LogJacobian([0, 0.7]));
        Assert.Contains("takes 2 numbers and gives 1", Assert.Throws<InvalidOperationException>(() => ExprFunction.Of(2, Expr.Sum).LogJacobian([1, 2])).Message);
    }

    [Fact]
    public void Bad_jumps_and_pseudo_priors_are_named()
    {
        Assert.Throws<ArgumentException>(() => Kernel.ReversibleJump<Effect>());
        Assert.Throws<ArgumentException>(() => Kernel.CarlinChib(Nothing));
        Assert.Contains("'birth accepted' twice", Assert.Throws<ArgumentException>(() => Kernel.ReversibleJump(Birth, Birth)).Message);
        ConjugateTests.AssertStops("The weight of 'birth' at None", Kernel.ReversibleJump(Birth.WithWeights(_ => -1, _ => 1)), new None());
        ConjugateTests.AssertStops("must not overlap", Kernel.CarlinChib(Nothing, Nothing), new None());
        ConjugateTests.AssertStops(
            "'large' drew Some { Size = 0 }", Kernel.CarlinChib(Nothing, PseudoPrior.Of(Case.Where("large", (Effect s) => s is Some { Size: > 1 }), _ => new Some(0), _ => 0)), new None());
    }

    [Fact]
    public void States_that_a_kernel_cannot_leave_are_reported()
    {
        static void AssertWarns(string words, Transition<Effect> kernel, Effect start) =>
            Assert.Contains(Sampler.Run(Posterior, kernel, start, Draws(10, 0)).Summary().Warnings, warning => warning.Contains(words, StringComparison.Ordinal));

        PseudoPrior<Effect> narrow = PseudoPrior.Of(Present, rng => new Some(rng.Uniform()), s => LogDensities.Uniform(s.Size, 0, 1));
        AssertWarns("pseudo-prior rules out", Kernel.MetropolisedCarlinChib(Nothing, narrow), new Some(2));
        AssertWarns("not listed", Kernel.CarlinChib(Nothing, PseudoPrior.Of(Case.Where("large", (Effect s) => s is Some { Size: > 5 }), _ => new Some(6), _ => 0)), new Some(2));
        AssertWarns("draws with no density", Kernel.Involutive((Effect _, Rng _) => 1.0, (_, _) => double.NegativeInfinity, (s, u) => (s, u), (_, _) => 0), new None());
    }

    internal abstract record Effect;

    internal sealed record None : Effect;

    internal sealed record Some(double Size) : Effect;
}
