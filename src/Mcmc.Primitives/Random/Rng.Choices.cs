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

    /// <summary>An index, with probability in proportion to its weight. The weights need not sum to 1.</summary>
    /// <exception cref="ArgumentException">A weight is negative, infinite or NaN, or none is positive.</exception>
    public int Categorical(ReadOnlySpan<double> weights)
    {
        double total = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            if (!(weights[i] >= 0 && weights[i] < double.PositiveInfinity))
            {
                FailElement(nameof(weights), i, "zero or more, and finite", weights[i]);
            }

            total += weights[i];
        }

        return total is > 1e-280 and < double.PositiveInfinity ? Pick(weights, total) : PickRescaled(weights, total);
    }

    /// <summary>An index, with probability in proportion to the exponential of its log weight. Minus infinity rules an index out.</summary>
    /// <exception cref="ArgumentException">A log weight is NaN or plus infinity, or none is finite.</exception>
    [SkipLocalsInit]
    public int CategoricalLog(ReadOnlySpan<double> logWeights)
    {
        double largest = double.NegativeInfinity;
        for (int i = 0; i < logWeights.Length; i++)
        {
            if (!(logWeights[i] < double.PositiveInfinity))
            {
                FailElement(nameof(logWeights), i, "finite or minus infinity", logWeights[i]);
            }

            largest = double.MaxNative(largest, logWeights[i]);
        }

        if (double.IsNegativeInfinity(largest))
        {
            throw new ArgumentException("logWeights must hold a finite value, or there is nothing to choose.", nameof(logWeights));
        }

        if (logWeights.Length == 2 && _source is null)
        {
            // One exponential is enough. If it overflows, the answer is still right.
            return Uniform() * (1 + Math.Exp(logWeights[1] - logWeights[0])) < 1 ? 0 : 1;
        }

        using var weights = new Scratch(logWeights.Length, stackalloc double[MostWeightsOnStack]);
        double total = 0;
        for (int i = 0; i < logWeights.Length; i++)
        {
            total += weights.Span[i] = Math.Exp(logWeights[i] - largest);
        }

        return Pick(weights.Span, total);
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

    private static void RequireSome(ReadOnlySpan<double> values, string name)
    {
        if (values.IsEmpty)
        {
            throw new ArgumentException($"{name} must not be empty.", name);
        }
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Pick(ReadOnlySpan<double> weights, double total)
    {
        if (_source is { MakesChoices: true })
        {
            return _source.Choose(weights);
        }

        // The point is above 0 and below the last running sum, so a zero weight is never picked.
        // Counting, instead of leaving the loop, avoids a branch that cannot be predicted.
        double point = Uniform() * total, sum = 0;
        int index = 0;
        foreach (double weight in weights)
        {
            sum += weight;
            index += point >= sum ? 1 : 0;
        }

        return index;
    }

    /// <summary>For weights whose sum overflows, or is so small that it has few digits. A power of two rescales them exactly.</summary>
    private int PickRescaled(ReadOnlySpan<double> weights, double total)
    {
        if (total == 0)
        {
            throw new ArgumentException("weights must hold a positive value, or there is nothing to choose.", nameof(weights));
        }

        using var scaled = new Scratch(weights.Length, stackalloc double[MostWeightsOnStack]);
        for (int i = 0; i < weights.Length; i++)
        {
            scaled.Span[i] = Math.ScaleB(weights[i], total > 1 ? -64 : 512);
        }

        return Categorical(scaled.Span);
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
