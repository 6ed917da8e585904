using Mcmc.Testing;
using static Mcmc.Tests.Examples;
using static Mcmc.Tests.Mistake;

namespace Mcmc.Tests;

/// <summary>Mistakes in gradient kernels, slices, multiple tries, auxiliary variables and jumps.</summary>
internal static class ClassicMistakes
{
    private static readonly Reference<int> Line = Reference.Finite(
        Target.Of((int i) => i is >= 0 and < 5 ? -0.3 * i : double.NegativeInfinity), Enumerable.Range(0, 5), "five states in a line");

    public static Mistake[] All { get; } =
    [
        Stationarity("MALA with no Hastings term", w => Mala((from, to) => w ? 0 : LogNormal((to - 0.82 * from) / 0.6)), Normal),
        Stationarity("MALA scored with twice its drift", w => Mala((from, to) => LogNormal((to - (w ? 0.64 : 0.82) * from) / 0.6)), Normal),
        Stationarity("MALA scored with its variance as its sd", w => Mala((from, to) => LogNormal((to - 0.82 * from) / (w ? 0.36 : 0.6))), Normal),
        Stationarity("HMC momentum 5% wider than its energy says", w => Hmc(momentumSd: w ? 1.05 : 1), Normal),
        Stationarity("HMC step size depends on the start", w => Hmc(stepAt: x => w ? 0.5 / (1 + 0.1 * Math.Abs(x)) : 0.5), Normal),
        Stationarity("HMC stops at the first U-turn", w => Hmc(stopsAtTurn: w), Normal),
        Stationarity("Slice level redrawn after each refusal", w => Slice(redrawsLevel: w), Normal),
        Stationarity("Slice interval halved about the state", w => Slice(halves: w), Normal),
        Stationarity("Multiple tries: the reference set leaves out the state", w => MultipleTry(keepsState: !w), Normal),
        Stationarity("Multiple tries: the best try is always chosen", w => MultipleTry(takesBest: w), Normal),
        Stationarity("Mixture weights depend on the state, uncorrected", ByState, Normal),
        Stationarity(
            "Auxiliary density lacks its normaliser", w => Kernel.Augment(Kernel.RandomWalk(2), DrawWait, (x, u) => (w ? 0 : Math.Log(x)) - x * u), Gamma),
        Stationarity(
            "Choice of direction ignored at the ends", w => Kernel.MetropolisHastings<int>(Inward, (from, _) => w || from is 0 or 4 ? 0 : -Math.Log(2)), Line),
        Stationarity("Split lacks its Jacobian", w => Split(logJacobian: w ? 0 : Math.Log(2)), OneOrTwo),
        Stationarity("Split noise lacks its constant", w => Split(logConstant: w ? 0.919 : 0), OneOrTwo),
    ];

    private static Reference<Vec<double>> OneOrTwo =>
        Reference.Of(Target.Of((Vec<double> x) => x.Sum(LogNormal)), rng => Normals(rng.Integer(1, 3), rng), "one or two standard normals");

    private static double DrawWait(double rate, Rng rng) => rng.Exponential(rate);

    private static int Inward(int i, Rng rng) => i == 0 || (i < 4 && rng.Bernoulli(0.5)) ? i + 1 : i - 1;

    private static Transition<double> Mala(Func<double, double, double> logProposal) =>
        Kernel.MetropolisHastings((x, rng) => 0.82 * x + 0.6 * rng.Normal(), logProposal);

    private static Transition<double> Hmc(double momentumSd = 1, Func<double, double>? stepAt = null, bool stopsAtTurn = false) =>
        Kernel.Of<double>("Hmc", (x, _, rng) =>
    {
        (double p, double y, double step) = (momentumSd * rng.Normal(), x, stepAt?.Invoke(x) ?? 0.5);
        double energy = (x * x + p * p) / 2;
        for (int i = 0; i < 4 && !(stopsAtTurn && p * (y - x) < 0); i++)
        {
            p -= step / 2 * y;
            y += step * p;
            p -= step / 2 * y;
        }

        return rng.BernoulliLog(energy - (y * y + p * p) / 2) ? y : x;
    });

    private static Transition<double> MultipleTry(bool keepsState = true, bool takesBest = false) => Kernel.Of<double>("MultipleTry", (x, target, rng) =>
    {
        double Weight(double point) => Math.Exp(target.LogDensity(point));
        (double first, double second) = (x + 2 * rng.Normal(), x + 2 * rng.Normal());
        double forward = Weight(first) + Weight(second), share = Weight(first) / forward;
        double y = (takesBest ? share > 0.5 : rng.Bernoulli(share)) ? first : second;
        double backward = Weight(y + 2 * rng.Normal()) + Weight(keepsState ? x : y + 2 * rng.Normal());
        return rng.BernoulliLog(Math.Log(forward / backward)) ? y : x;
    });

    private static Transition<double> ByState(bool isUncorrected)
    {
        static double Bold(double x) => Math.Abs(x) > 1 ? 0.6 : 0.5;
        return isUncorrected
            ? Kernel.Metropolis<double>((x, rng) => x + (rng.Bernoulli(Bold(x)) ? 3 : 0.3) * rng.Normal())
            : Kernel.MixByState<double>((Bold, Kernel.RandomWalk(3)), (x => 1 - Bold(x), Kernel.RandomWalk(0.3)));
    }

    private static Transition<Vec<double>> Split(double logJacobian = 0.6931471805599453, double logConstant = 0) => Kernel.ReversibleJump(Mcmc.Jump.Of(
        "split",
        Mcmc.Case.Where<Vec<double>>("one", x => x.Length == 1),
        Mcmc.Case.Where<Vec<double>>("two", x => x.Length == 2),
        (_, rng) => rng.Normal(),
        (_, u) => LogNormal(u) + logConstant,
        (x, u) => [x[0] - u, x[0] + u],
        y => ([(y[0] + y[1]) / 2], (y[1] - y[0]) / 2),
        (_, _) => logJacobian));
}
