using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;

namespace Mcmc.Orleans;

/// <summary>Keeps this process in its cluster. When its silo is given up, as after a freeze, it joins again as a new one on the same port.</summary>
internal sealed partial class Member : IAsyncDisposable
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(2);

    private readonly JoinOptions _options;
    private readonly Job[] _jobs;
    private readonly CancellationTokenSource _leaving = new();
    private readonly Task _staying;
    private volatile SiloHost _silo;

    private Member(JoinOptions options, Job[] jobs, SiloHost silo)
    {
        (_options, _jobs, _silo) = (options, jobs, silo);
        _staying = Task.Run(StayAsync);
    }

    /// <summary>The cluster as the latest silo sees it. Ask again for each use.</summary>
    public Silos Silos => _silo.Silos;

    public TimeSpan Patience => _options.Patience;

    public static async Task<Member> JoinAsync(JoinOptions options, Job[] jobs)
    {
        JoinOptions fixedPort = options.Port == 0 ? options with { Port = FreePort() } : options;
        return new(fixedPort, jobs, await SiloHost.JoinAsync(fixedPort, jobs, CancellationToken.None).ConfigureAwait(false));
    }

    public void Warn(string problem, Exception? cause = null) => LogProblem(_silo.Logger, problem, cause);

    public async ValueTask DisposeAsync()
    {
        await _leaving.CancelAsync().ConfigureAwait(false);
        await _staying.ConfigureAwait(false);
        _leaving.Dispose();
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "{Problem}")]
    private static partial void LogProblem(ILogger logger, string problem, Exception? cause);

    private static int FreePort()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }

    private async Task StayAsync()
    {
        while (await PauseAsync())
        {
            if (await _silo.IsGivenUpAsync(_leaving.Token))
            {
                Warn("This silo is no longer a member of its cluster, and joins again.");
                await _silo.StopAsync(isGraceful: false);
                if (await RejoinAsync() is not { } next)
                {
                    return;
                }

                _silo = next;
            }
        }

        await _silo.StopAsync(isGraceful: true);
    }

    /// <summary>Null if the process leaves first.</summary>
    private async Task<SiloHost?> RejoinAsync()
    {
        do
        {
            try
            {
                return await SiloHost.JoinAsync(_options, _jobs, _leaving.Token);
            }
            catch (Exception)
            {
                // Nobody waits for this, and what keeps it out may pass. Orleans has logged the cause.
            }
        }
        while (await PauseAsync());
        return null;
    }

    private async Task<bool> PauseAsync()
    {
        await Task.Delay(LookEvery, _leaving.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return !_leaving.IsCancellationRequested;
    }
}
