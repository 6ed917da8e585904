using Mcmc;

namespace Gallery;

/// <summary>Exact draws from the sum of two normal densities, N(30, 10^2) + N(80, 20^2), under one wide normal.</summary>
internal static class Rejection
{
    /// <summary>Just above the largest ratio of the target to the proposal.</summary>
    public const double Bound = 3.9162;

    public static readonly Target<double> TwoHumps = Target.Of((double x) => Special.LogAddExp(LogDensities.Normal(x, 30, 10), LogDensities.Normal(x, 80, 20)));
    public static readonly Proposal<double> Envelope = Proposal.Of(rng => rng.Normal(50, 30), x => LogDensities.Normal(x, 50, 30));

    public static void Run(TextWriter output)
    {
        var rng = new Rng(1);
        RejectionSample<double> sample = Direct.Rejection(TwoHumps, Envelope, Math.Log(Bound), 100_000, rng);
        output.WriteLine($"acceptance, truly 0.5107  {sample.Acceptance}");
        output.WriteLine($"mean, truly 55            {Estimate.Mean(sample.Values)}");
        output.WriteLine($"variance, truly 875       {Estimate.Mean(sample.Values.Select(x => (x - 55) * (x - 55)))}");

        // Importance sampling needs no bound, and throws no draw away.
        WeightedSample<double> weighted = Direct.Importance(TwoHumps, Envelope, 100_000, rng);
        output.WriteLine($"mean by importance        {weighted.Mean(x => x)}");
        output.WriteLine($"total mass, truly 2       {weighted.Integral(_ => 1)}");

        try
        {
            Direct.Rejection(TwoHumps, Envelope, Math.Log(3), 100_000, rng);
        }
        catch (ArgumentException error)
        {
            output.WriteLine($"\nWith a bound of 3: {error.Message}");
        }
    }
}
