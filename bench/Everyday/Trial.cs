namespace Mcmc.Benchmarks;

/// <summary>One default run of a problem, judged against longer chains that began at the truth.</summary>
/// <param name="Miss">How the run missed the posterior, or null if it arrived.</param>
/// <param name="Warnings">What its summary said.</param>
/// <param name="LeastEss">The lesser of bulk and tail ESS, for its worst continuous column.</param>
/// <param name="Seconds">Its CPU time.</param>
internal sealed record Trial(string? Miss, IReadOnlyList<string> Warnings, double LeastEss, double Seconds)
{
    private const double LargestRHat = 1.05;

    // A median may be off by this share of the 90% interval, which is half an sd of a normal. The interval may be off by this factor.
    private const double LargestShift = 0.15, LargestStretch = 1.5;

    public static Summary Reference(Problem problem)
    {
        Model started = problem.Truth.Aggregate(Model.Define(problem.Define), (model, truth) => model.WithStart(truth.Name, truth.Value));
        return started.Sample(new RunOptions { Seed = -1, Warmup = 2000, Draws = 4000, Threads = 1 }).Summary();
    }

    public static Trial Run(Problem problem, Summary reference, long seed)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        Trace<ModelPoint> trace = Model.Define(problem.Define).Sample(new RunOptions { Seed = seed, Threads = 1 });
        double seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        Summary summary = trace.Summary();

        // A column of few values, such as a label, has no quantiles to speak of.
        ColumnSummary[] spread = [.. summary.Where(column => Width(reference[column.Name]) > (double.IsInteger(column.Median) ? 8 : 1e-12))];
        string? miss = spread.Select(column => MissOf(column, reference[column.Name])).FirstOrDefault(found => found is not null);
        return new(miss, summary.Warnings, spread.Min(column => Math.Min(column.EssBulk, column.EssTail)), seconds);
    }

    private static double Width(ColumnSummary column) => column.Q95 - column.Q05;

    private static string? MissOf(ColumnSummary column, ColumnSummary reference)
    {
        double shift = Math.Abs(column.Median - reference.Median) / Width(reference);
        double stretch = Math.Exp(Math.Abs(Math.Log(Width(column) / Width(reference))));
        return column.RHat <= LargestRHat && shift <= LargestShift && stretch <= LargestStretch ? null : FormattableString.Invariant(
            $"{column.Name} has R-hat {column.RHat:F2}, median {column.Median:G4} for {reference.Median:G4}, width {Width(column):G3} for {Width(reference):G3}");
    }
}
