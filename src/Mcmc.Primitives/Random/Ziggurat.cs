using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>
/// The tables of Marsaglia and Tsang (2000): 256 layers of equal area under a falling density. Layer 0 is the base,
/// with the tail. The low 8 bits of a word pick the layer and the top 53 the point, so that the two are independent.
/// </summary>
internal static class Ziggurat
{
    // Where the tails begin: the only values for which 256 layers end exactly at the mode.
    public const double NormalTail = 3.6541528853610088;
    public const double ExponentialTail = 7.69711747013105;

    private const int Layers = 256;

    internal static readonly Layer[] Normal =
        Build(NormalTail, MillsRatio(NormalTail), 1.0 / (1L << 52), x => Math.Exp(-x * x / 2), y => Math.Sqrt(-2 * Math.Log(y)));

    internal static readonly Layer[] Exponential =
        Build(ExponentialTail, 1, 1.0 / (1L << 53), x => Math.Exp(-x), y => -Math.Log(y));

    /// <summary>The layer that a word picks. A byte cannot be out of range, so there is no bounds check.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref readonly Layer Pick(Layer[] table, ulong bits) =>
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(table), (nuint)(byte)bits);

    private static Layer[] Build(double tail, double tailAreaOverDensity, double unit, Func<double, double> density, Func<double, double> inverse)
    {
        double width = tail + tailAreaOverDensity;
        double area = width * density(tail);
        var table = new Layer[Layers];
        table[0] = new(width * unit, tail, 0, density(tail));
        for (int i = 1; i < Layers; i++)
        {
            (width, double bottom) = (table[i - 1].Inner, table[i - 1].Top);
            double top = i == Layers - 1 ? 1 : bottom + area / width;
            table[i] = new(width * unit, inverse(top), bottom, top);
        }

        return table;
    }

    /// <summary>The normal tail area beyond x over the density at x, by Laplace's continued fraction.</summary>
    private static double MillsRatio(double x)
    {
        double denominator = x;
        for (int k = 100; k > 0; k--)
        {
            denominator = x + k / denominator;
        }

        return 1 / denominator;
    }

    /// <summary>A rectangle. A random integer times Step is a point across it, and points short of Inner lie wholly under the density.</summary>
    internal readonly record struct Layer(double Step, double Inner, double Bottom, double Top)
    {
        public double DrawHeight(Rng rng) => Bottom + rng.Uniform() * (Top - Bottom);
    }
}
