using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mcmc;

/// <summary>
/// The stopping rule of NUTS: points a and b, in order of time, turn if (b.X - a.X) . momentum is not positive at either.
/// That is the rate at which their distance, as the metric measures it, would grow. It needs no sums of momenta.
/// </summary>
internal static class UTurn
{
    /// <summary>Whether two points turn. The direction is 1 if <paramref name="a"/> is the earlier, and -1 if it is the later.</summary>
    [MethodImpl(Padded.Inline)]
    public static bool Between(PhasePoint a, PhasePoint b, double direction)
    {
        ref Vector256<double> xa = ref a.X.Blocks(), xb = ref b.X.Blocks(), pa = ref a.Momentum.Blocks(), pb = ref b.Momentum.Blocks();
        Vector256<double> atA = default, atB = default;
        for (nint i = 0, length = a.X.Length; i < length; i += Padded.Block)
        {
            Vector256<double> span = xb.At(i) - xa.At(i);
            atA = atA.Plus(span, pa.At(i));
            atB = atB.Plus(span, pb.At(i));
        }

        return !(double.MinNative(direction * atA.Total(), direction * atB.Total()) > 0);
    }

    /// <summary>Whether, of four points in order, the first and last turn, or the first and third, or the second and last.</summary>
    [MethodImpl(Padded.Hot)]
    public static bool Across(PhasePoint a, PhasePoint b, PhasePoint c, PhasePoint d, double direction)
    {
        ref Vector256<double> xa = ref a.X.Blocks(), xb = ref b.X.Blocks(), xc = ref c.X.Blocks(), xd = ref d.X.Blocks();
        ref Vector256<double> pa = ref a.Momentum.Blocks(), pb = ref b.Momentum.Blocks(), pc = ref c.Momentum.Blocks(), pd = ref d.Momentum.Blocks();
        Vector256<double> adAtA = default, adAtD = default, acAtA = default, acAtC = default, bdAtB = default, bdAtD = default;
        for (nint i = 0, length = a.X.Length; i < length; i += Padded.Block)
        {
            Vector256<double> ad = xd.At(i) - xa.At(i), ac = xc.At(i) - xa.At(i), bd = xd.At(i) - xb.At(i);
            adAtA = adAtA.Plus(ad, pa.At(i));
            adAtD = adAtD.Plus(ad, pd.At(i));
            acAtA = acAtA.Plus(ac, pa.At(i));
            acAtC = acAtC.Plus(ac, pc.At(i));
            bdAtB = bdAtB.Plus(bd, pb.At(i));
            bdAtD = bdAtD.Plus(bd, pd.At(i));
        }

        Vector128<double> least = Vector128.MinNative(Totals(adAtA, adAtD) * direction, Totals(acAtA, acAtC) * direction);
        return !Vector128.GreaterThanAll(Vector128.MinNative(least, Totals(bdAtB, bdAtD) * direction), Vector128<double>.Zero);
    }

    [MethodImpl(Padded.Inline)]
    private static Vector128<double> Totals(Vector256<double> first, Vector256<double> second) => Vector128.Create(first.Total(), second.Total());
}
