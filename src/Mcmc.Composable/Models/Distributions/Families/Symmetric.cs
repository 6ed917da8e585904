namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The log CDF of a symmetric family whose last two parameters are its location and scale, from that of its standard member.</summary>
    private static DistFormula Standardised(DistFormula logCdf) => (x, p) => logCdf((x - p[^2]) / p[^1], p);

    /// <summary>The log tail of such a family.</summary>
    private static DistFormula Mirrored(DistFormula logCdf) => (x, p) => logCdf((p[^2] - x) / p[^1], p);

    /// <summary>The absolute value of a distribution that is symmetric about zero.</summary>
    private static Dist Half(Dist symmetric)
    {
        DistFamily whole = ((Univariate)symmetric).Family;
        return new DistFamily($"Half{whole.Name}", Array.ConvertAll(whole.Parameters, parameter => new DistParameter(parameter.Name, parameter.Domain)))
        {
            Support = _ => DistSupport.NonNegative,
            LogDensity = (x, p) => Algebra.Shift(whole.LogDensity(x, p), Math.Log(2)),
            Draw = (p, rng) => Math.Abs(whole.Draw!(p, rng)),
            LogTail = (x, p) => whole.LogTail!(x, p) + Math.Log(2),
        }.Of(symmetric.Arguments);
    }
}
