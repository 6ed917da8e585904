using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace Mcmc.Orleans;

/// <summary>
/// This process's silo in an Orleans cluster. It advances chains for any member, and launches runs of its own.
/// Silos do not authenticate one another, so a cluster belongs on a trusted network.
/// </summary>
public sealed class Cluster : IAsyncDisposable
{
    /// <summary>The name of the Orleans storage provider in which the launcher saves its runs, if one is configured.</summary>
    public const string StorageName = "mcmc";

    private static readonly TimeSpan LongestJoin = TimeSpan.FromMinutes(5), LongestStop = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(50);

    private readonly IHost _host;
    private readonly TimeSpan _patience;
    private readonly Silos _silos;
    private int _isDisposed;

    private Cluster(IHost host, TimeSpan patience) => (_host, _patience, _silos) = (host, patience, new(host.Services));

    /// <summary>The port on which this silo listens.</summary>
    public int Port => _silos.Own.Endpoint.Port;

    /// <summary>Starts this process's silo with the jobs that it can work on. It works until it is disposed.</summary>
    /// <exception cref="TimeoutException">The cluster could not be reached within five minutes.</exception>
    /// <exception cref="NotSupportedException">Dynamic code is turned off, and Orleans needs it.</exception>
    public static async Task<Cluster> JoinAsync(JoinOptions options, params Job[] jobs)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(jobs);
        if (jobs.Contains(null) || jobs.DistinctBy(job => job.Name).Count() < jobs.Length)
        {
            throw new ArgumentException("jobs must have distinct names and hold no null.", nameof(jobs));
        }

        // Without it Orleans fails on every message, and tries again for minutes.
        if (!System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeSupported)
        {
            const string Advice = "In a single-file program add the line '#:property PublishAot=false'.";
            throw new NotSupportedException($"Orleans needs dynamic code, which is turned off. {Advice}");
        }

        IHost host = new HostBuilder().UseOrleans(silo => Configure(silo, options, jobs)).Build();
        using var patience = new CancellationTokenSource(LongestJoin);
        try
        {
            await host.StartAsync(patience.Token).WaitAsync(patience.Token).ConfigureAwait(false);
            return new(host, options.Patience);
        }
        catch (Exception error)
        {
            bool isLate = patience.IsCancellationRequested;
            await StopAsync(host).ConfigureAwait(false);
            if (isLate)
            {
                throw new TimeoutException($"This silo could not join its cluster within {LongestJoin}. Check PrimaryPort, or the membership provider.", error);
            }

            throw;
        }
    }

    /// <summary>Waits until the cluster has <paramref name="count"/> silos, this one included.</summary>
    /// <remarks>A run need not wait: silos that join later are put to work.</remarks>
    /// <exception cref="TimeoutException">They did not come within <see cref="JoinOptions.Patience"/>.</exception>
    public async Task WaitForSilosAsync(int count)
    {
        for (long began = Stopwatch.GetTimestamp(); _silos.Active.Count() is var active && active < count;)
        {
            if (Stopwatch.GetElapsedTime(began) > _patience)
            {
                throw new TimeoutException(Text.Invariant($"The cluster has {active} of {count} silos after {_patience}."));
            }

            await Task.Delay(LookEvery).ConfigureAwait(false);
        }
    }

    /// <summary>Runs a job with its chains spread over the silos that have it. The result is that of a local run with the same options.</summary>
    /// <exception cref="SamplingException">A function threw on a silo, or no silo would work. The exception holds the draws so far.</exception>
    /// <exception cref="CheckpointException">The run cannot be saved, or a silo has another kernel or model under the job's name.</exception>
    public Task<TResult> RunAsync<TResult>(Job<TResult> job, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(job);
        ObjectDisposedException.ThrowIf(_isDisposed != 0, this);
        RunOptions given = options ?? new();
        TResult Launch()
        {
            var launcher = new Launcher(job, given, _silos, _patience);
            TResult result = job.Run(given with { Runner = launcher });
            return launcher.HasRun ? result : throw job.NoRun();
        }

        return Task.Factory.StartNew(Launch, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Leaves the cluster. Segments that this silo had not finished are run again elsewhere.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _isDisposed, 1) == 0)
        {
            await StopAsync(_host).ConfigureAwait(false);
        }
    }

    private static void Configure(ISiloBuilder silo, JoinOptions options, Job[] jobs)
    {
        int port = options.Port == 0 ? FreePort() : options.Port;
        silo.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "mcmc")
            .Configure<EndpointOptions>(endpoint => (endpoint.AdvertisedIPAddress, endpoint.SiloPort, endpoint.GatewayPort) = (IPAddress.Loopback, port, 0))
            .AddGrainService<SegmentService>();
        silo.Services.AddSingleton(_ => new Workshop(jobs.ToDictionary(job => job.Name), options.Threads)).AddSingleton<IHostLifetime, QuietLifetime>();
        options.Configure?.Invoke(silo);
        if (!silo.Services.Any(service => service.ServiceType == typeof(IMembershipTable)))
        {
            silo.UseDevelopmentClustering((Microsoft.Extensions.Options.OptionsBuilder<DevelopmentClusterMembershipOptions> membership) =>
                membership.Configure<Microsoft.Extensions.Options.IOptions<EndpointOptions>>((table, own) => table.PrimarySiloEndpoint =
                    new(options.PrimaryPort is null ? own.Value.AdvertisedIPAddress : IPAddress.Loopback, options.PrimaryPort ?? own.Value.SiloPort)));
        }
    }

    private static int FreePort()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }

    /// <summary>A graceful stop speaks to the other members, and some may be dead. So it is bounded, and its failure is no error.</summary>
    private static async Task StopAsync(IHost host)
    {
        using var bound = new CancellationTokenSource(LongestStop);
        await host.Services.GetRequiredService<Workshop>().CloseAsync().ConfigureAwait(false);
        await host.StopAsync(bound.Token).WaitAsync(2 * LongestStop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Run(host.Dispose).WaitAsync(LongestStop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>The host's own lifetime would take Ctrl+C away from the user's program.</summary>
    private sealed class QuietLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        Task IHostLifetime.StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
