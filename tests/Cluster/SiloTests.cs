using System.Net;
using System.Net.NetworkInformation;
using Mcmc.Orleans;

namespace Mcmc.Tests;

public sealed class SiloTests
{
    [Fact]
    public async Task Three_silo_processes_with_one_killed_in_mid_run_give_the_local_draws()
    {
        RunOptions options = Runs.Options with { Chains = 3, Draws = 500, CheckpointInterval = TimeSpan.FromMilliseconds(150) };
        await using Cluster launcher = await Cluster.JoinAsync(Runs.Joining with { Threads = 0 });
        using Child a = Child.Start("silo", launcher.Port), b = Child.Start("silo", launcher.Port), c = Child.Start("silo", launcher.Port);
        await launcher.WaitForSilosAsync(4);

        int stepsHere = 0;
        Task<Trace<Walk>> run = launcher.RunAsync(Job.Of("slow", given => Runs.Mixed(given, () => stepsHere++)), options);
        Child[] silos = [a, b, c];
        Task<string>[] working = [.. silos.Select(silo => silo.ReadLineAsync())];
        Child first = silos[Array.IndexOf(working, await Task.WhenAny(working))];
        first.Kill();
        Assert.False(run.IsCompleted);

        Runs.AssertSame(Runs.Mixed(options), await run.WaitAsync(TimeSpan.FromMinutes(2)));
        Assert.Equal(["working", "working", "working"], await Task.WhenAll(working));
        Assert.Equal(0, stepsHere);
    }

    [Fact]
    public async Task One_silo_gives_local_results_saves_in_its_provider_and_reports_failures()
    {
        int steps = 0;
        using var stop = new CancellationTokenSource();
        Job<Trace<Walk>> counted = Job.Of("counted", options => Runs.Mixed(options, () => Interlocked.Increment(ref steps)));
        Job<Trace<Walk>> slow = Runs.Slow(stop.Cancel);
        Job<Trace<Walk>> broken = Job.Of("broken", options => Runs.Mixed(options, () => throw new FormatException("no good")));
        Job<Trace<Walk>> deaf = Job.Of("deaf", _ => Runs.Mixed(Runs.Options));
        Model scale = Model.Define(m => m.Sample("scale", Dist.HalfCauchy(1)));
        Job<Summary> model = Job.Of("model", options => scale.Sample(options with { Thin = 2 }).Summary());
        await using Cluster cluster = await Cluster.JoinAsync(
            new() { Threads = 2, Configure = silo => silo.AddMemoryGrainStorage(Cluster.StorageName) }, counted, slow, broken, model);
        IPEndPoint[] listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.All(listeners.Where(each => each.Port == cluster.Port), each => Assert.Equal(IPAddress.Loopback, each.Address));

        // The provider holds the first run, so the second only extends it.
        await cluster.RunAsync(counted, Runs.Options with { Draws = 50 });
        Runs.AssertSame(Runs.Mixed(Runs.Options), await cluster.RunAsync(counted, Runs.Options));
        Assert.Equal(2 * (60 + 200), steps);
        await cluster.DeleteAsync(counted, Runs.Options);
        await cluster.RunAsync(counted, Runs.Options with { Draws = 10 });
        Assert.Equal(2 * (60 + 200) + 2 * (60 + 10), steps);

        Summary local = scale.Sample(Runs.Options with { Thin = 2 }).Summary();
        Assert.Equal(local.ToString(), (await cluster.RunAsync(model, Runs.Options)).ToString());

        // A run that is cancelled on the cluster is finished on this machine from its folder.
        string folder = Directory.CreateTempSubdirectory("mcmc-").FullName;
        RunOptions saved = Runs.Options with { Draws = 1000, Checkpoint = folder, DrawsOnDisk = true };
        Assert.False((await cluster.RunAsync(slow, saved with { Cancellation = stop.Token })).IsComplete);
        Runs.AssertSame(Runs.Mixed(Runs.Options with { Draws = 1000 }), Runs.Mixed(saved));
        Directory.Delete(folder, recursive: true);

        SamplingException failure = await Assert.ThrowsAsync<SamplingException>(() => cluster.RunAsync(broken, Runs.Options));
        Assert.Equal((1, "Cycle > hook"), (failure.Iteration, failure.KernelPath));
        Assert.Contains("no good", failure.Message);
        Assert.IsType<Trace<Walk>>(failure.Draws);

        Job<Trace<Walk>> impostor = Job.Of("counted", options => Runs.Mixed(options, () => { }, spread: 2));
        var refusal = await Assert.ThrowsAsync<CheckpointException>(() => cluster.RunAsync(impostor, Runs.Options with { Seed = 2 }));
        Assert.Matches("On the silo.*another model", refusal.Message);
        Assert.Contains("exactly one call", (await Assert.ThrowsAsync<InvalidOperationException>(() => cluster.RunAsync(deaf))).Message);
    }

    /// <summary>The search for starts runs again on the silo. Here it finds two modes, and spreads the chains over them.</summary>
    [Fact]
    public async Task A_model_with_two_modes_gives_the_local_draws_and_warnings()
    {
        Model model = Model.Define(m => m.Observe(Dist.Normal(Expr.Square(m.Sample("root", Dist.Normal(0, 10))), 0.5), 25));
        Job<Trace<ModelPoint>> job = Job.Of("modes", options => model.Sample(options));
        using Cluster cluster = await Cluster.JoinAsync(new(), job);
        RunOptions options = Runs.Options with { Chains = 4, Draws = 50 };
        Trace<ModelPoint> local = model.Sample(options), remote = await cluster.RunAsync(job, options with { CheckpointInterval = TimeSpan.Zero });
        Runs.AssertSame(local, remote);
        Assert.Contains(remote.Summary().Warnings, warning => warning.Contains("modes or more"));
        Assert.Equal(local.Summary().Warnings, remote.Summary().Warnings);
    }

    [Fact]
    public async Task A_job_that_no_silo_has_is_given_up_by_name()
    {
        await using Cluster cluster = await Cluster.JoinAsync(new() { Patience = TimeSpan.FromMilliseconds(1) });
        var failure = await Assert.ThrowsAsync<SamplingException>(() => cluster.RunAsync(Job.Of("unknown", Runs.Mixed), Runs.Options));
        Assert.Contains("the job 'unknown'", failure.Message);
        await Assert.ThrowsAsync<TimeoutException>(() => cluster.WaitForSilosAsync(2));
    }

    /// <summary>Orleans' JSON serializer writes these names into every record.</summary>
    [Fact]
    public void A_stored_record_keeps_its_names()
    {
        Type record = Type.GetType("Mcmc.Orleans.StoredRecord, Mcmc.Orleans", throwOnError: true)!;
        Assert.Equal(["Bytes", "Previous"], record.GetProperties().Select(property => property.Name).Order());
    }

    [Fact]
    public async Task Bad_options_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new JoinOptions { PrimaryPort = 0 });
        Assert.Throws<ArgumentOutOfRangeException>(() => new JoinOptions { Threads = -1 });
        await Assert.ThrowsAsync<ArgumentException>(() => Cluster.JoinAsync(new(), Job.Of("twice", Runs.Mixed), Job.Of("twice", Runs.Mixed)));
    }
}
