namespace Mcmc.Testing;

/// <summary>Chooses the contrasts of a law, in families that each get an equal share of the level.</summary>
internal static class ContrastFamilies
{
    private const int MostCouples = 300, MostCouplesWithSpreads = 21;

    /// <param name="law">The law.</param>
    /// <param name="scales">The statistics, of which the first is the log density.</param>
    public static Contrast[][] Of(PairLaw law, Scale[] scales)
    {
        Guarantee guarantee = law == PairLaw.Stationarity ? Guarantee.MeanZero : Guarantee.Symmetric;
        Feature[] features = [.. scales.Select((scale, index) => new Feature(scale.Name, index))];
        (Feature A, Feature B)[] couples = Couples(features);
        (Feature A, Feature B)[] products = couples.Length <= MostCouplesWithSpreads ? [.. couples.SelectMany(WithSpreads)] : couples;

        Contrast[] Moments(Feature x) => [Contrast.Location(x, guarantee), Contrast.Spread(x, guarantee)];
        List<IEnumerable<Contrast>> families =
        [
            Moments(features[0]),
            features.Skip(1).SelectMany(Moments),
            products.Select(product => Contrast.Association(product.A, product.B, guarantee)),
        ];
        if (law != PairLaw.Stationarity)
        {
            IEnumerable<Contrast> circulations = products.Select(product => Contrast.Circulation(product.A, product.B));
            families.Add(features.SelectMany(OfTimeSymmetry).Concat(circulations));
        }

        if (law == PairLaw.Reversal)
        {
            IEnumerable<(Feature A, Feature B)> withSquares = couples.Concat(features.Select(x => (x, x)));
            IEnumerable<Contrast> changes = withSquares.Select(couple => Contrast.ChangesAgainstReversal(couple.A, couple.B));
            families.Add(features.SelectMany(AgainstReversal).Concat(changes));
        }

        return [.. families.Select(family => family.ToArray()).Where(family => family.Length > 0)];
    }

    /// <summary>The log density with each other statistic, and then the others with one another, nearest neighbours first.</summary>
    private static (Feature, Feature)[] Couples(Feature[] features)
    {
        Feature[] others = features[1..];
        IEnumerable<(Feature, Feature)> byGap = Enumerable.Range(1, others.Length).SelectMany(gap => others.Zip(others.Skip(gap)));
        return [.. others.Select(other => (features[0], other)), .. byGap.Take(MostCouples)];
    }

    private static (Feature, Feature)[] WithSpreads((Feature A, Feature B) couple) =>
        [couple, (couple.A, couple.B.Spread), (couple.A.Spread, couple.B), (couple.A.Spread, couple.B.Spread)];

    private static Contrast[] OfTimeSymmetry(Feature x) => [Contrast.SignOfChange(x), Contrast.SkewOfChange(x), Contrast.Circulation(x, x.Spread)];

    private static Contrast[] AgainstReversal(Feature x) => [Contrast.MovesAgainstReversal(x), Contrast.LocationAgainstReversal(x)];
}
