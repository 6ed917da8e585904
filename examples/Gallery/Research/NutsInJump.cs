using Mcmc;

namespace Gallery;

/// <summary>
/// Have two counts one Poisson rate, or two? NUTS runs inside each model, on a gradient that nobody wrote.
/// Green (1995), "Reversible jump Markov chain Monte Carlo computation and Bayesian model determination".
/// </summary>
internal static class NutsInJump
{
    private static readonly double[] Counts = [4, 11];

    public static Trace<Vec<double>, bool> Sample()
    {
        var (one, two) = (Case.Where<Vec<double>>("one", x => x.Length == 1), Case.Where<Vec<double>>("two", x => x.Length == 2));
        Lens<Vec<double>, Vec<double>> rates = Lens.Identity<Vec<double>>();
        var target = Target.Define<Vec<double>>(s =>
            Expr.Sum(Dist.Exponential(0.1).LogDensity(s[rates])) + Expr.Sum(Dist.Poisson(s.Is(one) ? s[rates][0] : s[rates]).LogDensity(Counts)));

        Jump<Vec<double>> birth = Jump.Of(
            "birth", one, two, (_, rng) => rng.Gamma(10, 1), (_, u) => LogDensities.Gamma(u, 10, 1), (x, u) => [x[0], u], y => ([y[0]], y[1]), (_, _) => 0);
        Transition<Vec<double>> nuts = Kernel.Nuts().Through(Bijection.Log.Elementwise());
        Transition<Vec<double>> kernel = Kernel.ReversibleJump(birth).Then(nuts.Within(one)).Then(nuts.Within(two));
        return Sampler.Run(target, kernel, Vec.Of(5.0), keep: x => x.Length == 2, new RunOptions { Draws = 2000 });
    }
}
