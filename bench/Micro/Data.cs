namespace Mcmc.Benchmarks;

/// <summary>Seeded inputs for the benchmarks on spans.</summary>
internal static class Data
{
    public const int Points = 4096;

    public static double[] Uniform(int count, double lower, double upper, long seed)
    {
        var rng = new Rng(seed);
        return Vec.Init(count, _ => lower + (upper - lower) * rng.Uniform()).ToArray();
    }

    /// <summary>A ratio means nothing unless both sides compute the same thing.</summary>
    public static void RequireSame(double peer, double ours)
    {
        if (!(Math.Abs(peer - ours) <= 1e-10 * (1 + Math.Abs(peer))))
        {
            throw new InvalidOperationException(FormattableString.Invariant($"The peer gives {peer}, but Mcmc gives {ours}."));
        }
    }
}
