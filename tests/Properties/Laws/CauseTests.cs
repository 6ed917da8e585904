using Mcmc.Testing;
using static Mcmc.Tests.Examples;

namespace Mcmc.Tests;

public class CauseTests
{
    private static readonly Reference<Point> Pair = Correlated(0.6);

    [Fact]
    public void Each_lens_law_is_checked()
    {
        Laws.Lens(A.Zip(B), Pair.Draw).ThrowIfFailed();
        Laws.Lens(Lens.Slice<double>(1, 2).Then(Lens.Element<double>(1)), Reference.Vector(TargetShape.Gaussian, 4).Draw).ThrowIfFailed();
        Hold.Fails(Laws.Lens(Lens.Of((Point s) => s.A, (s, v) => s with { B = v }), Pair.Draw), "cannot be got back");
        Hold.Fails(Laws.Lens(Lens.Of((Point s) => s.A, (_, v) => new(v, 0)), Pair.Draw), "Setting what was got");
        Hold.Fails(Laws.Lens(Lens.Of((Point s) => s.A, (s, v) => new(v, s.B + Math.Abs(v - s.A))), Pair.Draw), "last set");
        Hold.Fails(Laws.Lens(Lens.Of((double[] s) => s[0], Overwrite), rng => [rng.Normal()]), "mutates");
    }

    [Fact]
    public void Conditionals_are_compared_with_the_joint()
    {
        Verdict Judge(Func<Point, double, double> conditional) => Laws.Conditional(A, conditional, Pair.Target, Pair.Draw);
        Judge((s, a) => -a * (a - 1.2 * s.B) / 1.28).ThrowIfFailed();
        Hold.Fails(Judge((s, a) => -a * (a - 1.2001 * s.B) / 1.28), "changes the joint log density by");
        Hold.Fails(Judge((s, a) => s.A - a * (a - 1.2 * s.B) / 1.28), "reads A from the state");

        Target<Vec<double>> ring = Target.Of((Vec<double> x) => Enumerable.Range(0, 4).Sum(i => x[i] * x[(i + 1) % 4]));
        Verdict Local(Func<Vec<double>, int, double, double> conditional) => Laws.Conditional(Lens.Identity<Vec<double>>(), conditional, ring, rng => Vec.Init(4, _ => rng.Normal()));
        Local((x, i, v) => v * (x[(i + 1) % 4] + x[(i + 3) % 4])).ThrowIfFailed();
        Hold.Fails(Local((x, i, v) => v * ((i < 3 ? x[i + 1] : 0) + x[(i + 3) % 4])), "[3]");
        Hold.Fails(Laws.Conditional(A, (_, _) => 0, Target.Of((Point _) => double.NegativeInfinity), Pair.Draw), "nothing could be checked");
    }

    [Fact]
    public void Gibbs_draws_are_compared_with_the_joint()
    {
        Laws.Gibbs(A, (s, rng) => Given(s.B, 0.6, rng), Pair, Hold.Quick).ThrowIfFailed();
        Hold.Fails(Laws.Gibbs(A, (s, rng) => rng.Normal(0.6 * s.B, 0.64), Pair, Hold.Quick), "Gibbs(A)");
        Hold.Fails(Laws.Gibbs(A, (s, rng) => Given(s.A, 0.6, rng), Pair, Hold.Quick), "depends on the old value of A");
    }

    [Fact]
    public void Proposals_are_compared_with_their_stated_density()
    {
        static Verdict Judge(Func<double, double, double> logProposal) => Laws.Proposal((x, rng) => x * Math.Exp(rng.Normal()), logProposal, Gamma, Hold.Quick);
        static double Square(double from, double to) => Math.Pow(Math.Log(to / from), 2);
        Judge((from, to) => -Square(from, to) / 2 - Math.Log(to)).ThrowIfFailed();
        Hold.Fails(Judge((from, to) => -Square(from, to) / 2), "Hastings ratio is wrong");
        Hold.Fails(Judge((from, to) => -Square(from, to) - Math.Log(to)), "shape of the stated density");
        Hold.Fails(Judge((from, to) => Math.Log(to - from)), "to which it gives the log density NaN");
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(1)]
    [InlineData(1e6)]
    public void Gradients_are_compared_with_differences_at_any_scale(double scale)
    {
        Verdict Judge(double factor) => Laws.Gradient(
            Target.Of((x, gradient) =>
            {
                (gradient[0], gradient[1]) = (-Math.Sign(x[0]) / scale, factor * (2 / x[1] - 1 / scale));
                return -Math.Abs(x[0]) / scale + 2 * Math.Log(x[1]) - x[1] / scale;
            }),
            rng => [scale * rng.Normal(), scale * rng.Gamma(3, 1)]);
        Judge(1).ThrowIfFailed();
        Hold.Fails(Judge(1.0001), "element 1 of the gradient");
    }

    [Fact]
    public void Jacobians_are_compared_with_differences()
    {
        Assert.All(
            new[] { Bijection.Log, Bijection.Logit, Bijection.Affine(2, -3), Bijection.Interval(-1, 4), Bijection.Interval(double.NegativeInfinity, 2) },
            bijection => Laws.Jacobian(bijection, rng => rng.Uniform()).ThrowIfFailed());
        Hold.Fails(Laws.Jacobian(Bijection.Of<double, double>("Log", Math.Log, Math.Exp, u => -u), Gamma.Draw), "sign is the wrong way round");
        Hold.Fails(Laws.Jacobian(Bijection.Of<double, double>("Log", Math.Log10, Math.Exp, u => u), Gamma.Draw), "does not undo");

        static Verdict Polar(double power) => Laws.Jacobian(
            Bijection.Of<Vec<double>, Vec<double>>("Polar", x => [double.Hypot(x[0], x[1]), Math.Atan2(x[1], x[0])], u => [u[0] * Math.Cos(u[1]), u[0] * Math.Sin(u[1])], u => power * Math.Log(u[0])),
            rng => [rng.Normal(), rng.Normal()]);
        Polar(1).ThrowIfFailed();
        Hold.Fails(Polar(1.001), "the log Jacobian is");
    }

    [Fact]
    public void A_kernel_that_mutates_its_input_is_named()
    {
        Target<double[]> target = Target.Of((double[] x) => -x[0] * x[0]);
        Transition<double[]> copying = Kernel.Metropolis<double[]>((x, rng) => [x[0] + rng.Normal()]);
        Laws.Immutability(copying, target, rng => [rng.Normal()]).ThrowIfFailed();
        Hold.Fails(Laws.Immutability(copying.Then(Kernel.Barker<double[]>((x, rng) => Overwrite(x, rng.Normal()))), target, rng => [rng.Normal()]), "mutates", "fails is Barker");

        Transition<double[]> seldom = Kernel.Of<double[]>("Seldom", (x, _, rng) => rng.Bernoulli(0.001) ? Overwrite(x, rng.Normal(0, Math.Sqrt(0.5))) : x);
        Hold.Fails(Laws.Stationarity(seldom, Reference.Of(target, rng => [rng.Normal(0, Math.Sqrt(0.5))])), "mutates");
    }

    private static double[] Overwrite(double[] x, double value)
    {
        x[0] = value;
        return x;
    }
}
