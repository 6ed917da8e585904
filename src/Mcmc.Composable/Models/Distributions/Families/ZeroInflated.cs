using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>Zero with the probability <paramref name="share"/>, and otherwise a draw from the distribution, which may be zero as well.</summary>
    /// <param name="share">The probability of the extra zero.</param>
    /// <param name="distribution">A plain distribution of counts or, for data only, any continuous one of a number.</param>
    public static Dist ZeroInflated(Expr share, Dist distribution) => WithZeros(nameof(ZeroInflated), share, distribution, isHurdle: false);

    /// <summary>Zero with the probability <paramref name="share"/>, and otherwise a draw from the distribution, given that it is not zero.</summary>
    /// <param name="share">The probability of zero.</param>
    /// <param name="distribution">A plain distribution of counts or, for data only, any continuous one of a number.</param>
    public static Dist Hurdle(Expr share, Dist distribution) => WithZeros(nameof(Hurdle), share, distribution, isHurdle: true);

    private static Dist WithZeros(string form, Expr share, Dist distribution, bool isHurdle)
    {
        ArgumentNullException.ThrowIfNull(distribution);
        string name = $"{(isHurdle ? "hurdle" : "zero-inflated")} {distribution}";
        if (distribution is { EventRank: 0, IsProper: true, WhyNoPrior: null, Support: Interval { IsWhole: false } })
        {
            return new ZeroOrContinuousDist(name, share, distribution);
        }

        if (distribution is not Univariate { IsProper: true, Support.Lower: { } least } counts || (least.IsConstant && (least < 0).Values.Contains(1)))
        {
            string kinds = "a plain distribution of counts or a continuous one of a number";
            throw new ArgumentException($"{form} needs {kinds}, and {distribution} is neither. Truncate or censor the result.", nameof(distribution));
        }

        return new ExtraZeros(counts.Family, isHurdle).Family(name).Of([share, .. counts.Arguments]);
    }
}

/// <summary>Makes the family of counts with extra zeros. Its parameters are the share of those, and then the parameters of the counts.</summary>
internal sealed class ExtraZeros(DistFamily counts, bool isHurdle)
{
    public DistFamily Family(string name) => new(name, [DistParameter.Probability("share"), .. DistParameter.Like(counts.Parameters)])
    {
        Support = p => DistSupport.Integers(0, Counts(p).Support.Upper),
        LogDensity = LogDensity,
        Draw = (p, rng) => rng.Bernoulli(Require.Probability(p[0], "share")) ? 0
            : isHurdle ? counts.Truncation.Draw(p[1..], 1, double.PositiveInfinity, rng)
            : counts.Draw!(p[1..], rng),
        LogCdf = (x, p) => Logs.Sharpened(LogCdf(x, p), LogTail(x, p)),
        LogTail = (x, p) => Logs.Sharpened(LogTail(x, p), LogCdf(x, p)),
    };

    private Univariate Counts(Expr[] p) => new(counts, p[1..]);

    /// <summary>What turns a log probability of the counts into one of the whole.</summary>
    private Expr LogWeight(Expr[] p) => Chance.Of(p[0]).LogRest - (isHurdle ? LogAboveZero(p) : Zero);

    private Expr LogAboveZero(Expr[] p) => counts.Truncation.LogMass(Counts(p), new(1, null));

    /// <summary>Counts that are always zero, as at no exposure, pass a hurdle as their limit does: they are 1.</summary>
    private Expr OrLimit(Expr[] p, Expr value, Expr limit) => isHurdle ? Where(Equal(LogAboveZero(p), double.NegativeInfinity), limit, value) : value;

    private Expr LogDensity(Expr x, Expr[] p)
    {
        var zero = Chance.Of(p[0]);
        Expr ofCounts = OrLimit(p, LogWeight(p) + Counts(p).CheckedDensity(x), Logs.Within(Equal(x, 1), zero.LogRest));
        return Logs.Within(zero.IsValid, Where(Equal(x, 0), isHurdle ? zero.Log : LogAddExp(zero.Log, ofCounts), ofCounts));
    }

    private Expr LogCdf(Expr x, Expr[] p)
    {
        Expr logZero = Chance.Of(p[0]).Log;
        return isHurdle
            ? Where(x < 1, logZero, OrLimit(p, LogAddExp(logZero, LogWeight(p) + counts.Truncation.LogMass(Counts(p), new(1, x))), 0))
            : LogAddExp(logZero, LogWeight(p) + Counts(p).LogProbability(x, tail: false));
    }

    private Expr LogTail(Expr x, Expr[] p)
    {
        Expr above = OrLimit(p, LogWeight(p) + Counts(p).LogProbability(x, tail: true), double.NegativeInfinity);
        return isHurdle ? Where(x < 1, Chance.Of(p[0]).LogRest, above) : above;
    }
}

/// <summary>Zero, or else a continuous value. The log density is a log probability at zero, as for a censored value at its bound.</summary>
internal sealed class ZeroOrContinuousDist(string name, Expr share, Dist continuous) : Dist(name, [new("share", Domain.Probability)], [share])
{
    internal override Shape Shape => Shape.Broadcast(Arguments[0].Shape, continuous.Shape);

    internal override Support Support => ((Interval)continuous.Support).Span(new(0, 0));

    internal override string WhyNoPrior => $"a {Name} is for data. For a parameter, multiply a Bernoulli one by a continuous one.";

    internal override IEnumerable<Dist> Parts => [continuous];

    internal override Expr Density(Expr x)
    {
        var zero = Chance.Of(Arguments[0]);
        return Logs.Within(zero.IsValid, Where(Equal(x, 0), zero.Log, zero.LogRest + continuous.CheckedDensity(x))).Fill(Shape.Broadcast(Shape, x.Shape));
    }

    internal override Expr Draw(Shape shape) => Where(Bernoulli(Arguments[0]).Draw(shape), 0, continuous.Draw(shape));

    internal override void Check(Shape shape)
    {
        continuous.Check(shape);
        base.Check(shape);
    }
}
