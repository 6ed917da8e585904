using Mcmc;

namespace Gallery;

/// <summary>A walk on N(0, 1) that keeps its direction until it rejects. Gustafson (1998), "A guided walk Metropolis algorithm".</summary>
internal static class GuidedWalk
{
    public static Trace<double> Sample()
    {
        var onward = Kernel.SkewMetropolis<(double X, bool Up)>(
            propose: (s, _, rng) => (s.X + (s.Up ? 0.5 : -0.5) * Math.Abs(rng.Normal()), s.Up),
            flip: s => (s.X, !s.Up));

        Transition<double> guided = Kernel.Lift(onward, Target.Of((bool _) => 0.0), rng => rng.Bernoulli(0.5));
        return Sampler.Run(Target.Of((double x) => -x * x / 2), guided, 0.0, new RunOptions { Draws = 3000 });
    }
}
