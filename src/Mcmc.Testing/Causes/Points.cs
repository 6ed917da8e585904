namespace Mcmc.Testing;

/// <summary>Runs a check that needs no statistics at many random points.</summary>
internal static class Points
{
    private const int DefaultCount = 200;

    /// <param name="law">The law's name.</param>
    /// <param name="subject">What is checked.</param>
    /// <param name="options">The seed and the effort.</param>
    /// <param name="check">Throws a fault if the law is broken, and returns false if it cannot be judged at the point that it drew.</param>
    public static Verdict Judge(string law, string subject, LawOptions? options, Func<Rng, bool> check)
    {
        options ??= LawOptions.Default;
        var rng = new Rng(options.Seed);
        int count = (int)Math.Clamp(DefaultCount * options.Effort, 10, int.MaxValue);
        try
        {
            int judged = Enumerable.Range(0, count).Count(_ => check(rng));
            const string NonePossible = "None of the points drawn was inside the support, so nothing could be checked.";
            string reason = judged > 0 ? Text.Invariant($"It held at all {judged:N0} points tried.") : NonePossible;
            return new(law, subject, judged > 0, reason, options.Seed);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return new(law, subject, false, FaultException.Explain(error), options.Seed);
        }
    }

    /// <summary>Values must be equal, or hold the same numbers to within rounding, as two arrays may.</summary>
    public static void RequireSame<T>(T expected, T actual, Func<string> rule, double tolerance = 1e-9)
    {
        if (Contents.AreSame(expected, actual))
        {
            return;
        }

        var numbers = new Fingerprint<T>(expected);
        string? difference = numbers.DifferenceFrom(actual, tolerance);
        if (difference is not null || numbers.IsEmpty)
        {
            throw new FaultException($"{rule()}: expected {Text.Of(expected)}, but got {Text.Of(actual)}{(difference is null ? "" : $" ({difference})")}.");
        }
    }
}
