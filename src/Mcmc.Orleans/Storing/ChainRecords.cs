using Orleans.Storage;

namespace Mcmc.Orleans;

/// <summary>The records of one chain in the storage provider. A record is replaced only under the ETag with which it was read.</summary>
internal sealed class ChainRecords(Member member, string chain, CancellationToken cancellation)
{
    private const string StateName = "mcmc-chain";
    private static readonly TimeSpan Respite = TimeSpan.FromSeconds(0.5), AfterConflict = TimeSpan.FromMilliseconds(20), LeastWait = TimeSpan.FromSeconds(30);

    private IGrainStorage Storage => member.Silos.Storage!;

    /// <summary>Does work again until the provider lets it through, as after a restart or another launcher's write.</summary>
    public T Patiently<T>(Func<T> work)
    {
        for (var clock = new WaitClock(); ;)
        {
            try
            {
                return work();
            }
            catch (Exception error) when (error is not InvalidDataException)
            {
                bool isConflict = error is InconsistentStateException;
                if (clock.Look() > member.Patience + (isConflict ? LeastWait : TimeSpan.Zero) || (cancellation.IsCancellationRequested && !isConflict))
                {
                    throw new IOException($"The storage provider '{Cluster.StorageName}' keeps failing: {error.Message}", error);
                }

                Thread.Sleep(isConflict ? AfterConflict : Respite);
            }
        }
    }

    /// <summary>A record that is absent, or that a provider keeps after it is cleared, has no bytes.</summary>
    public Entry Read(string key)
    {
        var state = new GrainState<StoredRecord>(new());
        Wait(Storage.ReadStateAsync(StateName, IdOf(key), state));
        return new(key, state);
    }

    public void Write(Entry entry, byte[] bytes, string previous = "")
    {
        entry.State.State = new() { Bytes = bytes, Previous = previous };
        Wait(Storage.WriteStateAsync(StateName, IdOf(entry.Key), entry.State));
    }

    public void Clear(string key)
    {
        if (Read(key) is { Exists: true } entry)
        {
            Wait(Storage.ClearStateAsync(StateName, IdOf(key), entry.State));
        }
    }

    private GrainId IdOf(string key) => GrainId.Create(StateName, $"{chain}-{key}");

    private void Wait(Task call) => call.WaitAsync(member.Patience > LeastWait ? member.Patience : LeastWait).GetAwaiter().GetResult();

    internal sealed record Entry(string Key, GrainState<StoredRecord> State)
    {
        public byte[] Bytes => State.State?.Bytes ?? [];

        public string Previous => State.State?.Previous ?? "";

        public bool Exists => Bytes.Length > 0;
    }
}
