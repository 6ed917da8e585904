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

    /// <summary>Whether the kernel's <c>Reversed</c> is that kernel run backwards in time: the balance that <c>Then</c> and <c>Cycle</c> keep.</summary>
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

    internal static Transition? TemperedPartOf<TState>(Transition<TState> kernel) =>
        Tree.Walk<Transition>(kernel, node => node.Parts).FirstOrDefault(node => node is ParallelTempering<TState>);

    private static Verdict OfPairs<TState>(string name, PairLaw law, Transition<TState> kernel, Reference<TState> reference, LawOptions? options)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        ArgumentNullException.ThrowIfNull(reference);
        if (reference.TemperedDraw is null)
        {
            RefuseHiddenReplicas(kernel);
        }

        // The first kernel to be tried is the whole, as it has been tuned.
        Transition<TState>? whole = null;
        return Judge(name, kernel, reference, options, (part, panel, settings) =>
            new PairTrial<TState>(Blame.Claim(law, whole ??= part, part), part, reference, panel, settings));
    }

    /// <summary>An exact draw of the state is no exact start for a chain that has more state than that, and a right kernel would fail.</summary>
    private static void RefuseHiddenReplicas<TState>(Transition<TState> kernel)
    {
        if (TemperedPartOf(kernel) is { } tempered)
        {
            const string Advice = "Give a reference WithTemperedDraws, test the kernel inside it, or use Laws.Calibration.";
            throw new ArgumentException($"{tempered.Name} keeps hidden replicas, which cannot be started from these draws. {Advice}", nameof(kernel));
        }
    }

    private static Verdict Judge<TState>(
        string law,
        Transition<TState> kernel,
        Reference<TState> reference,
        LawOptions? options,
        Func<Transition<TState>, Panel<TState>, LawOptions, Trial> trial,
        bool narrow = true)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        ArgumentNullException.ThrowIfNull(reference);
        LawOptions settings = options ?? LawOptions.Default;
        string subject = $"{Blame.Describe(kernel)} on {reference.Name}";
        var panel = new Lazy<Panel<TState>>(() => new(reference, settings));
        Transition<TState> tuned = kernel;
        (Verdict verdict, double spent) = Trial.Judge(law, subject, settings, () => trial(tuned = Tuned(kernel, reference, settings), panel.Value, settings));
        verdict = verdict with { Unseen = panel.IsValueCreated ? panel.Value.Unseen : [] };
        if (!narrow || spent == 0)
        {
            return verdict;
        }

        // A fault seldom shows less in the part alone than in the whole, so a gross one is traced quickly.
        LawOptions tracing = settings with { Effort = Math.Min(settings.Effort, 8 * spent) };
        Verdict Traced(Func<Trial> prepare) => Trial.Judge(law, subject, tracing, prepare).Verdict;
        bool KeepsTarget(Transition<TState> run) => Traced(() => new PairTrial<TState>(PairLaw.Stationarity, run, reference, panel.Value, tracing)).Holds;
        return Blame.Narrow(tuned, part => Traced(() => trial(part, panel.Value, tracing)), verdict, KeepsTarget);
    }

    private static Transition<TState> Tuned<TState>(Transition<TState> kernel, Reference<TState> reference, LawOptions options)
    {
        if (options.Warmup is not (int warmup and > 0))
        {
            return kernel;
        }

        var rng = new Rng(options.Seed, Trial.TuningStream);
        return Steppers.WarmedUp(kernel, reference.Target, reference.CheckedDraw(rng).State, warmup, rng).Tuned;
    }
}
