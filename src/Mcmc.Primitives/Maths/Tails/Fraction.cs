namespace Mcmc;

/// <summary>A number from 0 to 1 and what it lacks of 1, with their logs. Each keeps the digits that rounding takes from the others.</summary>
internal readonly record struct Fraction(double Value, double Rest, double Log, double LogRest)
{
    public Fraction Complement => new(Rest, Value, LogRest, Log);

    public static Fraction Of(double value) => new(value, 1 - value, Math.Log(value), Special.Log1p(-value));

    public static Fraction OfLogit(double logit) => new(Special.Sigmoid(logit), Special.Sigmoid(-logit), -Special.Log1pExp(-logit), -Special.Log1pExp(logit));

    /// <summary>part / (part + other).</summary>
    public static Fraction OfParts(double part, double other) =>
        OfLogit(Math.Log(part) - Math.Log(other)) with { Value = part / (part + other), Rest = other / (part + other) };

    /// <summary>a - (a + b) x, which is zero at the mean of a beta. It is rounded once, however large the shapes.</summary>
    public double Shortfall(double a, double b)
    {
        if (Value > Rest)
        {
            return -Complement.Shortfall(b, a);
        }

        double sum = a + b, lost = Math.Min(a, b) - (sum - Math.Max(a, b));
        return Math.FusedMultiplyAdd(-sum, Value, a) - lost * Value;
    }
}
