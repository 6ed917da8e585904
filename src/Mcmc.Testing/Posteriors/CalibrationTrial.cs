namespace Mcmc.Testing;

/// <summary>
/// A chain is started from the prior and warmed up. The truth and any one of its draws are then exchangeable, so contrasts that are
/// averages over such pairs have mean 0 however correlated the draws are, and no thinning is needed.
/// </summary>
internal sealed class CalibrationTrial<TState, TData>(GivenData<TState, TData> kernel, Panel<Joint<TState, TData>> panel, LawOptions options)
    : RankTrial<TState, TData>(kernel, panel, options)
{
    protected override int Length => 2 * Steps;

    // The second chain is a yardstick, independent of the other two, that tells the middle of the posterior from its edges.
    protected override IEnumerable<(TState State, double LogDensity)> Sample(Joint<TState, TData> truth, Rng rng) =>
        Walk(Kernel.FromPrior(truth, rng), Steps, rng).Concat(Walk((Kernel with { Warmup = Kernel.Warmup / 3 }).FromPrior(truth, rng), Steps, rng));

    protected override (double Location, double Spread, double Extremes) Compare(double truth, ReadOnlySpan<double> sample)
    {
        ReadOnlySpan<double> draws = sample[..Steps], yardstick = sample[Steps..];
        (double own, double spread, double extremes) = (Math.Abs(Rank(truth, yardstick)), 0, 0);
        foreach (double draw in draws)
        {
            double other = Math.Abs(Rank(draw, yardstick));
            spread += own * own - other * other;
            extremes += Math.Floor(own) - Math.Floor(other);
        }

        return (Rank(truth, draws), spread / Steps, extremes / Steps);
    }

    private static double Rank(double value, ReadOnlySpan<double> among)
    {
        int sum = 0;
        foreach (double other in among)
        {
            sum += Math.Sign(Order(value, other));
        }

        return (double)sum / among.Length;
    }
}
