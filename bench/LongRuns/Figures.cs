using System.Diagnostics;

namespace Mcmc.Benchmarks;

/// <summary>The figures for one machine. Runs are timed in pairs, whose order alternates, and the median ratio is given.</summary>
internal static class Figures
{
    public static void Checkpoints(Workload workload, double seconds, int pairs)
    {
        RunOptions options = workload.Lasting(seconds, new() { Chains = 1, Seed = 1 });
        double Saved(RunOptions run) => InFolder(folder => workload.Seconds(run with { Checkpoint = folder }));
        Saved(options with { Draws = options.Draws / 20 });
        double ratio = MedianRatio(pairs, ("with checkpoints", () => Saved(options)), ("without", () => workload.Seconds(options)));
        Console.WriteLine($"{workload.Name}, {options.Draws} draws, every one saved: checkpoints cost {100 * (ratio - 1):F1}%");
    }

    public static void Threads(Workload workload, double seconds, int pairs)
    {
        RunOptions options = workload.Lasting(seconds, new() { Chains = 4, Threads = 1, Seed = 1 });
        double ratio = MedianRatio(pairs, ("one thread", () => workload.Seconds(options)), ("two", () => workload.Seconds(options with { Threads = 2 })));
        Console.WriteLine($"{workload.Name}, 4 chains of {options.Draws} draws: two threads give {ratio:F2}x one");
    }

    public static void Stream(long draws) => InFolder(folder =>
    {
        long began = Stopwatch.GetTimestamp();
        var options = new RunOptions { Chains = 4, Draws = checked((int)(draws / 4)), Seed = 1, Checkpoint = folder, DrawsOnDisk = true };
        var trace = (Trace<double>)Workload.Named("walk").Run(options);
        double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        long kept = trace.Chains.Sum(chain => (long)chain.Count);
        double megabytes = Directory.GetFiles(folder).Sum(file => new FileInfo(file).Length) / 1e6;
        Console.WriteLine($"{kept} draws in {seconds:F1} s: {megabytes:F0} MB on disk, peak resident memory {PeakMegabytes():F0} MB");

        double meanSquare = trace.Chains.Average(chain => chain.Average(x => x * x));
        Console.WriteLine($"Their mean square, from the trace's Chains, is {meanSquare:F4}: peak {PeakMegabytes():F0} MB");

        int thin = (int)Math.Max(1, draws / 500_000);
        double sd = Draws.Open(folder, thin).Summary()["x"].Sd;
        Console.WriteLine($"The summary of one draw in {thin} has the sd {sd:F4}: peak {PeakMegabytes():F0} MB");
        return 0;
    });

    public static double MedianRatio(int pairs, (string Name, Func<double> Seconds) top, (string Name, Func<double> Seconds) bottom)
    {
        List<double> ratios = [];
        for (int pair = 0; pair < pairs; pair++)
        {
            bool isBottomFirst = pair % 2 == 0;
            double first = (isBottomFirst ? bottom : top).Seconds(), second = (isBottomFirst ? top : bottom).Seconds();
            (double above, double below) = isBottomFirst ? (second, first) : (first, second);
            Console.WriteLine($"  {top.Name} {above:F2} s, {bottom.Name} {below:F2} s");
            ratios.Add(above / below);
        }

        ratios.Sort();
        return (ratios[pairs / 2] + ratios[(pairs - 1) / 2]) / 2;
    }

    private static double PeakMegabytes()
    {
        using var process = Process.GetCurrentProcess();
        return process.PeakWorkingSet64 / 1e6;
    }

    private static double InFolder(Func<string, double> work)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("mcmc-");
        try
        {
            return work(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
