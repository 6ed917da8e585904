using Orleans.Storage;

namespace Mcmc.Orleans;

/// <summary>
/// A chain in an Orleans storage provider, with a copy in memory. Each chunk is a record that names the one before, and the head
/// holds the state and names the last. Only the head is ever replaced, under its ETag, so two launchers cannot mix their runs.
/// </summary>
internal sealed class ProviderStore(IGrainStorage storage, string name) : MemoryStore(name)
{
    private const string StateName = "mcmc-chain";
    private GrainState<StoredRecord>? _head;
    private string _last = "";

    public override byte[]? ReadState()
    {
        if (_head is null)
        {
            _head = Read("head");
            (State, _last) = _head.RecordExists ? (_head.State!.Bytes, _head.State.Previous) : (null, "");
            HashSet<string> met = [];
            for (string key = _last; key.Length > 0;)
            {
                GrainState<StoredRecord> record = Read(key);
                StoredRecord chunk = met.Add(key) && record.RecordExists ? record.State! : throw DrawChunk.Damaged($"the chunk '{key}' is missing");
                Chunks.Add(chunk.Bytes);
                key = chunk.Previous;
            }

            Chunks.Reverse();
        }

        return State;
    }

    public override void Append(long offset, ReadOnlySpan<byte> chunk)
    {
        // The key covers all that a record holds, so one that is there already, from a launcher that died, is this one.
        string key = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData([.. System.Text.Encoding.ASCII.GetBytes(_last), .. chunk]), 0, 16);
        base.Append(offset, chunk);
        if (Read(key) is { RecordExists: false } record)
        {
            Write(key, record, Chunks[^1]);
        }

        _last = key;
    }

    public override void Commit(byte[] state)
    {
        Write("head", _head!, state);
        base.Commit(state);
    }

    private GrainId IdOf(string key) => GrainId.Create(StateName, $"{Name}-{key}");

    private GrainState<StoredRecord> Read(string key)
    {
        var record = new GrainState<StoredRecord>(new());
        storage.ReadStateAsync(StateName, IdOf(key), record).GetAwaiter().GetResult();
        return record;
    }

    private void Write(string key, GrainState<StoredRecord> record, byte[] bytes)
    {
        record.State = new() { Bytes = bytes, Previous = _last };
        storage.WriteStateAsync(StateName, IdOf(key), record).GetAwaiter().GetResult();
    }
}

/// <summary>Providers that store JSON write the names of this type and its properties, so those are part of the format.</summary>
[GenerateSerializer, Alias("Mcmc.Orleans.StoredRecord")]
internal sealed class StoredRecord
{
    [Id(0)]
    public byte[] Bytes { get; set; } = [];

    [Id(1)]
    public string Previous { get; set; } = "";
}
