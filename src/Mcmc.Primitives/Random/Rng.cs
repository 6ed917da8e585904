using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>
/// The source of all randomness: xoshiro256++ (Blackman and Vigna), with draws from the usual distributions.
/// One thread uses a generator at a time.
/// </summary>
/// <remarks>
/// <c>Bernoulli</c>, <c>Categorical</c> and <c>Integer</c> are primitives, whose every branch the exact laws can walk.
/// So accept a move with <c>rng.Bernoulli(p)</c>, never with <c>rng.Uniform() &lt; p</c>.
/// </remarks>
public sealed partial class Rng
{
    // Our own generator, because the state of System.Random cannot be saved and its seeded algorithm is slow and weak.
    private const double UnitStep = 1.0 / (1L << 53);
    private readonly RandomSource? _source;
    private ulong _s0, _s1, _s2, _s3;

    /// <summary>A generator for a seed. It is stream 0 of that seed.</summary>
    public Rng(long seed)
        : this(seed, 0)
    {
    }

    /// <summary>One of the independent streams of a seed. Chain i of a run uses stream i.</summary>
    public Rng(long seed, long stream)
    {
        // Four Feistel rounds of SplitMix64: distinct (seed, stream) pairs give distinct, unrelated states, never all zero.
        ulong a = SplitMix((ulong)seed);
        ulong b = SplitMix((ulong)stream ^ a);
        _s0 = a ^ SplitMix(b);
        _s1 = b ^ SplitMix(_s0);
        _s2 = _s0 ^ SplitMix(_s1);
        _s3 = _s1 ^ SplitMix(_s2);
    }

    internal Rng(RandomSource source) => _source = source;

    /// <summary>Whether discrete choices are being walked, so that a bulk loop must make them one at a time.</summary>
    internal bool WalksChoices => _source is { MakesChoices: true };

    /// <summary>64 uniform random bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ulong NextBits()
    {
        if (_source is not null)
        {
            return _source.NextBits();
        }

        ulong s0 = _s0, s1 = _s1, s2 = _s2 ^ s0, s3 = _s3 ^ s1;
        ulong result = BitOperations.RotateLeft(s0 + _s3, 23) + s0;
        _s0 = s0 ^ s3;
        _s1 = s1 ^ s2;
        _s2 = s2 ^ (s1 << 17);
        _s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>A uniform draw strictly between 0 and 1, so that its logarithm is finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => (long)((NextBits() >> 11) | 1) * UnitStep;

    private static ulong SplitMix(ulong z)
    {
        z += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
