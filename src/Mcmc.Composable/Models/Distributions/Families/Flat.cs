namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The improper prior whose density is 1 everywhere. Truncating it gives bounds and leaves the density at 1.</summary>
    public static Dist Flat() => FlatOn(nameof(Flat), DistSupport.Real);

    /// <summary>The improper prior whose density is 1 above zero.</summary>
    public static Dist HalfFlat() => FlatOn(nameof(HalfFlat), DistSupport.NonNegative);

    private static Dist FlatOn(string name, DistSupport support) =>
        new DistFamily(name) { Support = _ => support, LogDensity = (_, _) => 0, IsImproper = true }.Of();
}
