using Mcmc.Testing;
using static Mcmc.Tests.Examples;

namespace Mcmc.Tests;

public class JumpLaws
{
    private static readonly LawOptions Options = new() { Effort = 0.1 };
    private static readonly Case<Rates, One> OneRate = Mcmc.Case.Of<Rates, One>();
    private static readonly Case<Rates, Two> TwoRates = Mcmc.Case.Of<Rates, Two>();
    private static readonly Case<Vec<double>, Vec<double>> Any = Mcmc.Case.Where("any", (Vec<double> _) => true);
    private static readonly Case<Vec<double>, Vec<double>> NotEmpty = Mcmc.Case.Where("not empty", (Vec<double> x) => x.Length > 0);
    private static readonly ExprFunction Spread = ExprFunction.Of(2, x => Expr.Concat(x[0] * Expr.Exp(-x[1]), x[0] * Expr.Exp(x[1])));

    private static readonly Reference<Rates> Gammas = Reference.Of(
        Target.Of((Rates s) => s switch
        {
            One(var rate) => Math.Log(0.3) + LogDensities.Gamma(rate, 3, 1),
            Two(var early, var late) => Math.Log(0.7) + LogDensities.Gamma(Vec.Of(early, late), Vec.Of(2.0, 4), 1),
            _ => double.NaN,
        }),
        rng => rng.Bernoulli(0.3) ? new One(rng.Gamma(3, 1)) : (Rates)new Two(rng.Gamma(2, 1), rng.Gamma(4, 1)));

    [Fact]
    [Covers("Kernel.Involutive")]
    public void An_involution_is_balanced_with_its_Jacobian_and_not_without()
    {
        static (double, double) Scale(double x, double u) => (x * u, 1 / u);
        static Transition<double> With(Func<double, double, double> logJacobian) =>
            Kernel.Involutive((double _, Rng rng) => rng.Gamma(4, 3), (_, u) => LogDensities.Gamma(u, 4, 3), Scale, logJacobian);
        static (double, double) Pair(Rng rng) => (rng.Normal(), rng.Exponential());

        Laws.Check(With((_, u) => -Math.Log(u)), Gamma, Options).ThrowIfFailed();
        Laws.Involution(Scale, (_, u) => -Math.Log(u), Pair).ThrowIfFailed();
        Hold.Fails(Laws.Stationarity(With((_, _) => 0), Gamma, Options));
        Hold.Fails(Laws.Involution(Scale, (_, _) => 0, Pair), "finite differences");
        Hold.Fails(Laws.Involution((x, u) => (x * u, u), (_, u) => Math.Log(u), Pair), "not undone");
    }

    [Fact]
    [Covers("Kernel.ReversibleJump")]
    public void A_split_is_balanced_with_a_Jacobian_that_is_given_or_found() => Assert.All(
        [Split((s, _) => Math.Log(2 * s.Rate)), Split((s, u) => Spread.LogJacobian([s.Rate, u]))],
        split =>
        {
            Laws.Jump(split, Gammas.Draw).ThrowIfFailed();
            Laws.Check(Kernel.ReversibleJump(split), Gammas, Options).ThrowIfFailed();
        });

    [Fact]
    public void Births_anywhere_are_balanced_with_weights_that_depend_on_the_state()
    {
        Jump<Vec<double>> birth = Mcmc.Jump.Of(
            "birth",
            Any,
            NotEmpty,
            draw: (x, rng) => (At: rng.Integer(x.Length + 1), Value: rng.Normal(0.5, 1)),
            logDensity: (x, u) => LogDensities.Normal(u.Value, 0.5, 1) - Math.Log(x.Length + 1),
            drawBack: (y, rng) => rng.Integer(y.Length),
            logDensityBack: (y, _) => -Math.Log(y.Length),
            map: (x, u) => ([.. x.Take(u.At), u.Value, .. x.Skip(u.At)], u.At),
            inverse: (y, at) => ([.. y.Take(at), .. y.Skip(at + 1)], (at, y[at])),
            logJacobian: (_, _) => 0);
        Laws.Jump(birth, Growing.Draw).ThrowIfFailed();
        Laws.Check(Kernel.ReversibleJump(birth.WithWeights(x => 2.0 / (1 + x.Length), y => Math.Abs(y[0])), Append()), Growing, Options).ThrowIfFailed();
    }

    [Fact]
    public void Jumps_and_Carlin_Chib_on_a_finite_space_are_exactly_balanced()
    {
        Case<int, int> low = Mcmc.Case.Where("low", (int i) => i < 2), middle = Mcmc.Case.Where("middle", (int i) => i is 2 or 3), top = Mcmc.Case.Where("top", (int i) => i == 4);
        Jump<int> step = Mcmc.Jump.Of("step", Mcmc.Case.Where("any", (int _) => true), Mcmc.Case.Where("above 0", (int i) => i > 0), (_, _) => 0, (_, _) => 0, (i, _) => i + 1, i => (i - 1, 0), (_, _) => 0);
        PseudoPrior<int> Coin(Case<int, int> model, int first, double p) => PseudoPrior.Of(model, rng => rng.Bernoulli(p) ? first : first + 1, i => Math.Log(i == first ? p : 1 - p));
        PseudoPrior<int>[] models = [Coin(low, 0, 0.2), Coin(middle, 2, 0.6), PseudoPrior.Of(top, _ => 4, _ => 0)];
        Assert.All([Kernel.ReversibleJump(step.WithWeights(i => 1 + i * i, _ => 2)), Kernel.CarlinChib(models), Kernel.MetropolisedCarlinChib(models)], kernel =>
        {
            ExactLaws<int> exact = Laws.Exact(kernel, Ring.Target, Ring.States);
            exact.DetailedBalance.ThrowIfFailed();
            exact.Ergodicity.ThrowIfFailed();
        });
        Laws.Exact(RoundTheRing().Within(middle), Ring.Target, Ring.States).DetailedBalance.ThrowIfFailed();
    }

