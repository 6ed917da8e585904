namespace Mcmc.Orleans;

/// <summary>How a process takes part in a cluster. By default it begins a cluster of its own, on 127.0.0.1.</summary>
public sealed record JoinOptions
{
    /// <summary>The port on which this silo listens; by default 0, which picks a free one.</summary>
    public int Port { get; init => field = InRange(value, 0, nameof(Port)); }

    /// <summary>The <see cref="Cluster.Port"/> of the first silo on this machine, which lists the members. By default this is the first.</summary>
    public int? PrimaryPort { get; init => field = value is { } port ? InRange(port, 1, nameof(PrimaryPort)) : null; }

    /// <summary>The most chains of a run that this silo advances at once; by default the number of processors. With 0 it only launches runs.</summary>
    public int Threads { get; init => field = RunOptions.AtLeast(0, value, nameof(Threads)); } = Environment.ProcessorCount;

    /// <summary>How long this process waits for silos to arrive, for one to work on a run, or for its storage; by default a minute.</summary>
    public TimeSpan Patience
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(value, TimeSpan.Zero, nameof(Patience));
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, TimeSpan.FromDays(30), nameof(Patience));
            field = value;
        }
    } = TimeSpan.FromMinutes(1);

    /// <summary>
    /// Orleans' own settings, which override the defaults: endpoints, a membership provider, logging, and a storage provider
    /// named <see cref="Cluster.StorageName"/>. It is called again whenever the silo has to rejoin.
    /// </summary>
    public Action<ISiloBuilder>? Configure { get; init; }

    private static int InRange(int port, int least, string name)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(port, System.Net.IPEndPoint.MaxPort, name);
        return RunOptions.AtLeast(least, port, name);
    }
}
