using Mcmc;

namespace Gallery;

/// <summary>X ~ N(0, 1), Y ~ N(X, 1), Z ~ N(Y, 1), with X drawn given Z alone. Van Dyk and Park (2008), "Partially collapsed Gibbs samplers".</summary>
internal static class PartiallyCollapsed
{
    public static Trace<State> Sample()
    {
        var (x, y, z) = (Lens.Field((State s) => s.X), Lens.Field((State s) => s.Y), Lens.Field((State s) => s.Z));
        var target = Target.Of((State s) => -(s.X * s.X + Math.Pow(s.Y - s.X, 2) + Math.Pow(s.Z - s.Y, 2)) / 2);

        Transition<State> sweep = Kernel.Gibbs(x, (s, rng) => rng.Normal(s.Z / 3, Math.Sqrt(2.0 / 3)))
            .Collapsed(y, redraw: (s, rng) => rng.Normal((s.X + s.Z) / 2, Math.Sqrt(0.5)))
            .Then(Kernel.Gibbs(z, (s, rng) => rng.Normal(s.Y, 1)));
        return Sampler.Run(target, sweep, default(State), new RunOptions { Draws = 3000 });
    }

    public readonly record struct State(double X, double Y, double Z);
}
