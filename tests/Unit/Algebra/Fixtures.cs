namespace Mcmc.Tests;

internal readonly record struct Pair(double A, double B);

internal static class Fixtures
{
    public static readonly Lens<Pair, double> A = Lens.Of((Pair s) => s.A, (s, v) => s with { A = v });
    public static readonly Lens<Pair, double> B = Lens.Of((Pair s) => s.B, (s, v) => s with { B = v });
    public static readonly Target<double> StandardNormal = Target.Of((double x) => -x * x / 2);

    public static Target<Pair> Correlated(double r) => Target.Of((Pair s) => -(s.A * s.A - 2 * r * s.A * s.B + s.B * s.B) / (2 * (1 - r * r)));

    public static Transition<Pair> DrawA(double r) => Kernel.Gibbs(A, (s, rng) => rng.Normal(r * s.B, Math.Sqrt(1 - r * r)));

    public static Transition<Pair> DrawB(double r) => Kernel.Gibbs(B, (s, rng) => rng.Normal(r * s.A, Math.Sqrt(1 - r * r)));

    public static RunOptions Draws(int draws, int warmup = 500) => new() { Chains = 2, Warmup = warmup, Draws = draws, Seed = 1 };
}
