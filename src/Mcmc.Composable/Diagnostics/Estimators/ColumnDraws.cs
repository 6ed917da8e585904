using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>The diagnostics of one quantity. They share one sort and one set of moments, each made when first needed.</summary>
internal sealed class ColumnDraws
{
    private readonly NormalScores _scores;
    private readonly int _walkers;

    /// <summary>Chains may be the walkers of ensembles, so many in a row from each.</summary>
    public ColumnDraws(double[][] chains, NormalScores? scores = null, int walkers = 1)
    {
        Pooled = new(chains);
        StuckChains = Pooled.StuckChains();
        _scores = scores ?? new();
        _walkers = Pooled.Values.Length == Pooled.Recorded && Pooled.ComparedChains == chains.Length ? walkers : 1;
    }

    public PooledChains Pooled { get; }

    public List<int> StuckChains { get; }

    public Moments Moments => field ??= new(Pooled.Values);

    private SortedDraws Sorted => field ??= SortedDraws.Of(Pooled.Values);

    private SortedDraws SortedHalves => field ??= Pooled.Split(Sorted);

    private HalfChains Ranks => field ??= Halves(_scores.Of(SortedHalves));

    private HalfChains FoldedRanks => Halves(_scores.Of(SortedHalves.FoldedAt(Quantile(0.5))));

    public double Quantile(double probability) => Sorted.Quantile(probability);

    // Of a quantity with two values, the folded draws or one tail's indicator can be constant. The other part then decides.
    public double RHat() => double.MaxNumber(Ranks.RHat, FoldedRanks.RHat);

    /// <summary>The chance of either part of so high an R-hat, from chains that agree and have at least this ESS.</summary>
    public double ChanceOfRHat(double leastEss) => 2 * double.MinNumber(Ranks.ChanceOfRHat(leastEss), FoldedRanks.ChanceOfRHat(leastEss));

    public double EssTail() => double.MinNumber(EssOfQuantile(0.05), EssOfQuantile(0.95));

    public double EssBulk() => Ess(Ranks);

    public double EssMean() => Ess(Halves(Pooled.Split(Moments.Deviations)));

    public double McseMean() => Moments.Sd / Math.Sqrt(EssMean());

    /// <summary>By the delta method, from the error of the mean squared deviation.</summary>
    public double McseSd()
    {
        double[] squares = Moments.SquaredDeviations();
        double ess = Ess(Halves(Pooled.Split(squares)));
        if (double.IsNaN(ess))
        {
            return double.NaN;
        }

        Sums.Centre(squares);
        return Moments.Unit * Math.Sqrt(Dense.Dot(squares, squares) / squares.Length / (4 * Moments.MeanSquare * ess));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double EssOfQuantile(double probability)
    {
        double quantile = Quantile(probability);
        double[] indicators = Pooled.Split(Pooled.Values);
        foreach (ref double value in indicators.AsSpan())
        {
            int atOrBelow = value <= quantile ? 1 : 0;
            value = atOrBelow;
        }

        return Ess(Halves(indicators));
    }

    private HalfChains Halves(double[] halves) => _walkers > 1 ? HalfChains.OfWalkers(halves, Pooled.HalfLength, _walkers) : new(halves, Pooled.HalfLength);

    // A chain stuck near the centre adds nothing to any autocovariance, so the formula would count all its draws as good.
    private double Ess(HalfChains halves) => StuckChains.Count > 0 ? Math.Min(halves.Ess(), Pooled.ComparedChains) : halves.Ess();
}
