namespace Mcmc.Testing;

public static partial class Laws
{
    private const int CalibrationWarmup = 300;

    /// <summary>
    /// The two-sample test of Gandy and Scott, "Unit testing for MCMC and other Monte Carlo methods": parameters from the prior, with data
    /// drawn given them, must have the same joint distribution after the kernel has moved the parameters. The samples are paired.
    /// </summary>
    public static Verdict TwoSample<TState, TData>(Transition<TState> kernel, Generative<TState, TData> model, LawOptions? options = null) =>
        TwoSample(Always<TState, TData>(kernel), model, options);

    /// <summary>The two-sample test, for a kernel that is made from the data, as a Gibbs sampler is.</summary>
    public static Verdict TwoSample<TState, TData>(Func<TData, Transition<TState>> kernel, Generative<TState, TData> model, LawOptions? options = null) =>
        OfPosterior("The two-sample test", kernel, model, options, (given, panel, settings) =>
            new PairTrial<Joint<TState, TData>>(PairLaw.Stationarity, given, model.Joint, panel, settings));

    /// <summary>
    /// Geweke's joint test: a chain that takes turns to move the parameters and to redraw the data must keep their joint distribution.
    /// It is run as many short chains from exact draws, so it does not depend on mixing.
    /// </summary>
    public static Verdict Geweke<TState, TData>(Transition<TState> kernel, Generative<TState, TData> model, LawOptions? options = null) =>
        Geweke(Always<TState, TData>(kernel), model, options);

    /// <summary>Geweke's joint test, for a kernel that is made from the data.</summary>
    public static Verdict Geweke<TState, TData>(Func<TData, Transition<TState>> kernel, Generative<TState, TData> model, LawOptions? options = null) =>
        OfPosterior("Geweke's test", kernel, model, options, (given, panel, settings) =>
            new PairTrial<Joint<TState, TData>>(PairLaw.Stationarity, given with { RedrawsData = true }, model.Joint, panel, settings));

    /// <summary>
    /// The rank test of Gandy and Scott: the parameters that made the data must have a uniform rank in a path run both ways from them.
    /// The way back is taken by <c>Reversed</c>. A kernel that does not know its reversal must satisfy detailed balance to pass.
    /// </summary>
    public static Verdict Ranks<TState, TData>(Transition<TState> kernel, Generative<TState, TData> model, LawOptions? options = null) =>
        Ranks(Always<TState, TData>(kernel), model, options);

    /// <summary>The rank test, for a kernel that is made from the data.</summary>
    public static Verdict Ranks<TState, TData>(Func<TData, Transition<TState>> kernel, Generative<TState, TData> model, LawOptions? options = null) =>
        OfPosterior("The rank test", kernel, model, options, (given, panel, settings) => new PathRankTrial<TState, TData>(given, panel, settings));

    /// <summary>
    /// Simulation-based calibration: the parameters that made the data must rank like any other draw among those of a chain that was
    /// started from the prior and warmed up. It tests tuning and convergence too, so a right kernel fails if its warm-up is too short.
    /// </summary>
    public static Verdict Calibration<TState, TData>(Transition<TState> kernel, Generative<TState, TData> model, LawOptions? options = null) =>
        Calibration(Always<TState, TData>(kernel), model, options);

    /// <summary>Simulation-based calibration, for a kernel that is made from the data.</summary>
    public static Verdict Calibration<TState, TData>(Func<TData, Transition<TState>> kernel, Generative<TState, TData> model, LawOptions? options = null)
    {
        options = (options ?? LawOptions.Default) with { Warmup = options?.Warmup ?? CalibrationWarmup };
        static Trial Prepare(GivenData<TState, TData> given, Panel<Joint<TState, TData>> panel, LawOptions settings) =>
            new CalibrationTrial<TState, TData>(given, panel, settings);

        Verdict verdict = OfPosterior("Calibration", kernel, model, options, Prepare, startsAtTruth: false);
        string caveat = Text.Invariant($"That bound assumes that chains converge in {options.Warmup} steps of warm-up.");
        return verdict.Holds ? verdict : verdict with { Reason = $"{verdict.Reason}\n{caveat} If Laws.TwoSample holds, raise Warmup." };
    }

    private static Func<TData, Transition<TState>> Always<TState, TData>(Transition<TState> kernel)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        return _ => kernel;
    }

    private static Verdict OfPosterior<TState, TData>(
        string law,
        Func<TData, Transition<TState>> kernel,
        Generative<TState, TData> model,
        LawOptions? options,
        Func<GivenData<TState, TData>, Panel<Joint<TState, TData>>, LawOptions, Trial> trial,
        bool startsAtTruth = true)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        ArgumentNullException.ThrowIfNull(model);
        options ??= LawOptions.Default;
        GivenData<TState, TData> given;
        try
        {
            TData exampleData = model.Joint.CheckedDraw(new Rng(options.Seed, Trial.TuningStream)).State.Data;
            given = new(model, kernel, kernel(exampleData)) { Warmup = options.Warmup ?? 0 };
        }
        catch (Exception error)
        {
            return new(law, model.Name, false, FaultException.Explain(error), options.Seed);
        }

        if (startsAtTruth)
        {
            RefuseHiddenReplicas(given.Example);
        }

        Trial OfPart(Transition<Joint<TState, TData>> part, Panel<Joint<TState, TData>> panel, LawOptions settings) =>
            trial((GivenData<TState, TData>)part, panel, settings);

        // A part alone does not converge from the prior, so calibration blames none.
        Verdict verdict = Judge(law, given, model.Joint, options with { Warmup = 0 }, OfPart, narrow: startsAtTruth);
        return verdict with { Culprit = (verdict.Culprit as GivenData<TState, TData>)?.Example };
    }
}
