namespace Mcmc;

/// <summary>b0 + a1 / (b1 + a2 / (b2 + ...)), from the front, by the method of Lentz (1976).</summary>
internal struct ContinuedFraction(double first)
{
    private const double Tiny = 1e-300, Tolerance = 4e-16;
    private const int MostTerms = 10_000;

    private double _numeratorRatio = NotZero(first), _denominatorRatio;
    private int _terms;

    public double Value { get; private set; } = NotZero(first);

    /// <summary>Takes in the next a and b, and says whether more are needed.</summary>
    public bool Add(double numerator, double denominator)
    {
        _denominatorRatio = 1 / NotZero(denominator + numerator * _denominatorRatio);
        _numeratorRatio = NotZero(denominator + numerator / _numeratorRatio);
        double change = _numeratorRatio * _denominatorRatio;
        Value *= change;
        return Math.Abs(change - 1) > Tolerance && ++_terms < MostTerms;
    }

    private static double NotZero(double x) => x == 0 ? Tiny : x;
}
