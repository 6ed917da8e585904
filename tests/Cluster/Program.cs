using System.Globalization;
using Mcmc.Orleans;

namespace Mcmc.Tests;

/// <summary>What the tests' child processes do. Each ends when its standard input closes, so none outlives the tests.</summary>
internal static class Program
{
    public static int Main(string[] args)
    {
        int number = int.Parse(args[1], CultureInfo.InvariantCulture);
        if (args[0] == "member")
        {
            return RedisMember.Serve(redisPort: number, variant: args[2]);
        }

        new Thread(() => Environment.Exit(Console.In.ReadToEnd().Length)) { IsBackground = true }.Start();
        return args[0] == "silo" ? Serve(primary: number) : Run(draws: number, folder: args[2]);
    }

    private static int Serve(int primary)
    {
        Cluster.JoinAsync(Runs.Joining with { PrimaryPort = primary, Threads = 1 }, Runs.Slow(() => Console.WriteLine("working"))).Wait();
        Thread.Sleep(TimeSpan.FromMinutes(5));
        return 0;
    }

    /// <summary>Saves after every step, and says so once four of those checkpoints are complete.</summary>
    private static int Run(int draws, string folder)
    {
        int steps = 0;
        void Count()
        {
            if (Interlocked.Increment(ref steps) == 6)
            {
                Console.WriteLine("under way");
            }
        }

        try
        {
            Runs.Light(Runs.Options with { Draws = draws, Checkpoint = folder, CheckpointInterval = TimeSpan.Zero, DrawsOnDisk = true }, Count);
            return 0;
        }
        catch (CheckpointException error)
        {
            Console.WriteLine(error.Message);
            return 1;
        }
    }
}
