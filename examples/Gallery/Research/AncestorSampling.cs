using Mcmc;

namespace Gallery;

/// <summary>Particle Gibbs with five particles. Lindsten, Jordan and Schön (2014), "Particle Gibbs with ancestor sampling".</summary>
internal static class AncestorSampling
{
    public static Trace<State, double> Sample()
    {
        double[] y = Autoregression.Observations;
        var (phi, path) = (Lens.Field((State s) => s.Phi), Lens.Field((State s) => s.Path));
        var target = Target.Define<State>(s => Dist.Uniform(-1, 1).LogDensity(s[phi])
            + Dist.Normal(0, 1).LogDensity(s[path][0])
            + Expr.Sum(Dist.Normal(s[phi] * s[path][..^1], 1).LogDensity(s[path][1..]))
            + Expr.Sum(Dist.Normal(s[path], 1).LogDensity(y)));

        Transition<State> sweep = Kernel.ParticleGibbs(path, s => Autoregression.At(s.Phi), particles: 5).Then(Kernel.Slice().Within(phi));
        return Sampler.Run(target, sweep, new State(0, Vec.Of(y)), keep: s => s.Phi, new RunOptions { Warmup = 200 });
    }

    public sealed record State(double Phi, Vec<double> Path);
}
