using System.Diagnostics;
using Mcmc.Orleans;

namespace Mcmc.Benchmarks;

/// <summary>Two silo processes of one thread each, on 127.0.0.1. The launcher is a third process and takes no chain.</summary>
internal static class Silos
{
    /// <summary>The clock runs from when the silos have joined, so it includes their JIT, all messages and the loading of the result.</summary>
    public static async Task CompareAsync(Workload workload, double seconds, int pairs)
    {
        RunOptions options = workload.Lasting(seconds, new() { Chains = 4, Threads = 2, Seed = 1 });
        await using Cluster cluster = await Cluster.JoinAsync(new() { Threads = 0 });
        var start = new ProcessStartInfo("dotnet", [typeof(Silos).Assembly.Location, "silo", $"{cluster.Port}"]) { RedirectStandardInput = true };
        using Process first = Process.Start(start)!, second = Process.Start(start)!;
        await cluster.WaitForSilosAsync(3);

        Workload remote = workload with { Run = given => cluster.RunAsync(JobOf(workload), given).GetAwaiter().GetResult() };
        double ratio = Figures.MedianRatio(pairs, ("two silos", () => remote.Seconds(options)), ("two threads", () => workload.Seconds(options)));
        Console.WriteLine($"{workload.Name}, 4 chains of {options.Draws} draws: two silos take {100 * (ratio - 1):F1}% longer than two threads");
        foreach (Process silo in new[] { first, second })
        {
            silo.StandardInput.Close();
            await silo.WaitForExitAsync();
        }
    }

    public static async Task ServeAsync(int primary)
    {
        await using Cluster silo = await Cluster.JoinAsync(new() { PrimaryPort = primary, Threads = 1 }, [.. Workload.All.Select(JobOf)]);
        await Console.In.ReadToEndAsync();
    }

    private static Job<Draws> JobOf(Workload workload) => Job.Of(workload.Name, workload.Run);
}
