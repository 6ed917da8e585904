using Mcmc;

namespace Gallery;

/// <summary>
/// One leapfrog step at a time, with a momentum that is only partly refreshed. Horowitz (1991), "A generalized guided Monte Carlo algorithm".
/// </summary>
internal static class PersistentMomentum
{
    private const double Step = 0.3, Persistence = 0.9;

    private static readonly Lens<(Vec<double>, Vec<double>), Vec<double>> Place = Lens.First<Vec<double>, Vec<double>>();

    public static Trace<Vec<double>> Sample()
    {
        var normal = Target.Define<Vec<double>>(s => Expr.Sum(Dist.Normal(0, 1).LogDensity(s[Lens.Identity<Vec<double>>()])));
        static Vec<double> Noise(Rng rng) => [rng.Normal(), rng.Normal()];

        var refresh = Kernel.Of<Vec<double>>("Refresh", (p, _, rng) => Add(Times(Persistence, p), Math.Sqrt(1 - Persistence * Persistence), Noise(rng)), true);
        var leap = Kernel.SkewMetropolis<(Vec<double> X, Vec<double> P)>(Leapfrog, flip: s => (s.X, Times(-1, s.P)));
        Transition<Vec<double>> kernel = Kernel.Lift(refresh.Within(Lens.Second<Vec<double>, Vec<double>>()).Then(leap), normal, Noise);
        return Sampler.Run(normal, kernel, Vec.Of(0.0, 0.0), new RunOptions { Draws = 3000 });
    }

    private static (Vec<double>, Vec<double>) Leapfrog((Vec<double> X, Vec<double> P) s, Target<(Vec<double>, Vec<double>)> target, Rng rng)
    {
        Conditional<(Vec<double>, Vec<double>), Vec<double>> ofPlace = target.ConditionalOf(Place);
        ofPlace.Given(s);
        Vec<double> halfway = Add(s.X, Step / 2, s.P), p = Add(s.P, Step, ofPlace.WithGradient(halfway).Gradient);
        return (Add(halfway, Step / 2, p), p);
    }

    private static Vec<double> Times(double factor, Vec<double> x) => Vec.Init(x.Length, i => factor * x[i]);

    private static Vec<double> Add(Vec<double> x, double factor, Vec<double> y) => Vec.Init(x.Length, i => x[i] + factor * y[i]);
}
