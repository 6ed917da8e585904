using System.Buffers;

namespace Mcmc;

/// <summary>Working memory from the shared pool, handed out in pieces, since a matrix may be too large for the stack.</summary>
internal ref struct Scratch(int length)
{
    private readonly double[] _rented = ArrayPool<double>.Shared.Rent(length);
    private int _used;

    /// <summary>A piece whose contents are undefined.</summary>
    public Span<double> Take(int count)
    {
        _used += count;
        return _rented.AsSpan(_used - count, count);
    }

    public readonly void Dispose() => ArrayPool<double>.Shared.Return(_rented);
}
