// Starts three silo processes on 127.0.0.1, kills one in mid-run, and compares the draws with those of a local run.
using System.Diagnostics;
using System.Globalization;
using Mcmc;
using Mcmc.Orleans;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

// The coaching effects and their standard errors in eight schools (Rubin 1981).
double[] effects = [28, 8, -3, 7, -1, 1, 18, 12], errors = [15, 10, 16, 11, 9, 11, 10, 18];
Model schools = Model.Define(m =>
{
    var mu = m.Sample("mu", Dist.Normal(0, 5));
    var tau = m.Sample("tau", Dist.HalfCauchy(5));
    m.Observe(Dist.Normal(mu + tau * m.Sample("z", Dist.Normal(0, 1), 8), errors), effects);
});
Job<Trace<ModelPoint>> job = Job.Of("schools", options => schools.Sample(options));

if (args is ["silo", string primary])
{
    // A silo is this same program. It works until the launcher closes its input.
    await using Cluster silo = await Cluster.JoinAsync(new() { PrimaryPort = int.Parse(primary, CultureInfo.InvariantCulture), Threads = 1 }, job);
    await Console.In.ReadToEndAsync();
    return 0;
}

await using Cluster cluster = await Cluster.JoinAsync(new() { Threads = 0 });
Process[] silos = [.. Enumerable.Range(0, 3).Select(_ => StartSilo(cluster.Port))];
try
{
    await cluster.WaitForSilosAsync(4);
    Console.WriteLine($"Three silos have joined 127.0.0.1:{cluster.Port}, as the processes {string.Join(", ", silos.Select(silo => silo.Id))}.");

    var options = new RunOptions { Chains = 6, Draws = 2000, Thin = 10, Seed = 1, CheckpointInterval = TimeSpan.FromMilliseconds(50) };
    var underWay = new TaskCompletionSource();
    var progress = new Progress<RunProgress>(at => _ = at.Iteration > at.Iterations / 5 && underWay.TrySetResult());
    Task<Trace<ModelPoint>> run = cluster.RunAsync(job, options with { Progress = progress });
    await Task.WhenAny(underWay.Task, run);
    silos[0].Kill();
    Console.WriteLine($"Killed the process {silos[0].Id} {(run.IsCompleted ? "after the run" : "in mid-run")}.");

    Trace<ModelPoint> trace = await run;
    bool isSame = trace.Chains.SelectMany(chain => chain).SequenceEqual(schools.Sample(options).Chains.SelectMany(chain => chain));
    Console.WriteLine($"\n{trace.Summary()}\n\nThe draws are {(isSame ? "" : "NOT ")}identical to those of a local run.");
    return isSame ? 0 : 1;
}
finally
{
    Array.ForEach(silos, silo => silo.Kill());
}

static Process StartSilo(int primary) =>
    Process.Start(new ProcessStartInfo("dotnet", [typeof(Program).Assembly.Location, "silo", $"{primary}"]) { RedirectStandardInput = true })!;
