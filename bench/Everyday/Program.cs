using System.Globalization;
using Mcmc;
using Mcmc.Benchmarks;

// Everyday [SEEDS] [MODEL...]: how often default runs reach the posterior. Every five seeds share one simulated data set.
const int SeedsADataSet = 5;
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
int seeds = 25;
string[] names = args.Length > 0 && int.TryParse(args[0], out seeds) ? args[1..] : args;
if (seeds < 1 || names.Except(Problem.All.Keys).Any())
{
    Console.Error.WriteLine($"usage: Everyday [SEEDS [MODEL...]]\nMODEL: {string.Join(", ", Problem.All.Keys)}");
    return 2;
}

List<(bool IsHeldOut, Trial Trial)> all = [];
Console.WriteLine($"{"model",-28} {"missed",6} {"warned",6} {"least ESS",9} {"median ESS",10} {"seconds",8}");
foreach (string name in names.Length > 0 ? names : Problem.All.Keys)
{
    Trial[] trials = [.. Enumerable.Range(0, seeds).Chunk(SeedsADataSet).SelectMany((chunk, dataSet) =>
    {
        Problem problem = Problem.All[name](new Rng(dataSet, 99));
        Summary reference = Trial.Reference(problem);
        return chunk.Select(seed => Trial.Run(problem, reference, seed));
    })];
    all.AddRange(trials.Select(trial => (Problem.Of(typeof(HeldOut)).ContainsKey(name), trial)));
    double[] ess = [.. trials.Select(trial => trial.LeastEss).Order()];
    (int missed, int warned) = (trials.Count(trial => trial.Miss is not null), trials.Count(trial => trial.Warnings.Count > 0));
    Console.WriteLine($"{name,-28} {missed,6} {warned,6} {ess[0],9:F0} {ess[seeds / 2],10:F0} {trials.Average(trial => trial.Seconds),8:F3}");
    foreach ((int seed, Trial trial) in trials.Index().Where(each => each.Item.Miss is not null || each.Item.Warnings.Count > 0).Take(2))
    {
        string warning = trial.Warnings.Count > 0 ? trial.Warnings[0].Split(". ")[0] : "NO WARNING";
        Console.WriteLine($"    seed {seed}: {trial.Miss ?? "arrived"}; {warning}");
    }
}

foreach (IGrouping<bool, Trial> trials in all.GroupBy(each => each.IsHeldOut, each => each.Trial))
{
    (int arrived, int silent, int warned) = (trials.Count(trial => trial.Miss is null), trials.Count(IsSilentMiss), trials.Count(trial => trial.Warnings.Count > 0));
    string title = trials.Key ? "Held out" : "Tuned on";
    Console.WriteLine($"{title}: {arrived} of {trials.Count()} runs arrived, {silent} missed with no warning, and {warned} were warned about.");
}

return all.Exists(each => IsSilentMiss(each.Trial)) ? 1 : 0;

static bool IsSilentMiss(Trial trial) => trial.Miss is not null && trial.Warnings.Count == 0;
