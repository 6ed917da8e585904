namespace Mcmc.Testing;

public static partial class Laws
{
    /// <summary>
    /// Holds a kernel to all that it claims, on every ready-made target that suits it (see <see cref="Reference.Suiting"/>).
    /// The targets share the level, and twice the effort of one law.
    /// </summary>
    public static Verdict Check<TState>(Transition<TState> kernel, LawOptions? options = null) => Check(kernel, Reference.Suiting(kernel), options);

    /// <summary>
    /// Holds a kernel to all that it claims on one reference: stationarity, detailed balance if it says <c>IsReversible</c>,
    /// and otherwise balance against its reversal if that is known. It must also move. On a finite reference the laws are exact, if they can be.
    /// </summary>
    public static Verdict Check<TState>(Transition<TState> kernel, Reference<TState> reference, LawOptions? options = null) =>
        Check(kernel, [reference ?? throw new ArgumentNullException(nameof(reference))], options);

    /// <summary>Holds a kernel to all that it claims on several references. It must move on at least one.</summary>
    public static Verdict Check<TState>(Transition<TState> kernel, IEnumerable<Reference<TState>> references, LawOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        ArgumentNullException.ThrowIfNull(references);
        Reference<TState>[] all = [.. references];
        if (all.Length == 0 || all.Any(reference => reference is null))
        {
            throw new ArgumentException("references must hold at least one reference, and no null.", nameof(references));
        }

        options ??= LawOptions.Default;
        LawOptions each = options.SharedAmong(all.Length) with { Effort = options.Effort * Math.Min(1, 2.0 / all.Length) };
        List<Verdict> passed = [];
        foreach (Verdict verdict in all.SelectMany(reference => Claims(kernel, reference, each)))
        {
            if (!verdict.Holds)
            {
                return verdict;
            }

            passed.Add(verdict);
        }

        if (!passed.Exists(verdict => verdict.Moved))
        {
            string tried = string.Join(", ", all.Select(reference => reference.Name));
            return new("Mixing", Blame.Describe(kernel), false, $"The kernel never moved on {tried}.", options.Seed);
        }

        string held = string.Join('\n', passed.Select(verdict => $"{verdict.Law}: {verdict.Subject}."));
        Vec<string> unseen = [.. passed.SelectMany(verdict => verdict.Unseen).Distinct()];
        return new("Every law", Blame.Describe(kernel), true, held, options.Seed)
        {
            Moved = true,
            Unseen = unseen,
            HadPower = passed.Exists(
            verdict => verdict.HadPower)
        };
    }

    private static IEnumerable<Verdict> Claims<TState>(Transition<TState> kernel, Reference<TState> reference, LawOptions options)
    {
        if (ExactClaims(kernel, reference, options) is { } exact)
        {
            return exact;
        }

        // Tuning can cost a kernel its balance, as the halves of a palindrome tune apart, so the claims are those of the tuned kernel.
        Transition<TState> tuned;
        try
        {
            tuned = Tuned(kernel, reference, options);
        }
        catch (FaultException)
        {
            return [Stationarity(kernel, reference, options)];
        }

        options = options with { Warmup = 0 };
        LawOptions half = options.SharedAmong(2) with { Effort = options.Effort / 2 };
        return tuned.IsReversible ? [DetailedBalance(tuned, reference, options)]
            : tuned.HasReversal ? new[] { Stationarity<TState>, Reversal<TState> }.Select(law => law(tuned, reference, half))
            : [Stationarity(tuned, reference, options)];
    }

    private static Verdict[]? ExactClaims<TState>(Transition<TState> kernel, Reference<TState> reference, LawOptions options)
    {
        const int MostExactStates = 500;
        if (reference.States.Length is 0 or > MostExactStates || options.Warmup > 0)
        {
            return null;
        }

        try
        {
            ExactLaws<TState> exact = Exact(kernel, reference.Target, reference.States);
            Verdict? balance = kernel.IsReversible ? exact.DetailedBalance : kernel.HasReversal ? exact.Reversal : null;
            Verdict[] verdicts = balance is null ? [exact.Stationarity] : [exact.Stationarity, balance];
            return [.. verdicts.Select(verdict => verdict with { Subject = $"{Blame.Describe(kernel)} on {reference.Name}, by its exact matrix" })];
        }
        catch (ArgumentException)
        {
            // The kernel has no matrix that can be found, and is left to the statistical laws.
            return null;
        }
    }
}
