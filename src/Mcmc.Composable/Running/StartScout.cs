namespace Mcmc;

/// <summary>
/// For a gradient kernel on a hand-written target, whose chains have starts of their own. A chain whose start leads to a mode of
/// negligible mass, far below that of another chain, begins in the mode of that one. Any other mode keeps its chain, for R-hat to show.
/// </summary>
internal sealed class StartScout(Target<Vec<double>> target, Func<int, Rng, Vec<double>> startOf, RunOptions options) : IScout<Vec<double>>
{
    private const long Stream = 1L << 41;

    private readonly Lazy<Summit?[]> _summits = new(() =>
    {
        Vec<double>[] starts = [.. Enumerable.Range(0, options.Chains).Select(chain => startOf(chain, new Rng(options.Seed, chain)))];
        var rng = new Rng(options.Seed, Stream);
        return starts.All(x => x.Length == starts[0].Length) && starts.Distinct().Count() > 1 ? [.. starts.Select(x => Summit.Climb(target, x, rng))] : [];
    });

    /// <summary>Null for a run of any other kind.</summary>
    public static IScout<TState>? For<TState, TKept>(RunPlan<TState, TKept> plan) =>
        plan is { Kernel: GradientKernel { TunesAnywhere: true }, Options.Warmup: > 0, Target: Target<Vec<double>> { HasGradient: true } target }
            ? (IScout<TState>)(object)new StartScout(target, (Func<int, Rng, Vec<double>>)(object)plan.Start, plan.Options)
            : null;

    public Vec<double> Place(int chain, Vec<double> start)
    {
        Summit? own = _summits.Value.ElementAtOrDefault(chain), best = _summits.Value.MaxBy(summit => summit?.RoughLogMass);
        double margin = Summit.Negligible + Math.Sqrt(start.Length);
        return own is { IsTop: true } && own.RoughLogMass < best!.RoughLogMass - margin ? best.X : start;
    }

    public IEnumerable<string> Warnings(Func<string, double[][]>? column) => [];
}
