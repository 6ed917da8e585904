using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Orleans.Configuration;

namespace Mcmc.Orleans;

/// <summary>One Orleans silo, from its joining until it leaves or is given up. A silo that was given up can never be a member again.</summary>
internal sealed class SiloHost : IFatalErrorHandler
{
    private static readonly TimeSpan LongestJoin = TimeSpan.FromMinutes(5), LongestStop = TimeSpan.FromSeconds(5), LongestRead = TimeSpan.FromSeconds(10);

    // A silo cannot join until those that were killed are voted out or miss three heartbeats. Orleans' own take 30 seconds each.
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(5);

    private readonly IHost _host;
    private volatile bool _hasFailed;
    private bool _hasProvider;

    private SiloHost(JoinOptions options, Job[] jobs) => _host = new HostBuilder().UseOrleans(silo => Configure(silo, options, jobs)).Build();

    public Silos Silos { get; private set; } = null!;

    public ILogger Logger { get; private set; } = null!;

    public static async Task<SiloHost> JoinAsync(JoinOptions options, Job[] jobs, CancellationToken cancellation)
    {
        var silo = new SiloHost(options, jobs);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(LongestJoin);
        try
        {
            await silo._host.StartAsync(patience.Token).WaitAsync(patience.Token).ConfigureAwait(false);
            (silo.Silos, silo.Logger) = (new(silo._host.Services), silo._host.Services.GetRequiredService<ILogger<Cluster>>());
            return silo;
        }
        catch (Exception error)
        {
            bool isLate = patience.IsCancellationRequested;
            await silo.StopAsync(isGraceful: true).ConfigureAwait(false);
            if (isLate)
            {
                const string Advice = "Check PrimaryPort, or the membership provider.";
                throw new TimeoutException($"This silo could not join its cluster within {LongestJoin}. {Advice}", error);
            }

            throw;
        }
    }

    /// <summary>Whether it was voted out, or the list of members has lost it or gone back in time. A list that cannot be read shows nothing.</summary>
    public async Task<bool> IsGivenUpAsync(CancellationToken cancellation)
    {
        using var bound = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        bound.CancelAfter(LongestRead);
        try
        {
            return _hasFailed || await IsUnlistedAsync(bound.Token).WaitAsync(bound.Token).ConfigureAwait(false);
        }
        catch (Exception)
        {
            return false;
        }
    }

    /// <summary>A graceful stop speaks to the other members, and some may be dead. So it is bounded, and its failure is no error.</summary>
    public async Task StopAsync(bool isGraceful)
    {
        using var bound = new CancellationTokenSource(isGraceful ? LongestStop : TimeSpan.Zero);
        await _host.Services.GetRequiredService<Workshop>().CloseAsync().ConfigureAwait(false);
        await _host.StopAsync(bound.Token).WaitAsync(2 * LongestStop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Run(_host.Dispose).WaitAsync(LongestStop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    bool IFatalErrorHandler.IsUnexpected(Exception exception) => true;

    /// <summary>Orleans' own handler would end the user's process.</summary>
    void IFatalErrorHandler.OnFatalException(object? sender, string? context, Exception? exception) => _hasFailed = true;

    private async Task<bool> IsUnlistedAsync(CancellationToken cancellation)
    {
        long known = _host.Services.GetRequiredService<IClusterMembershipService>().CurrentSnapshot.Version.Value;
        MembershipTableData table = await ReadMembersAsync(cancellation).ConfigureAwait(false);
        return table.Version.Version < known || table.TryGet(Silos.Own)?.Item1.Status is null or SiloStatus.Dead;
    }

    private async Task<MembershipTableData> ReadMembersAsync(CancellationToken cancellation)
    {
        IMembershipTable members = _host.Services.GetRequiredService<IMembershipTable>();
        try
        {
            return await members.ReadAllAsync(cancellation).ConfigureAwait(false);
        }
        catch (Exception) when (_hasProvider && !cancellation.IsCancellationRequested)
        {
            // A provider that has lost the list cannot read it until it is begun again. That changes no list that is there.
            await members.InitializeMembershipTableAsync(tryInitTableVersion: true, cancellation).ConfigureAwait(false);
            return await members.ReadAllAsync(cancellation).ConfigureAwait(false);
        }
    }

    private void Configure(ISiloBuilder silo, JoinOptions options, Job[] jobs)
    {
        silo.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "mcmc")
            .Configure<EndpointOptions>(own => (own.AdvertisedIPAddress, own.SiloPort, own.GatewayPort) = (IPAddress.Loopback, options.Port, 0))
            .Configure<ClusterMembershipOptions>(membership => membership.IAmAliveTablePublishTimeout = membership.TableRefreshTimeout = Heartbeat)
            .AddGrainService<SegmentService>();
        silo.Services.AddSingleton(_ => new Workshop(jobs.ToDictionary(job => job.Name), options.Threads))
            .AddSingleton<IHostLifetime, QuietLifetime>()
            .AddSingleton<IFatalErrorHandler>(this);
        options.Configure?.Invoke(silo);
        _hasProvider = silo.Services.Any(service => service.ServiceType == typeof(IMembershipTable));
        if (!_hasProvider)
        {
            IPEndPoint Primary(EndpointOptions own) =>
                options.PrimaryPort is int port ? new(IPAddress.Loopback, port) : new(own.AdvertisedIPAddress, own.SiloPort);
            silo.UseDevelopmentClustering((OptionsBuilder<DevelopmentClusterMembershipOptions> membership) =>
                membership.Configure<IOptions<EndpointOptions>>((table, own) => table.PrimarySiloEndpoint = Primary(own.Value)));
        }
    }

    /// <summary>The host's own lifetime would take Ctrl+C away from the user's program.</summary>
    private sealed class QuietLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        Task IHostLifetime.StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
