using System.Diagnostics;
using System.Globalization;
using System.Net;
using Mcmc.Orleans;
using Microsoft.Extensions.Hosting;
using StackExchange.Redis;

namespace Mcmc.Tests;

/// <summary>A process set up as docs/cluster.md says. It works as a silo, and obeys the lines "run SEED" and "delete SEED".</summary>
internal static class RedisMember
{
    public const string OtherData = "other data", Impatient = "impatient";

    public static int Serve(int redisPort, string variant)
    {
        // While the rare indicator is off, no log density shows which weights the model has.
        double[] y = [0.3, -1.1, 0.8, 0.2], weights = variant == OtherData ? [1, -1, 1, -1] : [1, 1, 1, 1];
        Model model = Model.Define(m =>
            m.Observe(Dist.Normal(m.Sample("mu", Dist.Normal(0, 5)) + m.Sample("g", Dist.Bernoulli(1e-6)) * weights, m.Sample("sd", Dist.Exponential(1))), y));
        Trace<ModelPoint> Sample(RunOptions options, Action eachStep) => model.Sample(model.KernelFor().Then(Runs.Hook<ModelPoint>(eachStep)), options);
        Job<Trace<ModelPoint>> job = Job.Of("trial", options => Sample(options, SlowStep(options.Seed)));

        Task<Cluster> joining = Cluster.JoinAsync(Joining(RedisServer.FreePort(), redisPort, variant), job);
        _ = joining.ContinueWith(joined => Console.WriteLine(joined.IsFaulted ? $"ended: {joined.Exception}" : "joined"), TaskScheduler.Default);
        while (Console.ReadLine()?.Split(' ') is [string command, string seed])
        {
            var options = new RunOptions { Chains = 3, Warmup = 100, Draws = 400, Seed = long.Parse(seed, CultureInfo.InvariantCulture) };
            _ = Task.Run(async () => Console.WriteLine($"ended {await ObeyAsync(command, options)}".ReplaceLineEndings(" ")));
        }

        return 0;

        async Task<string> ObeyAsync(string command, RunOptions options)
        {
            try
            {
                Cluster cluster = await joining;
                if (command == "delete")
                {
                    await cluster.DeleteAsync(job, options);
                    return "deleted";
                }

                var watch = new Watch();
                Trace<ModelPoint> trace = await cluster.RunAsync(job, options with { CheckpointInterval = TimeSpan.FromSeconds(0.2), Progress = watch });
                Runs.AssertSame(Sample(options, () => { }), trace);
                return $"with the local draws; {watch}";
            }
            catch (Exception error)
            {
                return $"with a {error.GetType().Name}: {error.Message}";
            }
        }
    }

    private static JoinOptions Joining(int port, int redisPort, string variant) => new()
    {
        Threads = 1,
        Patience = TimeSpan.FromSeconds(variant == Impatient ? 3 : 60),
        Configure = silo => silo
            .ConfigureEndpoints(IPAddress.Loopback, siloPort: port, gatewayPort: 0)
            .UseRedisClustering(RedisServer.AddressOf(redisPort))
            .AddRedisGrainStorage(Cluster.StorageName, redis =>
            {
                redis.ConfigurationOptions = ConfigurationOptions.Parse(RedisServer.AddressOf(redisPort));
                redis.DeleteStateOnClear = true;
            }),
    };

    /// <summary>Sleeps, so that a run lasts without using the processor.</summary>
    private static Action SlowStep(long seed)
    {
        int steps = 0;
        return () =>
        {
            Thread.Sleep(4);
            if (Interlocked.Increment(ref steps) == 1)
            {
                Console.WriteLine(FormattableString.Invariant($"working on {seed}"));
            }
        };
    }

    /// <summary>Says when every chain has saved some draws, and notes the longest that one stood still after that.</summary>
    private sealed class Watch : IProgress<RunProgress>
    {
        private readonly Dictionary<int, (long Time, long Iteration)> _last = [];
        private long _earliest = long.MaxValue;
        private double _stall;
        private bool _isUnderWay;

        public void Report(RunProgress value)
        {
            lock (_last)
            {
                _stall = _isUnderWay ? Math.Max(_stall, Stopwatch.GetElapsedTime(_last[value.Chain].Time).TotalSeconds) : 0;
                (_last[value.Chain], _earliest) = ((Stopwatch.GetTimestamp(), value.Iteration), Math.Min(_earliest, value.Iteration));
                if (!_isUnderWay && _last.Values.Count(chain => chain.Iteration > 120) == value.Chains)
                {
                    _isUnderWay = true;
                    Console.WriteLine(FormattableString.Invariant($"under way from {_earliest}"));
                }
            }
        }

        public override string ToString() => _last.Count == 0 ? "all were saved" : FormattableString.Invariant($"a chain stood still for {_stall:F1} s");
    }
}
