using System.Buffers.Binary;

namespace Mcmc;

public sealed partial class Rng
{
    private RandomView? _view;

    /// <summary>A generator that takes its randomness from <paramref name="random"/>, through <see cref="Random.NextDouble"/> alone.</summary>
    /// <remarks>
    /// A generator of your own overrides <c>Sample</c> or <c>NextDouble</c>. Only the first 22 bits of each value are used,
    /// so one that gives 31 bits a call will do. The result has no <see cref="State"/>.
    /// </remarks>
    public static Rng From(Random random)
    {
        ArgumentNullException.ThrowIfNull(random);
        return random is RandomView view ? view.Owner : new Rng(new BorrowedSource(random));
    }

    /// <summary>This generator as a <see cref="Random"/>, for MathNet's distributions and other libraries. The two share one stream.</summary>
    public Random AsRandom() => _view ??= new RandomView(this);

    private sealed class BorrowedSource(Random random) : RandomSource
    {
        // Next() and NextBytes() would bypass a subclass that overrides Sample() only. The scrambling is one to one, so it
        // keeps uniform bits uniform, and it breaks up the lattice on which a congruential generator's successive values lie.
        public override ulong NextBits() => SplitMix(Leading(22) << 42 | Leading(21) << 21 | Leading(21));

        private ulong Leading(int bits)
        {
            double u = random.NextDouble();
            return u is >= 0 and <= 1
                ? Math.Min((ulong)(u * (1 << bits)), (1UL << bits) - 1)
                : throw new InvalidOperationException(Text.Invariant($"{random.GetType().Name}.NextDouble() must be between 0 and 1, but gave {u}."));
        }
    }

    private sealed class RandomView(Rng owner) : Random(0)
    {
        public Rng Owner => owner;

        public override int Next()
        {
            // Callers use this as raw bits, so it is not a choice for the exact laws to walk.
            int value = (int)(owner.NextBits() >> 33);
            return value < int.MaxValue ? value : Next();
        }

        public override int Next(int maxValue) => (int)NextInt64(maxValue);

        public override int Next(int minValue, int maxValue) => (int)NextInt64(minValue, maxValue);

        public override long NextInt64() => NextInt64(long.MaxValue);

        public override long NextInt64(long maxValue)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(maxValue);
            return NextInt64(0, maxValue);
        }

        public override long NextInt64(long minValue, long maxValue)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(minValue, maxValue);
            return minValue == maxValue ? minValue : minValue + (long)owner.Below((ulong)(maxValue - minValue));
        }

        public override float NextSingle() => (owner.NextBits() >> 40) * (1f / (1 << 24));

        public override double NextDouble() => owner.Uniform();

        public override void NextBytes(byte[] buffer)
        {
            ArgumentNullException.ThrowIfNull(buffer);
            NextBytes(buffer.AsSpan());
        }

        public override void NextBytes(Span<byte> buffer)
        {
            Span<byte> word = stackalloc byte[sizeof(ulong)];
            for (int start = 0; start < buffer.Length; start += word.Length)
            {
                BinaryPrimitives.WriteUInt64LittleEndian(word, owner.NextBits());
                word[..Math.Min(word.Length, buffer.Length - start)].CopyTo(buffer[start..]);
            }
        }

        protected override double Sample() => owner.Uniform();
    }
}
