using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mcmc;

/// <summary>What wrote a checkpoint. Another build may print a kernel otherwise, and another platform may round otherwise.</summary>
internal readonly record struct Origin(bool IsThisBuild, bool IsThisPlatform)
{
    // A log density near zero is a sum of larger terms, so its rounding is measured against this size at least.
    private const double LeastSize = 10;

    public static Origin Here => new(IsThisBuild: true, IsThisPlatform: true);

    public static string Build { get; } = $"Mcmc {typeof(Origin).Assembly.GetName().Version} {IdOf(typeof(Origin))}{IdOf(typeof(Rng))}";

    public static string Platform { get; } = Text.Invariant($".NET {Environment.Version}, {RuntimeInformation.RuntimeIdentifier}, {Lanes} lanes");

    public bool IsHere => IsThisBuild && IsThisPlatform;

    /// <summary>
    /// The relative difference up to which two numbers count as the same. Here it allows for sums in another order, and is far below the effect
    /// of a changed datum. Elsewhere it allows for an ill-conditioned matrix too.
    /// </summary>
    public double Tolerance => IsHere ? 1e-10 : 1e-6;

    private static int Lanes => Vector512.IsHardwareAccelerated ? 8 : Vector256.IsHardwareAccelerated ? 4 : Vector128.IsHardwareAccelerated ? 2 : 1;

    public static Origin Persist(StoredSnapshot snapshot)
    {
        string build = snapshot.Exchange("build", Build), platform = snapshot.Exchange("platform", Platform);
        return new(build == Build, platform == Platform);
    }

    /// <summary>Whether a saved log density differs from another by no more than rounding.</summary>
    public bool AreClose(double saved, double now) =>
        saved.Equals(now) || (double.IsFinite(saved) && Math.Abs(saved - now) <= Tolerance * (LeastSize + Math.Abs(saved)));

    private static string IdOf(Type type) => type.Module.ModuleVersionId.ToString("N")[..8];
}
