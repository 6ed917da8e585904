namespace Mcmc.Testing;

/// <summary>What a right kernel guarantees of a contrast d, which is computed once for each independent draw.</summary>
internal enum Guarantee
{
    /// <summary>It lies between -1 and 1, and has mean 0.</summary>
    MeanZero,

    /// <summary>It is as likely to be -d as d.</summary>
    Symmetric,

    /// <summary>It lies between -1 and 1, and its mean is not above 0.</summary>
    NotPositive,
}

/// <summary>The sum of a contrast over draws, and the sum of its squares.</summary>
internal readonly record struct Tally(double Sum, double Squares)
{
    public static Tally operator +(Tally left, Tally right) => new(left.Sum + right.Sum, left.Squares + right.Squares);

    public static Tally Of(double value) => new(value, value * value);

    /// <summary>The tally of a contrast that was 1 so many times, -1 so many times, and otherwise 0.</summary>
    public static Tally OfCounts(double up, double down) => new(up - down, up + down);
}

/// <summary>Weighs contrasts against a right kernel, with a bound that holds at every sample size and for any number of looks.</summary>
/// <remarks>
/// With S the sum and V the sum of squares, exp(t S - psi(t) V) is a supermartingale that starts at 1:
/// for a symmetric contrast with psi = t^2 / 2, because cosh u is at most exp(u^2 / 2);
/// for a bounded one with psi = -log(1 - t) - t and t below 1, because exp(t d - psi d^2) is then at most 1 + t d.
/// So is its average over fixed bets t. By Ville's inequality the chance that it ever reaches 1 / (share * level)
/// is at most share * level, and the shares of all contrasts sum to no more than 1.
/// </remarks>
internal sealed class Evidence(double level)
{
    private static readonly (double Bet, double Psi)[] SymmetricBets =
        [.. Enumerable.Range(0, 40).Select(k => Math.Pow(2, 10 - k / 2.0)).Select(t => (t, t * t / 2))];

    private static readonly (double Bet, double Psi)[] BoundedBets =
        [.. Enumerable.Range(0, 22).Select(k => 0.9 * Math.Pow(2, -k / 2.0)).Select(t => (t, -Special.Log1p(-t) - t))];

    private double _strongest = -Math.Log(level);

    /// <summary>The largest z^2 / 2 + log share. It only decides whether to go on drawing, which cannot break the bound.</summary>
    public double Suspicion { get; private set; } = double.NegativeInfinity;

    public int Contrasts { get; private set; }

    /// <summary>What differed the most, if anything differed beyond doubt.</summary>
    public string? Finding { get; private set; }

    public static string After(int steps) => steps == 1 ? "After 1 step" : Text.Invariant($"After {steps} steps");

    /// <summary>Whether this contrast breaks the bound, and by more than any before it. If so, <see cref="Report"/> it.</summary>
    public bool IsStrongest(Tally tally, double share, Guarantee guarantee)
    {
        Contrasts++;
        bool oneSided = guarantee == Guarantee.NotPositive;
        double sum = oneSided ? tally.Sum : Math.Abs(tally.Sum);
        if (!(sum > 0 && tally.Squares > 0))
        {
            return false;
        }

        // No bet can beat the best one in hindsight, so most contrasts need none tried.
        double ceiling = sum * sum / (2 * tally.Squares) + Math.Log(share);
        Suspicion = Math.Max(Suspicion, ceiling);
        if (ceiling < _strongest)
        {
            return false;
        }

        (double Bet, double Psi)[] bets = guarantee == Guarantee.Symmetric ? SymmetricBets : BoundedBets;
        double[] logWinnings = [.. bets.Select(each => each.Bet * sum - each.Psi * tally.Squares)];
        double weight = Special.LogSumExp(logWinnings) + Math.Log(share / bets.Length / (oneSided ? 1 : 2));
        bool isStrongest = weight >= _strongest;
        _strongest = Math.Max(_strongest, weight);
        return isStrongest;
    }

    public void Report(FormattableString difference, Tally tally)
    {
        double standardErrors = Math.Abs(tally.Sum) / Math.Sqrt(tally.Squares);
        Finding = Text.Invariant($"{difference}. That is {standardErrors:F1} standard errors");
    }
}
