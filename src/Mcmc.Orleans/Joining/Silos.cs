using Microsoft.Extensions.DependencyInjection;
using Orleans.Runtime.Services;
using Orleans.Storage;

namespace Mcmc.Orleans;

/// <summary>The cluster as a launcher sees it.</summary>
internal sealed class Silos(IServiceProvider services) : GrainServiceClient<ISegmentService>(services)
{
    private readonly IClusterMembershipService _membership = services.GetRequiredService<IClusterMembershipService>();

    public SiloAddress Own { get; } = services.GetRequiredService<ILocalSiloDetails>().SiloAddress;

    public IGrainStorage? Storage { get; } = services.GetKeyedService<IGrainStorage>(Cluster.StorageName);

    public IEnumerable<SiloAddress> Active => _membership.CurrentSnapshot.Members.Keys.Where(IsActive);

    public bool IsActive(SiloAddress silo) => _membership.CurrentSnapshot.GetSiloStatus(silo) == SiloStatus.Active;

    public ISegmentService At(SiloAddress silo) => GetGrainService(silo);
}
