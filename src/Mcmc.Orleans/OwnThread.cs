namespace Mcmc.Orleans;

/// <summary>For work that blocks. Orleans needs the pool's threads to answer the other silos, which would otherwise vote this one out.</summary>
internal static class OwnThread
{
    public static Task<T> Run<T>(Func<T> work) => Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
