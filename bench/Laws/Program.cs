using System.Globalization;
using System.Text.RegularExpressions;
using Mcmc.Benchmarks;
using Mcmc.Testing;
using Mcmc.Tests;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
int seeds = 0;
bool hasSeeds = args is ["power" or "alarms", _] or ["power", _, _] && int.TryParse(args[1], out seeds) && seeds > 0;
if (!hasSeeds && args is not ["power" or "time" or "alarms" or "verdicts" or "exact"])
{
    Console.Error.WriteLine("Usage: Laws power [SEEDS [PATTERN]] | alarms [SEEDS] | time | verdicts | exact");
    return 2;
}

switch (args[0])
{
    case "power":
        Console.WriteLine("| Wrong kernel | Law | Caught | Median CPU seconds | Right twin passes |\n|---|---|---|---|---|");
        foreach (Mistake mistake in WrongKernels.All.Where(each => args.Length < 3 || Regex.IsMatch(each.Name, args[2])))
        {
            (Verdict Verdict, double Seconds)[] runs = Run(mistake.Wrong, seeds > 0 ? seeds : 5, new());
            (int caught, string twin) = (runs.Count(run => !run.Verdict.Holds), Run(mistake.Twin, 1, new())[0].Verdict.Passed ? "yes" : "NO");
            Console.WriteLine($"| {mistake.Name} | {runs[0].Verdict.Law} | {caught} of {runs.Length} | {Median(runs):F2} | {twin} |");
        }

        break;
    case "exact":
        Partitions.Compare();
        break;
    case "alarms":
        Console.WriteLine("| Right kernel | Law | False alarms at level 0.05 |\n|---|---|---|");
        foreach (Case right in RightKernels.All)
        {
            (Verdict Verdict, double Seconds)[] runs = Run(right, seeds > 0 ? seeds : 1000, new() { Level = 0.05, Effort = 0.002 });
            Console.WriteLine($"| {right.Name} | {runs[0].Verdict.Law} | {runs.Count(run => !run.Verdict.Holds)} of {runs.Length} |");
        }

        break;
    case "time":
        Console.WriteLine("| Right kernel | Law | Median CPU seconds | Verdict |\n|---|---|---|---|");
        foreach (Case right in RightKernels.All)
        {
            (Verdict Verdict, double Seconds)[] runs = Run(right, 3, new());
            Console.WriteLine($"| {right.Name} | {runs[0].Verdict.Law} | {Median(runs):F2} | {runs[0].Verdict.ToString().Split('\n')[1]} |");
        }

        break;
    default:
        foreach (Case wrong in WrongKernels.All.Select(mistake => mistake.Wrong))
        {
            (Verdict verdict, double seconds) = Run(wrong, 1, new())[0];
            Console.WriteLine($"# {wrong.Name} ({seconds:F2} s)\n{verdict}\n");
        }

        break;
}

return 0;

// One thread, so that the processor time is what a verdict takes on one core.
static (Verdict Verdict, double Seconds)[] Run(Case subject, int seeds, LawOptions options) =>
[
    .. Enumerable.Range(1, seeds).Select(seed =>
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        Verdict verdict = subject.Judge(options with { Seed = seed, Threads = 1 });
        return (verdict, (Environment.CpuUsage.TotalTime - before).TotalSeconds);
    }),
];

static double Median((Verdict Verdict, double Seconds)[] runs) => runs.Select(run => run.Seconds).Order().ElementAt(runs.Length / 2);
