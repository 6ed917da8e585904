using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Mcmc;

public sealed partial class Rng
{
    private const int MostWeightsOnStack = 128;

    /// <summary>One of 0, 1, ..., <paramref name="count"/> - 1, each exactly as likely.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Integer(int count)
    {
        if (count <= 0)
        {
            Require.Fail(nameof(count), "1 or more", count);
        }

        return (int)Below((ulong)count);
    }

    /// <summary>An integer from <paramref name="lower"/> up to, but without, <paramref name="upperExclusive"/>.</summary>
    public int Integer(int lower, int upperExclusive)
    {
        if (upperExclusive <= lower)
        {
            FailOrder(nameof(upperExclusive), "above", lower, upperExclusive);
        }

        return (int)(lower + (long)Below((ulong)((long)upperExclusive - lower)));
    }

    /// <summary>A uniform integer below a positive bound. It is a choice, unless there are too many branches to walk.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ulong Below(ulong bound)
    {
        if (_source is { MakesChoices: true } && bound <= int.MaxValue)
        {
            return (ulong)_source.ChooseUniformly((int)bound);
        }

        // Lemire (2019): the high word of a product, redrawn in the rare cases that would favour some values.
        UInt128 product = Math.BigMul(NextBits(), bound);
        return (ulong)product >= bound ? (ulong)(product >> 64) : RedrawIfBiased(product, bound);
    }

    [DoesNotReturn]
    private static void FailElement(string name, int index, string requirement, double value) =>
        throw new ArgumentOutOfRangeException(name, Text.Invariant($"{name}[{index}] must be {requirement}, but is {value}."));

    [DoesNotReturn]
    private static void FailOrder(string name, string relation, double lower, double upper) =>
        throw new ArgumentOutOfRangeException(name, Text.Invariant($"{name} must be {relation} lower ({lower}), but is {upper}."));

    private ulong RedrawIfBiased(UInt128 product, ulong bound)
    {
        while ((ulong)product < (0 - bound) % bound)
        {
            product = Math.BigMul(NextBits(), bound);
        }

        return (ulong)(product >> 64);
    }

    /// <summary>Working space: the caller's stack when that is enough, else a pooled array.</summary>
    private readonly ref struct Scratch
    {
        private readonly double[]? _rented;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Scratch(int length, Span<double> stack) =>
            Span = length <= stack.Length ? stack[..length] : (_rented = ArrayPool<double>.Shared.Rent(length)).AsSpan(0, length);

        public Span<double> Span { get; }

        public void Dispose()
        {
            if (_rented is not null)
            {
                ArrayPool<double>.Shared.Return(_rented);
            }
        }
    }
}
