namespace Mcmc.Testing;

/// <summary>Holds the parts of one distribution to one another, and throws a fault where they differ.</summary>
internal sealed class MemberCheck(Member member, double level, Rng rng)
{
    private const int OrdinaryDraws = 4000, ExtremeDraws = 400, TruncatedDraws = 20, Quantiles = 6, MostSummed = 10_000;
    private const double Tolerance = 1e-7, SlopeTolerance = 1e-5, Step = 1e-5;

    // How far rounding may move a draw that is made from its log, and the least number that a draw is kept at.
    private const double Rounding = 1e-12, Smallest = 1e-307;

    private double[] _draws = [];

    private bool HasTails => member.Family.LogCdf is not null;

    /// <summary>How far a share of the draws may be from its probability, by the bound of Dvoretzky, Kiefer and Wolfowitz. Two checks use it.</summary>
    private double Allowance => Math.Sqrt(Math.Log(4 / level) / (2 * _draws.Length));

    public void Run(bool isOrdinary)
    {
        _draws = member.Distribution.IsProper ? CheckedDraws(member.Distribution, isOrdinary ? OrdinaryDraws : ExtremeDraws) : [];
        double[] quantiles = [.. Enumerable.Range(0, _draws.Length > 0 ? Quantiles : 0).Select(QuantileAt).Distinct()];
        double[] ends = [member.Lower, member.Upper, Math.BitDecrement(member.Lower), Math.BitIncrement(member.Upper), member.Lower - 1];
        double[] points = [.. quantiles.Concat(ends).Concat([-1e15, 0, 1e-300, 0.5, 1, 1e15]).Distinct().Order()];
        Array.ForEach(points, CheckDensity);
        if (HasTails)
        {
            CheckTails(points);
            Array.ForEach(quantiles, CheckShareUpTo);
        }

        if (isOrdinary && quantiles.Length > 0)
        {
            CheckMasses(quantiles);
            Array.ForEach(quantiles, CheckSlopes);
        }

        if (HasTails && quantiles is [double low, _, .., double high] && high - low > 1e-6 * Math.Abs(high) && double.IsFinite(high - low))
        {
            CheckTruncation(low, quantiles[1]);
        }
    }

    private static void Require(bool holds, FormattableString fault)
    {
        if (!holds)
        {
            throw FaultException.Of(fault);
        }
    }

    private double QuantileAt(int index) => _draws[(2 * index + 1) * _draws.Length / (2 * Quantiles)];

    private double ShareOfDraws(Func<double, bool> condition) => (double)_draws.Count(condition) / _draws.Length;

    private double[] CheckedDraws(Dist distribution, int count)
    {
        var range = (Interval)distribution.Support;
        double[] draws = Member.Draws(distribution, count, rng);
        foreach (double x in draws)
        {
            bool isPossible = x >= range.Least.Values[0] && x <= range.Greatest.Values[0] && !(range.IsWhole && Math.Floor(x) != x);
            Require(isPossible, $"a draw of {distribution} is {x}, which is not in its support.");
        }

        return draws;
    }

    private void CheckDensity(double x)
    {
        double density = member.LogDensity(x);
        bool isOutside = x < member.Lower || x > member.Upper || double.IsInfinity(x) || (member.IsWhole && !double.IsInteger(x));
        double highest = isOutside ? double.NegativeInfinity : member.IsWhole ? Tolerance : double.PositiveInfinity;
        Require(density <= highest, $"the log density at {x} is {density}.");
    }

    private void CheckTails(double[] points)
    {
        double before = double.NegativeInfinity;
        foreach (double x in points)
        {
            (double below, double above) = (member.LogCdf(x), member.LogTail(x));
            bool areComplements = below <= Tolerance && above <= Tolerance && Math.Abs(Special.LogAddExp(below, above)) <= Tolerance;
            Require(areComplements, $"at {x}, the log CDF is {below} and the log tail is {above}, which do not make a probability of 1.");
            Require(below >= before * (1 + Tolerance) - Tolerance, $"the log CDF falls from {before} to {below} at {x}.");
            before = below;
        }
    }

