using Mcmc.Testing;

namespace Mcmc.Tests;

/// <summary>The edge sweep on a user's family, right and with the usual slips.</summary>
public class OwnFamilyTests
{
    private static readonly DistFormula Density = (x, p) => Expr.Log(x) - 2 * Expr.Log(p[0]) - 0.5 * Expr.Square(x / p[0]);
    private static readonly DistFormula Tail = (x, p) => -0.5 * Expr.Square(x / p[0]);
    private static readonly DistDraw Draw = (p, rng) => p[0] * Math.Sqrt(2 * rng.Exponential());

    [Fact]
    public void A_right_family_passes_with_tails_or_without()
    {
        Rayleigh(Density, Tail, Draw).ThrowIfFailed();
        Rayleigh(Density, null, Draw).ThrowIfFailed();
    }

    [Fact]
    public void Each_slip_is_found_and_named()
    {
        Hold.Fails(Rayleigh((x, p) => Density(x, p) + 1e-4, Tail, Draw), "the density has the mass", "the tails give");
        Hold.Fails(Rayleigh((x, p) => Density(x, p) + Expr.Log(p[0]), null, Draw), "the density has the mass", "the draws have");
        Hold.Fails(Rayleigh(Density, Tail, (p, rng) => p[0] * Math.Sqrt(rng.Exponential())), "of the draws");
        Hold.Fails(Rayleigh(Density, Tail, (p, rng) => p[0] * rng.Normal()), "not in its support");
        Hold.Fails(Rayleigh((x, p) => Expr.Log(x / p[0] / p[0]) + Tail(x, p), Tail, Draw), "Rayleigh(1E-300)", "the log density at");
        Hold.Fails(Rayleigh((x, p) => Density(x, p) + Expr.Map(p[0], _ => 0, _ => 1), Tail, Draw), "the slope of the log density by scale");
    }

    private static Verdict Rayleigh(DistFormula density, DistFormula? tail, DistDraw draw) => Laws.Distribution(
        new("Rayleigh", DistParameter.Positive("scale")) { Support = _ => DistSupport.Positive, LogDensity = density, LogTail = tail, Draw = draw });
}
