using static Mcmc.Expr;

namespace Mcmc;

/// <summary>The mass of a family between two bounds, and draws from there. Its compiled functions take the parameters and then x.</summary>
internal sealed class Truncation
{
    private const int Attempts = 20, MostSummed = 1000;

    // Where two log tails differ by less than this share, their difference has lost too many digits.
    private const double NarrowGap = 1e-5;

    private readonly DistFamily _family;
    private readonly int _count;
    private readonly Lazy<ExprFunction> _logDensity, _logCdf, _logTail;
    private readonly Lazy<bool> _isWhole;
    private readonly PointwiseFunction _narrowMass;

    public Truncation(DistFamily family)
    {
        (_family, _count) = (family, family.Parameters.Length);
        _logDensity = Compile((member, x) => member.Density(x));
        _logCdf = Compile((member, x) => member.LogProbability(x, tail: false));
        _logTail = Compile((member, x) => member.LogProbability(x, tail: true));
        _isWhole = new(() => MemberAt(Input(Shape.Vector(_count))).Support.IsWhole);
        _narrowMass = new(_count + 2, (at, slopes) => LogMassOfDensity([.. at[.._count]], at[_count], at[_count + 1], slopes)) { IsOnRequest = true };
    }

    /// <summary>From whichever tail keeps its digits, and from the density where neither does.</summary>
    public Expr LogMass(Univariate whole, Interval bounds)
    {
        if (bounds is not ({ } lower, { } upper))
        {
            return bounds.Lower is not null ? LogMassFrom(whole, bounds.Lower)
                : bounds.Upper is not null ? whole.LogProbability(bounds.Upper, tail: false)
                : Zero;
        }

        Expr below = whole.JustBelow(lower), upToUpper = whole.LogProbability(upper, tail: false), fromLower = whole.LogProbability(below, tail: true);
        Expr byCdf = upToUpper < fromLower, larger = Where(byCdf, upToUpper, fromLower);
        Expr smaller = Where(byCdf, whole.LogProbability(below, tail: false), whole.LogProbability(upper, tail: true));
        Interval region = whole.Support.Intersect(bounds);
        Expr integral = _narrowMass.Of([.. whole.Arguments, region.Least, region.Greatest, larger - smaller < NarrowGap * (1 - larger)]);
        return Where(Equal(integral, integral), integral, Logs.Within(larger > double.NegativeInfinity, Logs.Difference(larger, smaller)));
    }

    /// <summary>Rejection, and then for a region of little mass the inverse of the distribution function, from the nearer tail.</summary>
    public double Draw(ReadOnlySpan<double> parameters, double lower, double upper, Rng rng)
    {
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            if (_family.Draw!(parameters, rng) is var x && x >= lower && x <= upper)
            {
                return x;
            }
        }

        double[] p = [.. parameters];
        double below = _isWhole.Value ? Math.Ceiling(lower) - 1 : lower;
        bool byCdf = At(_logCdf, p, upper) < At(_logTail, p, below);
        Lazy<ExprFunction> side = byCdf ? _logCdf : _logTail;
        double first = At(side, p, below), last = At(side, p, upper), u = rng.Uniform();
        double level = Special.LogAddExp(Math.Log(1 - u) + first, Math.Log(u) + last);
        (double least, double greatest) = _isWhole.Value ? (below + 1, Math.Floor(upper)) : (lower, upper);
        if (double.IsNaN(level) || !(least <= greatest))
        {
            throw new ArgumentException(Text.Invariant($"A truncated {_family.Name} has no value from {lower} to {upper} to be drawn."));
        }

        // As the mass of a region vanishes, it gathers at the bound that is nearer to the rest.
        if (double.IsNegativeInfinity(level))
        {
            return byCdf ? greatest : least;
        }