    private void CheckShareUpTo(double x)
    {
        x = Math.Clamp(x, double.MinValue, double.MaxValue);
        double slack = Math.Max(Rounding * Math.Abs(x), Smallest);
        (double least, double most) = (Math.Exp(member.LogCdf(x - slack)), Math.Exp(member.LogCdf(x + slack)));
        (double below, double upTo) = (ShareOfDraws(draw => draw < x), ShareOfDraws(draw => draw <= x));
        Require(upTo <= most + Allowance, $"a share {upTo} of the draws is at most {x}, but the distribution function gives {most:G4}.");
        Require(below >= least - Allowance, $"a share {below} of the draws is below {x}, but the distribution function gives {least:G4}.");
    }

    /// <summary>The sum or integral of the density shows a constant that it lacks.</summary>
    private void CheckMasses(double[] quantiles)
    {
        double from = member.IsWhole ? quantiles[0] - 1 : quantiles[0];
        foreach (double to in quantiles.Where(to => to > from))
        {
            (double mass, bool isSettled) = member.IsWhole
                ? (Enumerable.Range(1, (int)Math.Min(to - from, MostSummed)).Sum(k => Math.Exp(member.LogDensity(from + k))), to - from <= MostSummed)
                : Quadrature.Integrate(s => Math.Exp(member.LogDensity(from + s)), to - from);
            if (HasTails && isSettled)
            {
                double difference = Math.Exp(member.LogCdf(to)) - Math.Exp(member.LogCdf(from));
                Require(Math.Abs(mass - difference) <= Tolerance, $"from {from} to {to}, the density has the mass {mass}, but the tails give {difference}.");
            }

            double share = ShareOfDraws(draw => draw > from && draw <= to);
            Require(Math.Abs(mass - share) <= 2 * Allowance, $"from {from} to {to}, the density has the mass {mass:G4}, but the draws have {share}.");
        }
    }

    private void CheckSlopes(double x)
    {
        CompiledFamily family = member.Family;
        double[] at = [.. member.Parameters, x], slopes = new double[at.Length];
        bool IsContinuous(int i) => i == at.Length - 1 ? !member.IsWhole : family.Source.Parameters[i].Domain is not (Domain.Count or Domain.Whole);
        foreach ((string name, ExprFunction? function) in new[] { ("density", family.LogDensity), ("CDF", family.LogCdf), ("tail", family.LogTail) })
        {
            if (function is null || !double.IsFinite(function.Gradient(at, slopes)))
            {
                continue;
            }

            foreach (int i in Enumerable.Range(0, at.Length).Where(IsContinuous))
            {
                double Moved(double step) => function.Evaluate(Vec.Of<double>(at).With(i, at[i] + step).Span)[0];
                double Difference(double step) => (Moved(step) - Moved(-step)) / (2 * step);

                // Where two steps disagree, the point is near a kink or an end.
                (double coarse, double fine) = (Difference(8 * Step), Difference(Step));
                double allowed = SlopeTolerance * (1 + Math.Abs(fine));
                string by = i < at.Length - 1 ? family.Source.Parameters[i].Name : "x";
                bool agrees = !(Math.Abs(coarse - fine) <= allowed) || Math.Abs(slopes[i] - fine) <= allowed;
                Require(agrees, $"at {x}, the slope of the log {name} by {by} is {slopes[i]}, but finite differences make it {fine}.");
            }
        }
    }

    private void CheckTruncation(double lower, double upper)
    {
        Dist truncated = member.Distribution.Truncated(lower, upper);
        double x = CheckedDraws(truncated, TruncatedDraws)[TruncatedDraws / 2];
        double whole = member.LogDensity(x), part = truncated.LogDensity(x).Values[0];
        Require(part >= whole - Tolerance * Math.Abs(whole), $"at {x}, truncation from {lower} to {upper} takes the log density from {whole} to {part}.");
    }
}
