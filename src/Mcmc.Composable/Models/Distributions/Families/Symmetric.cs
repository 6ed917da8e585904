namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The log CDF of a symmetric family whose last two parameters are its location and scale, from that of its standard member.</summary>
    private static DistFormula Standardised(DistFormula logCdf) => (x, p) => logCdf((x - p[^2]) / p[^1], p);

    /// <summary>The log tail of such a family.</summary>
    private static DistFormula Mirrored(DistFormula logCdf) => (x, p) => logCdf((p[^2] - x) / p[^1], p);

    /// <summary>The upper half of such a family. It has tails of its own, since near the location those of the whole are both a half.</summary>
    private static Dist Half(Dist symmetric, DistFormula logCdf, DistFormula logTail)
    {
        DistFamily whole = ((Univariate)symmetric).Family;
        return new DistFamily($"Half{whole.Name}", DistParameter.Like(whole.Parameters))
        {
            Support = p => DistSupport.Between(p[^2], null),
            LogDensity = (x, p) => Algebra.Shift(whole.LogDensity(x, p), Math.Log(2)),
            Draw = (p, rng) => p[^2] + Math.Abs(whole.Draw!(p, rng) - p[^2]),
            LogCdf = logCdf,
            LogTail = logTail,
        }.Of(symmetric.Arguments);
    }
}
