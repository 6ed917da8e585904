namespace Mcmc.Testing;

/// <summary>
/// Laws that tell whether a kernel is right. The statistical ones start from independent exact draws, so they do not depend on
/// how well it mixes, and they fail a right kernel with a chance of at most <see cref="LawOptions.Level"/>.
/// </summary>
public static partial class Laws
{
    /// <summary>Whether the kernel keeps the reference's distribution.</summary>
    public static Verdict Stationarity<TState>(Transition<TState> kernel, Reference<TState> reference, LawOptions? options = null) =>
        OfPairs("Stationarity", PairLaw.Stationarity, kernel, reference, options);

    /// <summary>Whether the states before and after are exchangeable. That implies stationarity; a fixed scan in general fails it.</summary>
    public static Verdict DetailedBalance<TState>(Transition<TState> kernel, Reference<TState> reference, LawOptions? options = null) =>
        OfPairs("Detailed balance", PairLaw.Balance, kernel, reference, options);

    /// <summary>Whether the kernel's <c>Reversed</c> is that kernel run backwards in time. This is the balance that <c>Then</c> and <c>Cycle</c> keep.</summary>
    /// <exception cref="NotSupportedException">The kernel's reversal is not known.</exception>
    public static Verdict Reversal<TState>(Transition<TState> kernel, Reference<TState> reference, LawOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        _ = kernel.Reversed;
        return OfPairs("Balance against the reversal", PairLaw.Reversal, kernel, reference, options);
    }

    /// <summary>
    /// Whether the chain forgets its start: after <see cref="LawOptions.Steps"/> steps, 200 by default, no statistic may have an
    /// autocorrelation above a half. A kernel that never moves passes the other laws, and fails this one.
    /// </summary>
    public static Verdict Mixing<TState>(Transition<TState> kernel, Reference<TState> reference, LawOptions? options = null) =>
        Judge("Mixing", kernel, reference, options, (part, panel, settings) => new MixingTrial<TState>(part, reference, panel, settings), narrow: false);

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

        return passed.Exists(verdict => verdict.Moved)
            ? new("Every law", Blame.Describe(kernel), true, string.Join('\n', passed.Select(verdict => $"{verdict.Law}: {verdict.Subject}.")), options.Seed) { Moved = true }
            : new("Mixing", Blame.Describe(kernel), false, $"The kernel never moved on {string.Join(", ", all.Select(reference => reference.Name))}.", options.Seed);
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
            Verdict[] verdicts = [exact.Stationarity, .. kernel.IsReversible ? [exact.DetailedBalance] : kernel.HasReversal ? [exact.Reversal] : Array.Empty<Verdict>()];
            return [.. verdicts.Select(verdict => verdict with { Subject = $"{Blame.Describe(kernel)} on {reference.Name}, by its exact matrix" })];
        }
        catch (ArgumentException)
        {
            // The kernel has no matrix that can be found, and is left to the statistical laws.
            return null;
        }
    }

    private static Verdict OfPairs<TState>(string name, PairLaw law, Transition<TState> kernel, Reference<TState> reference, LawOptions? options)
    {
        RefuseHiddenReplicas(kernel);
        return Judge(name, kernel, reference, options, (part, panel, settings) =>
            new PairTrial<TState>(law == PairLaw.Reversal && !part.HasReversal ? PairLaw.Stationarity : law, part, reference, panel, settings));
    }

    /// <summary>An exact draw of the state is no exact start for a chain that has more state than that, and a right kernel would fail.</summary>
    private static void RefuseHiddenReplicas<TState>(Transition<TState> kernel)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        if (Tree.Walk<Transition>(kernel, node => node.Parts).FirstOrDefault(node => node is ParallelTempering<TState>) is { } tempered)
        {
            throw new ArgumentException(
                $"{tempered.Name} keeps hidden replicas, which cannot be started from exact draws. Test the kernel inside it, or use Laws.Calibration.", nameof(kernel));
        }
    }

    private static Verdict Judge<TState>(
        string law, Transition<TState> kernel, Reference<TState> reference, LawOptions? options, Func<Transition<TState>, Panel<TState>, LawOptions, Trial> trial, bool narrow = true)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        ArgumentNullException.ThrowIfNull(reference);
        LawOptions settings = options ?? LawOptions.Default;
        string subject = $"{Blame.Describe(kernel)} on {reference.Name}";
        var panel = new Lazy<Panel<TState>>(() => new(reference, settings));
        Transition<TState> tuned = kernel;
        (Verdict verdict, double spent) = Trial.Judge(law, subject, settings, () => trial(tuned = Tuned(kernel, reference, settings), panel.Value, settings));
        if (!narrow || spent == 0)
        {
            return verdict;
        }

        // A fault seldom shows less in the part alone than in the whole, so a gross one is traced quickly.
        LawOptions tracing = settings with { Effort = Math.Min(settings.Effort, 8 * spent) };
        return Blame.Narrow(tuned, part => Trial.Judge(law, subject, tracing, () => trial(part, panel.Value, tracing)).Verdict, verdict);
    }

    private static Transition<TState> Tuned<TState>(Transition<TState> kernel, Reference<TState> reference, LawOptions options)
    {
        var rng = new Rng(options.Seed, Trial.TuningStream);
        return options.Warmup is { } warmup and > 0 ? Steppers.WarmedUp(kernel, reference.Target, reference.CheckedDraw(rng).State, warmup, rng).Tuned : kernel;
    }
}
