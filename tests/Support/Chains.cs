namespace Mcmc.Tests;

/// <summary>Assertions on correlated draws, with standard errors from their effective sample size.</summary>
internal static class Chains
{
    public static double[][] Map<T>(IReadOnlyList<IReadOnlyList<T>> chains, Func<T, double> statistic) =>
        [.. chains.Select(chain => chain.Select(statistic).ToArray())];

    public static void AssertMean(double expected, double[][] draws, string what = "mean", int comparisons = 1, double referenceError = 0) =>
        MonteCarlo.AssertClose(expected, draws.SelectMany(chain => chain).Average(), double.Hypot(Diagnostics.McseMean(draws), referenceError), what, comparisons);

    public static void AssertMean<TState, TKept>(double expected, Trace<TState, TKept> trace, Func<TKept, double> statistic, string what = "mean", int comparisons = 1) =>
        AssertMean(expected, Map(trace.Chains, statistic), what, comparisons);

    /// <summary>For each step, 1 if the state changed and 0 if not.</summary>
    public static double[][] Moves<T>(IReadOnlyList<IReadOnlyList<T>> chains) =>
        [.. chains.Select(chain => chain.Zip(chain.Skip(1), (a, b) => Equals(a, b) ? 0.0 : 1.0).ToArray())];
}
