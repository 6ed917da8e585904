using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>Numbers with room after them, so that a pass can work in whole vectors and need no loop for the remainder.</summary>
internal sealed class Numbers
{
    public const int Line = DesignMatrix.LineLength;

    private readonly int _start, _length;

    private Numbers(int length, int capacity, bool pinned)
    {
        Storage = pinned ? GC.AllocateArray<double>(checked(capacity + Line), pinned: true) : new double[capacity];
        (_start, _length) = (pinned ? DesignMatrix.ToLineBoundary(Storage) : 0, length);
    }

    public double[] Storage { get; }

    public Span<double> Span => Storage.AsSpan(_start, _length);

    /// <summary>Valid while the storage is pinned, as it always is for more than a strip of numbers.</summary>
    public unsafe double* Address => (double*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(Storage)) + _start;

    public static Numbers For(Shape shape) => new(shape.Size, Capacity(shape), shape.Size > Call.StripLength);

    public static Numbers Of(ReadOnlySpan<double> values, Shape shape)
    {
        Numbers numbers = For(shape);
        values.CopyTo(numbers.Span);
        return numbers;
    }

    public static Numbers Pinned(int length) => new(length, length + Line, pinned: true);

    public static int Capacity(Shape shape) => shape.Rank == 0 ? 1 : RoundUp(shape.Size) + Line;

    public static int RoundUp(int length) => (length + Line - 1) & -Line;
}
