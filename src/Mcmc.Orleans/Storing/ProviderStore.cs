using System.Security.Cryptography;
using System.Text;

namespace Mcmc.Orleans;

/// <summary>
/// A chain in an Orleans storage provider, with a copy in memory from which it restores what the provider loses. Each chunk is a record
/// that names the one before, and the head holds the state and names the last. Only the head is ever replaced, so runs cannot mix.
/// </summary>
internal sealed class ProviderStore(ChainRecords records, string name) : MemoryStore(name)
{
    // A provider cannot list its records. So chunks that no head may ever name are listed as loose before they are written.
    private const string Head = "head", Loose = "loose";

    private readonly List<string> _keys = [];
    private int _committed;
    private bool _isLoaded;

    /// <summary>The store of a chain in the provider if there is one, and otherwise in memory.</summary>
    public static MemoryStore For(Member member, Job job, RunOptions options, int chain)
    {
        string name = Text.Invariant($"{job.Name}-seed{options.Seed}-warmup{options.Warmup}-thin{options.Thin}-chain{chain}of{options.Chains}");
        return member.Silos.Storage is null ? new MemoryStore(name) : new ProviderStore(new(member, name, options.Cancellation), name);
    }

    public override byte[]? ReadState() => _isLoaded ? State : records.Patiently(() => Load(records.Read(Head)));

    public override void Append(long offset, ReadOnlySpan<byte> chunk)
    {
        // The key covers all that a record holds, so one that is there already, from another launcher, is this one.
        _keys.Add(Convert.ToHexStringLower(SHA256.HashData([.. Encoding.ASCII.GetBytes(KeyBefore(_keys.Count)), .. chunk]), 0, 16));
        base.Append(offset, chunk);
    }

    public override bool Commit(byte[] state) => records.Patiently(() =>
    {
        ChainRecords.Entry head = records.Read(Head);
        if (IsAnothersProgress(head, state))
        {
            Load(head);
            return false;
        }

        int first = Math.Min(_committed, _keys.LastIndexOf(head.Previous) + 1);
        WriteChunks(first);
        records.Write(head, state, KeyBefore(_keys.Count));

        // A provider that restarted between the two may have kept the head alone.
        WriteChunks(first);
        _committed = _keys.Count;
        return base.Commit(state);
    });

    /// <summary>Every chunk is listed before the head goes, so a deletion that is cut short can be done again.</summary>
    public void Delete() => CheckpointException.Naming($"The checkpoint '{Name}' could not be deleted.", () => records.Patiently(() =>
    {
        HashSet<string> named = [];
        for (string key = records.Read(Head).Previous; key.Length > 0 && named.Add(key);)
        {
            key = records.Read(key).Previous;
        }

        string[] chunks = ListAsLoose(named, settled: []);
        Array.ForEach([Head, .. chunks, Loose], records.Clear);
        return true;
    }));

    private string KeyBefore(int chunk) => chunk == 0 ? "" : _keys[chunk - 1];

    /// <summary>Not so for a head that is absent or has gone back, nor for our own write whose answer was lost.</summary>
    private bool IsAnothersProgress(ChainRecords.Entry head, byte[] next)
    {
        if (!head.Exists || head.Bytes.AsSpan().SequenceEqual(State) || head.Bytes.AsSpan().SequenceEqual(next))
        {
            return false;
        }

        return State is null || ChainHeader.Read(head.Bytes).Iteration >= ChainHeader.Read(State).Iteration;
    }

    /// <summary>Takes the provider's chain as it is. Only the chunks that memory lacks are read.</summary>
    private byte[]? Load(ChainRecords.Entry head)
    {
        OrderedDictionary<string, byte[]> fetched = [];
        string key = head.Previous;
        while (key.Length > 0 && _keys.LastIndexOf(key) < 0)
        {
            ChainRecords.Entry chunk = records.Read(key);
            key = chunk.Exists && fetched.TryAdd(key, chunk.Bytes) ? chunk.Previous : throw DrawChunk.Damaged($"the chunk '{key}' is missing");
        }

        int shared = _keys.LastIndexOf(key) + 1;
        _keys.RemoveRange(shared, _keys.Count - shared);
        _keys.AddRange(fetched.Keys.Reverse());
        Chunks.RemoveRange(shared, Chunks.Count - shared);
        Chunks.AddRange(fetched.Values.Reverse());
        (_committed, _isLoaded) = (_keys.Count, true);
        return State = head.Exists ? head.Bytes : null;
    }

    private void WriteChunks(int first)
    {
        List<ChainRecords.Entry> absent = [.. _keys[first..].Select(records.Read).Where(chunk => !chunk.Exists)];
        if (absent.Count > 0)
        {
            ListAsLoose(absent.Select(chunk => chunk.Key), settled: _keys[..first]);
        }

        foreach (ChainRecords.Entry chunk in absent)
        {
            int index = _keys.IndexOf(chunk.Key, first);
            records.Write(chunk, Chunks[index], KeyBefore(index));
        }
    }

    /// <summary>Adds keys to the list, takes off those that the head names by now, and gives the list.</summary>
    private string[] ListAsLoose(IEnumerable<string> keys, List<string> settled)
    {
        ChainRecords.Entry loose = records.Read(Loose);
        string[] before = Encoding.ASCII.GetString(loose.Bytes).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string[] listed = [.. before.Where(key => settled.LastIndexOf(key) < 0).Union(keys)];
        if (listed.Length > 0)
        {
            records.Write(loose, Encoding.ASCII.GetBytes(string.Join(' ', listed)));
        }

        return listed;
    }
}