        return Math.Abs(first - last) < NarrowGap && double.IsFinite(upper - lower)
            ? DrawFromDensity(p, lower, upper, rng)
            : Bisection.First(x => byCdf ? At(side, p, x) >= level : At(side, p, x) <= level, least, upper);
    }

    private static double At(Lazy<ExprFunction> function, double[] parameters, double x) => function.Value.Evaluate([.. parameters, x])[0];

    /// <summary>Counts that lack only their zero are common, and its mass costs far less than a tail, which is then given NaN to do.</summary>
    private static Expr LogMassFrom(Univariate whole, Expr lower)
    {
        if (!(whole.Support is { IsWhole: true, Lower: { } least } && least.Is(0) && lower.Is(1)))
        {
            return whole.LogProbability(whole.JustBelow(lower), tail: true);
        }

        Expr atZero = whole.Density(0), hasDigits = atZero < -NarrowGap;
        return Where(hasDigits, Logs.Complement(atZero), whole.LogProbability(Where(hasDigits, double.NaN, 0), tail: true));
    }

    private Univariate MemberAt(Expr parameters) => new(_family, [.. Enumerable.Range(0, _count).Select(i => parameters[i])]);

    private Lazy<ExprFunction> Compile(Func<Univariate, Expr, Expr> formula) =>
        new(() => ExprFunction.Of(_count + 1, at => formula(MemberAt(at), at[_count])));

    /// <summary>NaN where the quadrature does not settle. The slopes are by the parameters and the two bounds.</summary>
    private double LogMassOfDensity(double[] p, double lower, double upper, Partials slopes)
    {
        double reference = Math.Max(At(_logDensity, p, Inside(lower, upper, 0)), At(_logDensity, p, Inside(lower, upper, 1)));
        double Weight(double x) => Math.Exp(At(_logDensity, p, x) - reference);
        (double mass, bool isSettled) = Total(Weight, lower, upper);
        if (!isSettled || !double.IsNormal(mass))
        {
            return double.NaN;
        }

        double[] score = new double[_count + 1];
        for (int i = 0; i < _count; i++)
        {
            int parameter = i;
            double WeightedScore(double x) => Math.Exp(_logDensity.Value.Gradient([.. p, x], score) - reference) * score[parameter];
            slopes[i] = slopes.Wants(i) ? Total(WeightedScore, lower, upper).Value / mass : 0;
        }

        (slopes[_count], slopes[_count + 1]) = _isWhole.Value ? (0, 0) : (-Weight(lower) / mass, Weight(upper) / mass);
        return reference + Math.Log(mass);
    }

    /// <summary>The integral between the bounds, or the sum over the whole numbers there.</summary>
    private (double Value, bool IsSettled) Total(Func<double, double> function, double lower, double upper)
    {
        double length = _isWhole.Value ? Math.Floor(upper) - Math.Ceiling(lower) + 1 : upper - lower;
        if (_isWhole.Value && length is >= 0 and <= MostSummed)
        {
            return (Enumerable.Range(0, (int)length).Sum(k => function(Math.Ceiling(lower) + k)), true);
        }

        return double.IsFinite(length) ? Quadrature.Integrate(s => function(Inside(lower, upper, s / length)), length) : (double.NaN, false);
    }

    /// <summary>Rejection from a uniform. A region that holds so little of a tail is flat, or at most sags in the middle.</summary>
    private double DrawFromDensity(double[] p, double lower, double upper, Rng rng)
    {
        double highest = Math.Max(At(_logDensity, p, Inside(lower, upper, 0)), At(_logDensity, p, Inside(lower, upper, 1)));
        for (int attempt = 1; ; attempt++)
        {
            double x = Inside(lower, upper, rng.Uniform());
            if (attempt == MostSummed || !(rng.Exponential() < highest - At(_logDensity, p, x)))
            {
                return x;
            }
        }
    }

    /// <summary>The value at a share of the way from one bound to the other.</summary>
    private double Inside(double lower, double upper, double share) => _isWhole.Value
        ? Math.Min(Math.Ceiling(lower) + Math.Floor(share * (Math.Floor(upper) - Math.Ceiling(lower) + 1)), Math.Floor(upper))
        : Math.Min(lower + share * (upper - lower), upper);
}
