using System.Diagnostics;
using System.Runtime;
using System.Text.Json.Nodes;

namespace Mcmc.Benchmarks;

/// <summary>Four chains, one after another, at the default settings, reported as the peers' runs are.</summary>
internal sealed class Benchmark(Settings settings, PosteriorData data)
{
    private readonly Action<ModelBuilder>? _definition = settings.Model == MixtureLabels.Name ? null : Settings.Definitions[settings.Model](data);
    private readonly Vec<double> _labelled = settings.Model == MixtureLabels.Name ? Vec.From(data.Vector("y")) : [];
    private readonly RunOptions _options = new() { Seed = settings.Seed, Draws = settings.Draws, Threads = 1 };

    /// <summary>The seconds are the process's CPU time for defining the model, finding starts, warm-up and sampling.</summary>
    public JsonObject TimeSampling()
    {
        double compileSeconds = Time(LetJitFinish).Cpu;
        (Draws Draws, KernelReport Report) trace = (null!, null!);

        // A run of a few milliseconds is too short to time alone, so the same one is repeated.
        int runs = 0;
        (double seconds, double wallSeconds) = Time(() => Repeat(seconds: 0.2, () => (trace, runs) = (Sample(_options), runs + 1)));
        (seconds, wallSeconds) = (seconds / runs, wallSeconds / runs);

        var agreement = new Agreement(trace.Draws.Summary(), data.Reference());
        StatisticReport? gradients = Find(trace.Report, "gradients"), leapfrogs = Find(trace.Report, "leapfrog steps");
        double? gradientCount = gradients?.Total + gradients?.WarmupTotal;
        return new()
        {
            ["model"] = settings.Model,
            ["peer"] = gradients is null ? "Mcmc Gibbs" : "Mcmc NUTS",
            ["seed"] = settings.Seed,
            ["chains"] = _options.Chains,
            ["warmup"] = _options.Warmup,
            ["draws"] = _options.Draws,
            ["seconds"] = Round(seconds),
            ["wall_seconds"] = Round(wallSeconds),
            ["min_ess"] = Round(agreement.Ess),
            ["slowest_parameter"] = agreement.Slowest.Name,
            ["ess_both_per_second"] = Round(agreement.Matches ? agreement.Ess / seconds : 0),
            ["gradients"] = gradientCount,
            ["leapfrogs"] = leapfrogs?.Total + leapfrogs?.WarmupTotal,
            ["us_per_gradient"] = Round(1e6 * seconds / gradientCount),
            ["ess_per_1000_gradients"] = Round(1000 * agreement.Ess / gradientCount),
            ["divergences"] = Find(trace.Report, "divergences")?.Total,
            ["max_rhat"] = Round(agreement.RHat),
            ["max_abs_z_of_means"] = Round(agreement.ErrorOfMeans),
            ["matches_reference"] = agreement.Matches,
            ["compile_seconds"] = Round(compileSeconds),
            ["sufficient_statistics"] = settings.SufficientStatistics,
        };
    }

    /// <summary>Nothing of the library has run before this.</summary>
    public JsonObject TimeColdStart()
    {
        (double seconds, double wallSeconds) = Time(() => Sample(new() { Seed = settings.Seed }).Item1.Summary().ToString());
        return new() { ["model"] = settings.Model, ["seconds"] = Round(seconds), ["wall_seconds"] = Round(wallSeconds) };
    }

    /// <summary>The least time a gradient over many short batches, without the sampler's own work.</summary>
    public JsonObject TimeGradient()
    {
        Model model = Define();
        Lens<ModelPoint, Vec<double>> block = model.Block();
        ModelPoint[] points = [.. model.Sample(_options with { Chains = 1, Warmup = 200, Draws = 100 }).Chains[0]];
        Vec<double>[] coordinates = [.. points.Select(block.Get)];
        double[] gradient = new double[coordinates[0].Length];
        double least = double.PositiveInfinity;
        Transition<Vec<double>> timer = Kernel.Of<Vec<double>>("timer", (x, target, _) =>
        {
            Repeat(seconds: 1, () =>
            {
                long start = Stopwatch.GetTimestamp();
                Array.ForEach(coordinates, at => target.LogDensity(at.Span, gradient));
                least = Math.Min(least, 1e6 * (Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency / coordinates.Length);
            });
            return x;
        });
        Sampler.Run(model, timer.Within(block), points[0], new RunOptions { Chains = 1, Warmup = 0, Draws = 1 });
        return new() { ["model"] = settings.Model, ["us_per_gradient_alone"] = Round(least), ["sufficient_statistics"] = settings.SufficientStatistics };
    }

    private static StatisticReport? Find(KernelReport node, string name) =>
        node.Statistics.TryGetValue(name, out StatisticReport found) ? found : node.Parts.Select(part => Find(part, name)).FirstOrDefault(report => report is not null);

    private static double? Round(double? value) => value is { } number && double.IsFinite(number) ? Math.Round(number, 4) : null;

    private static void Repeat(double seconds, Action work)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < seconds;)
        {
            work();
        }
    }

    private static (double Cpu, double Wall) Time(Action work)
    {
        GC.Collect();
        (TimeSpan before, var clock) = (Environment.CpuUsage.TotalTime, Stopwatch.StartNew());
        work();
        return ((Environment.CpuUsage.TotalTime - before).TotalSeconds, clock.Elapsed.TotalSeconds);
    }

    /// <summary>The peers' compilation is not timed either. Runs with another seed go on until the JIT has next to nothing left to do.</summary>
    private void LetJitFinish()
    {
        const double LongestWait = 5, Quick = 0.05;
        var clock = Stopwatch.StartNew();
        RunOptions whole = _options with { Seed = ~settings.Seed }, brief = whole with { Chains = 1, Draws = 200 }, next = brief;
        TimeSpan before;
        do
        {
            before = JitInfo.GetCompilationTime();
            int runs = 0;
            Repeat(seconds: 0.5, () => (_, runs) = (Sample(next), runs + 1));
            next = 0.5 / runs < Quick && settings.Draws <= 1000 ? whole : next;
        }
        while (JitInfo.GetCompilationTime() - before > TimeSpan.FromMilliseconds(next == whole ? 8 : 25) && clock.Elapsed.TotalSeconds < LongestWait);
    }

    private Model Define() => Model.Define(
        _definition ?? throw new FormatException($"{settings.Model} has no gradient."), new ModelOptions { SufficientStatistics = settings.SufficientStatistics });

    private (Draws, KernelReport) Sample(RunOptions options)
    {
        if (_definition is null)
        {
            return MixtureLabels.Sample(_labelled, options);
        }

        Model model = Define();
        Trace<ModelPoint> trace = model.Sample(PosteriorModels.KernelFor(settings.Model, model, data), options);
        return (trace, trace.Report);
    }
}
