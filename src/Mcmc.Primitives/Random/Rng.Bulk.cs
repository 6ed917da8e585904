using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mcmc;

public sealed partial class Rng
{
    /// <summary>A draw that nearly always needs one word of random bits only.</summary>
    private interface IOneWordDraw
    {
        static abstract bool TryFast(ulong bits, out double x);

        static abstract double Finish(ulong bits, double x, Rng rng);
    }

    /// <summary>Fills a span with the draws that as many calls of <see cref="Uniform()"/> would give.</summary>
    public void FillUniform(Span<double> destination) => Fill<UniformDraw>(destination);

    private void Fill<TDraw>(Span<double> destination)
        where TDraw : struct, IOneWordDraw
    {
        for (int i = 0; i < destination.Length; i++)
        {
            if (_source is null)
            {
                i += FillWhileFast<TDraw>(destination[i..]);
                if (i == destination.Length)
                {
                    return;
                }
            }

            ulong bits = NextBits();
            destination[i] = TDraw.TryFast(bits, out double x) ? x : TDraw.Finish(bits, x, this);
        }
    }

    /// <summary>Stops before the first word that needs the slow path. With no call in the loop, the state stays in registers.</summary>
    private int FillWhileFast<TDraw>(Span<double> destination)
        where TDraw : struct, IOneWordDraw
    {
        ulong s0 = _s0, s1 = _s1, s2 = _s2, s3 = _s3;
        int i = 0;
        for (; i < destination.Length && TDraw.TryFast(BitOperations.RotateLeft(s0 + s3, 23) + s0, out double x); i++)
        {
            destination[i] = x;
            ulong shifted = s1 << 17;
            s2 ^= s0;
            s3 ^= s1;
            s1 ^= s2;
            s0 ^= s3;
            s2 ^= shifted;
            s3 = BitOperations.RotateLeft(s3, 45);
        }

        (_s0, _s1, _s2, _s3) = (s0, s1, s2, s3);
        return i;
    }

    private readonly struct UniformDraw : IOneWordDraw
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static bool TryFast(ulong bits, out double x)
        {
            x = (long)((bits >> 11) | 1) * UnitStep;
            return true;
        }

        public static double Finish(ulong bits, double x, Rng rng) => x;
    }
}
