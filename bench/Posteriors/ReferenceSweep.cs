namespace Mcmc.Benchmarks;

/// <summary>Default runs of the reference posteriors on many seeds.</summary>
internal static class ReferenceSweep
{
    /// <summary>Prints a line for each model, and gives the number of runs that missed.</summary>
    public static int Print(string folder, int seeds, IEnumerable<string> names)
    {
        int misses = 0;
        Console.WriteLine($"{"model",-20} {"missed",6} {"warned",6} {"least ESS",9} {"R-hat",6} {"z, means",8} {"z, sds",6}");
        foreach (string name in names)
        {
            var data = PosteriorData.Find(folder, name);
            Model model = Model.Define(PosteriorModels.All[name](data));
            Summary[] summaries = [.. Enumerable.Range(1, seeds).Select(seed => model.Sample(new RunOptions { Seed = seed }).Summary())];
            Agreement[] runs = Array.ConvertAll(summaries, summary => new Agreement(summary, data.Reference()));
            (int missed, int warned) = (runs.Count(run => !run.Matches), summaries.Count(summary => summary.Warnings.Count > 0));
            (double ess, double rHat) = (runs.Min(run => run.Ess), runs.Max(run => run.RHat));
            (double means, double sds) = (runs.Max(run => run.ErrorOfMeans), runs.Max(run => run.ErrorOfSds));
            Console.WriteLine($"{name,-20} {missed,6} {warned,6} {ess,9:F0} {rHat,6:F3} {means,8:F1} {sds,6:F1}");
            misses += missed;
        }

        return misses;
    }
}
