namespace Mcmc;

internal sealed class TruncatedDist(Univariate whole, Interval bounds) : Dist($"truncated {whole.Name}", [], [])
{
    private const int Attempts = 20;

    internal override Shape Shape => Algebra.CommonShape([.. whole.Arguments, .. bounds.Bounds]);

    internal override Interval Support => whole.Support.Intersect(bounds);

    internal override bool IsProper => whole.IsProper;

    internal override IEnumerable<Dist> Parts => [whole];

    internal override Expr Density(Expr x) => IsProper ? Algebra.Shift(whole.Density(x), -LogMass()) : whole.Density(x);

    internal override Expr Draw(Shape shape)
    {
        if (whole.Family.Draw is not { } sampler)
        {
            return whole.Draw(shape);
        }

        bool isWhole = Support.IsWhole;
        int count = whole.Arguments.Length;
        var probabilities = new Lazy<ExprFunction>(() => ExprFunction.Of(count + 1, at =>
        {
            Expr[] p = [.. Enumerable.Range(0, count).Select(i => at[i])];
            Expr x = isWhole ? Expr.Floor(at[count]) : at[count];
            return Expr.Concat(whole.Family.LogProbability(tail: false)!(x, p), whole.Family.LogProbability(tail: true)!(x, p));
        }));
        Expr lower = Support.Least, upper = Support.Greatest, below = whole.JustBelow(lower);
        Expr[] AtEnds(bool tail) => [whole.LogProbability(below, tail), whole.LogProbability(upper, tail)];
        Expr[] ends = [.. AtEnds(tail: false), .. AtEnds(tail: true)];
        return RandomDraw.Of(shape, (p, rng) => DrawOne(sampler, probabilities, p[..count], p[count..], rng), [.. whole.Arguments, lower, upper, .. ends]);
    }

    internal override void Check(Shape shape)
    {
        whole.Check(shape);
        CheckBounds(bounds with { IsWhole = whole.Support.IsWhole }, shape);
        CheckBounds(Support, shape);
    }

    private protected override Dist Truncate(Interval limits) => new TruncatedDist(whole, bounds.Intersect(limits));

    /// <summary>Rejection, and then for a region of little mass the inverse of the distribution function, from the nearer tail.</summary>
    private static double DrawOne(DistDraw sampler, Lazy<ExprFunction> probabilities, ReadOnlySpan<double> p, ReadOnlySpan<double> region, Rng rng)
    {
        (double lower, double upper) = (region[0], region[1]);
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            if (sampler(p, rng) is var x && x >= lower && x <= upper)
            {
                return x;
            }
        }

        bool fromTail = region[2] > -Math.Log(2);
        double u = rng.Uniform(), level = Special.LogAddExp(Math.Log(u) + region[fromTail ? 4 : 2], Math.Log(1 - u) + region[fromTail ? 5 : 3]);
        if (!double.IsFinite(level))
        {
            throw new ArgumentException(Text.Invariant($"A truncated distribution has too little mass from {lower} to {upper} to be drawn from."));
        }

        double[] at = [.. p, 0];
        long low = Rank(Math.Max(lower, -1e150)) - 1, high = Rank(Math.Min(upper, 1e150));
        while (low + 1 < high)
        {
            long middle = (low >> 1) + (high >> 1) + (low & high & 1);
            at[^1] = AtRank(middle);
            Vec<double> logs = probabilities.Value.Evaluate(at);
            (low, high) = (fromTail ? logs[1] > level : logs[0] < level) ? (middle, high) : (low, middle);
        }

        return AtRank(high);
    }

    // Doubles in order, so that bisection takes at most 64 steps.
    private static long Rank(double x) => Math.Sign(x) * BitConverter.DoubleToInt64Bits(Math.Abs(x));

    private static double AtRank(long rank) => Math.Sign(rank) * BitConverter.Int64BitsToDouble(Math.Abs(rank));

    private static Expr LogDifference(Expr larger, Expr smaller) => larger + Expr.Log(-Expr.Expm1(smaller - larger));

    private Expr LogMass()
    {
        if (bounds is not ({ } lower, { } upper))
        {
            return bounds.Lower is not null ? whole.LogProbability(whole.JustBelow(bounds.Lower), tail: true)
                : bounds.Upper is not null ? whole.LogProbability(bounds.Upper, tail: false)
                : Expr.Zero;
        }

        Expr below = whole.JustBelow(lower), logBelow = whole.LogProbability(below, tail: false);
        return Expr.Where(
            logBelow < -Math.Log(2),
            LogDifference(whole.LogProbability(upper, tail: false), logBelow),
            LogDifference(whole.LogProbability(below, tail: true), whole.LogProbability(upper, tail: true)));
    }
}
