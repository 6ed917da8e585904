namespace Mcmc;

/// <summary>
/// Adds up terms of a log density. Sums are taken apart first, so that constants and like terms meet and each array is
/// reduced in its cheapest way.
/// </summary>
internal sealed class LogTotal
{
    // A density's own formula is shallow. What lies deeper is the user's, and may be a very long chain.
    private const int Depth = 6;

    private readonly Dictionary<Expr, int> _positions = [];
    private readonly List<Expr> _parts = [];
    private readonly List<double> _weights = [];
    private double _constant;

    /// <summary>The sum of all elements of all terms.</summary>
    public static Expr Of(params IEnumerable<Expr> terms)
    {
        var total = new LogTotal();
        foreach (Expr term in terms)
        {
            total.Add(term, 1, term.Size, Depth);
        }

        Expr sum = total._constant;
        for (int i = 0; i < total._parts.Count; i++)
        {
            sum = total._weights[i] * total._parts[i] + sum;
        }

        return sum;
    }

    private void Add(Expr term, double weight, int count, int depth)
    {
        if (count == 0)
        {
            return;
        }

        (weight, count) = term.IsScalar ? (weight * count, 1) : (weight, count);
        if (depth > 0 && term.Code is Code.Add or Code.Subtract)
        {
            Add(term.Args[0], weight, count, depth - 1);
            Add(term.Args[1], term.Code == Code.Add ? weight : -weight, count, depth - 1);
        }
        else if (depth > 0 && term.Code == Code.Multiply && term.Args[0] is { IsScalar: true, IsConstant: true } factor && double.IsFinite(factor.Values[0]))
        {
            Add(term.Args[1], weight * factor.Values[0], count, depth - 1);
        }
        else if (!term.IsScalar)
        {
            Add(Expr.Sum(term), weight, 1, depth);
        }
        else if (term.IsConstant)
        {
            _constant += weight * term.Values[0];
        }
        else if (_positions.TryAdd(term, _parts.Count))
        {
            _parts.Add(term);
            _weights.Add(weight);
        }
        else
        {
            _weights[_positions[term]] += weight;
        }
    }
}
