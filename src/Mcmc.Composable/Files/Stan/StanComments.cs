namespace Mcmc;

public abstract partial class Draws
{
    /// <summary>The warnings about the run itself, which cost no summary.</summary>
    internal IEnumerable<string> RunWarnings() => Warnings();
}

/// <summary>The comments without which rstan, cmdstanpy, ArviZ and stansummary refuse a file or miscount its rows.</summary>
internal sealed class StanComments
{
    /// <summary>Follows the draws. cmdstanpy takes its first line for their end, and looks one line further.</summary>
    public const string Timing = "#  Elapsed Time: not recorded\n#\n";

    // No tree is this deep, so no reader counts a trajectory as cut short.
    private const int UnknownDepth = 99;

    private readonly RunOptions? _run;
    private readonly int[] _lengths;

    // Null unless the draws have all the statistics of NUTS.
    private readonly double[][]? _stepSizes;
    private readonly int _maxDepth = UnknownDepth;

    public StanComments(Draws draws, int[] lengths)
    {
        (_run, _lengths) = (draws.KnownOptions, lengths);
        if (StanNames.OfNuts.All(draws.StatisticNames.Contains))
        {
            _stepSizes = draws.Statistic(StanNames.StepSize);
            double deepest = draws.Statistic(StanNames.TreeDepth).SelectMany(chain => chain).Where(double.IsFinite).DefaultIfEmpty().Max();
            _maxDepth = ReachedMaxDepth(draws) ? (int)Math.Ceiling(deepest) : UnknownDepth;
        }
    }

    /// <summary>Draws that no run made count as unthinned. cmdstanpy refuses a warm-up of 0, and since none is saved, 1 changes no row.</summary>
    public string Settings(int chain)
    {
        long steps = _run is null ? _lengths[chain] : (long)_run.Draws * _run.Thin;
        List<(string Key, object Value)> settings =
        [
            ("sampler_t", "Mcmc"), ("model", "mcmc"), ("method", "sample"),
            ("num_samples", steps), ("num_warmup", Math.Max(1, _run?.Warmup ?? 0)), ("save_warmup", 0), ("thin", _run?.Thin ?? 1),
        ];

        // To these readers, "fixed_param" is any sampler that has no step size and no metric to report.
        settings.AddRange(_stepSizes is null
            ? [("algorithm", "fixed_param")]
            : [("algorithm", "hmc"), ("engine", "nuts"), ("max_depth", _maxDepth), ("metric", "diag_e")]);
        settings.Add(("id", chain + 1));
        settings.AddRange(_run is null ? [] : [("seed", _run.Seed)]);
        return string.Concat(settings.Select(setting => Text.Invariant($"# {setting.Key} = {setting.Value}\n")));
    }

    /// <summary>Follows the header. Our metric is not one of Stan's, so it is given as unknown.</summary>
    public string Adaptation(int chain)
    {
        if (_stepSizes is null)
        {
            return "";
        }

        double stepSize = _stepSizes[chain].FirstOrDefault(double.IsFinite, double.NaN);
        return Text.Invariant($"# Adaptation terminated\n# Step size = {stepSize}\n# Diagonal elements of inverse mass matrix:\n# nan\n");
    }

    /// <summary>A run does not keep its limit beside its draws. But if it reached it, that is the depth of its deepest tree.</summary>
    private static bool ReachedMaxDepth(Draws draws) => draws.RunWarnings().Any(warning => warning.Contains("maximum depth", StringComparison.Ordinal));
}