    [Fact]
    [Covers("Kernel.CarlinChib", "Kernel.MetropolisedCarlinChib")]
    public void Carlin_Chib_is_balanced_with_poor_pseudo_priors()
    {
        PseudoPrior<Rates>[] models =
        [
            PseudoPrior.Of(OneRate, rng => new One(rng.Normal(2, 2)), s => LogDensities.Normal(s.Rate, 2, 2)),
            PseudoPrior.Of(TwoRates, rng => new Two(rng.Exponential(0.4), rng.Exponential(0.4)), s => LogDensities.Exponential(Vec.Of(s.Early, s.Late), 0.4)),
        ];
        Laws.Check(Kernel.CarlinChib(models), Gammas, Options).ThrowIfFailed();
        Laws.Check(Kernel.MetropolisedCarlinChib(models), Gammas, Options).ThrowIfFailed();
    }

    [Fact]
    public void A_tuned_kernel_within_a_case_composes_with_a_jump()
    {
        Transition<Rates> walk = Kernel.RandomWalk().Within(Lens.Of((Two s) => s.Late, (s, v) => s with { Late = v })).Within(TwoRates);
        Laws.Check(Kernel.ReversibleJump(Split((s, _) => Math.Log(2 * s.Rate))).Then(walk), Gammas, Options with { Warmup = 100 }).ThrowIfFailed();
    }

    [Fact]
    public void The_law_names_what_is_wrong_with_a_jump()
    {
        Hold.Fails(Laws.Jump(Split((s, _) => Math.Log(s.Rate)), Gammas.Draw), "log Jacobian of 'split'", "finite differences");
        Hold.Fails(Laws.Jump(Split((s, _) => Math.Log(2 * s.Rate), merge: (a, b) => (a + b) / 2), Gammas.Draw), "not undone by 'split back'");
        Hold.Fails(Laws.Jump(Append(inverse: y => (y.Slice(0, y.Length - 1), -y[^1])), Growing.Draw), "does not give the noise back");
        Hold.Fails(Laws.Jump(Append(map: (x, u) => [.. x, u, u]), Growing.Draw), "dimensions do not match");
        Hold.Fails(Laws.Jump(Append(), _ => []), "No state that was drawn is in the case that 'append back' starts from");

        Hold.Fails(Laws.Jump(Append(map: (x, u) => [.. x, Math.Abs(u)]), rng => Vec.Init(rng.Integer(3), _ => rng.Normal())), "noise back");
    }

    [Fact]
    public void The_law_takes_the_free_coordinates_of_a_simplex()
    {
        Jump<Vec<double>> birth = Mcmc.Jump.Of(
            "birth",
            Any,
            Mcmc.Case.Where("several", (Vec<double> w) => w.Length > 1),
            (_, rng) => rng.Uniform(),
            (_, _) => 0,
            (w, u) => [.. w.Select(each => each * (1 - u)), u],
            w => ([.. w.SkipLast(1).Select(each => each / (1 - w[^1]))], w[^1]),
            (w, u) => (w.Length - 1) * Math.Log(1 - u));
        static Vec<double> Weights(Rng rng) => rng.Dirichlet(Vec.Init(rng.Integer(1, 5), _ => 2.0));
        Laws.Jump(birth, Weights, Lens.Of((Vec<double> w) => w.Slice(0, w.Length - 1), (_, free) => [.. free, 1 - free.Sum()])).ThrowIfFailed();
        Hold.Fails(Laws.Jump(birth, Weights), "finite differences");
    }

    private static Jump<Rates> Split(Func<One, double, double> logJacobian, Func<double, double, double>? merge = null) => Mcmc.Jump.Of(
        "split",
        OneRate,
        TwoRates,
        (_, rng) => rng.Normal(0, 0.5),
        (_, u) => LogDensities.Normal(u, 0, 0.5),
        (s, u) => new Two(s.Rate * Math.Exp(-u), s.Rate * Math.Exp(u)),
        s => (new One(merge?.Invoke(s.Early, s.Late) ?? Math.Sqrt(s.Early * s.Late)), Math.Log(s.Late / s.Early) / 2),
        logJacobian);

    private static Jump<Vec<double>> Append(Func<Vec<double>, double, Vec<double>>? map = null, Func<Vec<double>, (Vec<double>, double)>? inverse = null) => Mcmc.Jump.Of(
        "append", Any, NotEmpty, (_, rng) => rng.Normal(), (_, u) => LogDensities.Normal(u, 0, 1), map ?? ((x, u) => [.. x, u]), inverse ?? (y => (y.Slice(0, y.Length - 1), y[^1])), (_, _) => 0);

    internal abstract record Rates;

    internal sealed record One(double Rate) : Rates;

    internal sealed record Two(double Early, double Late) : Rates;
}
