namespace Mcmc.Testing;

/// <summary>What is claimed of the pair of states before and after.</summary>
internal enum PairLaw
{
    /// <summary>The two have the same distribution.</summary>
    Stationarity,

    /// <summary>The two are exchangeable.</summary>
    Balance,

    /// <summary>A coin picks the kernel or its reversal. Swapping the two states and turning the coin over changes nothing.</summary>
    Reversal,
}

/// <summary>A smooth function of a pair of states that a right kernel gives mean 0.</summary>
/// <param name="Compute">Its tally over a block.</param>
/// <param name="Guarantee">What a right kernel guarantees.</param>
/// <param name="Describe">Puts its mean into words.</param>
internal sealed record Contrast(Func<Pairs, Tally> Compute, Guarantee Guarantee, Func<double, string> Describe)
{
    private const int MostPairs = 300, MostPairsWithSpreads = 21;

    // A score is a third of a normal score, and a contrast is halved, so these turn means back into normal scores.
    private const double Linear = 6, Quadratic = 18;

    /// <summary>The contrasts of a law in families, each of which gets an equal share of the level.</summary>
    public static Contrast[][] Families(PairLaw law, Scale[] scales)
    {
        Guarantee guarantee = law == PairLaw.Stationarity ? Guarantee.MeanZero : Guarantee.Symmetric;
        int[] each = [.. Enumerable.Range(0, scales.Length)];

        // Every pair with the log density, and then neighbours first.
        (int I, int J)[] pairs =
        [
            .. each.Skip(1).Select(j => (0, j)),
            .. each.Skip(1).SelectMany(gap => each.Skip(1).SkipLast(gap).Select(i => (i, i + gap))).Take(MostPairs),
        ];
        (Term A, Term B)[] terms = [.. pairs.SelectMany(pair => Terms(scales, pair.I, pair.J, pairs.Length <= MostPairsWithSpreads))];
        List<IEnumerable<Contrast>> families =
        [
            Moments(scales, 0, guarantee),
            each.Skip(1).SelectMany(i => Moments(scales, i, guarantee)),
            terms.Select(term => Association(term.A, term.B, guarantee)),
        ];
        if (law != PairLaw.Stationarity)
        {
            families.Add(each.SelectMany(i => Lopsidedness(scales, i)).Concat(terms.Select(term => Circulation(term.A, term.B))));
        }

        if (law == PairLaw.Reversal)
        {
            families.Add(each.SelectMany(i => Mismatches(scales, i)).Concat(pairs.Concat(each.Select(i => (I: i, J: i))).Select(pair => Mismatch(scales, pair.I, pair.J))));
        }

        return [.. families.Select(family => family.ToArray()).Where(family => family.Length > 0)];
    }

    private static IEnumerable<(Term, Term)> Terms(Scale[] scales, int i, int j, bool withSpreads) =>
        from spreads in withSpreads ? [(false, false), (false, true), (true, false), (true, true)] : new[] { (false, false) }
        select (new Term(scales[i], i, spreads.Item1), new Term(scales[j], j, spreads.Item2));

    private static string Higher(double mean) => mean > 0 ? "higher" : "lower";

    private static Contrast[] Moments(Scale[] scales, int i, Guarantee guarantee) =>
    [
        new(p => Pairs.HalfDifference(p.After[i].Scores, p.Ones, p.Before[i].Scores, p.Ones), guarantee, mean =>
            Text.Invariant($"{scales[i].Name} is {Higher(mean)} than at the start, by {Math.Abs(Linear * mean):G2} standard deviations on average")),
        new(p => Pairs.HalfDifference(p.After[i].Spreads, p.Ones, p.Before[i].Spreads, p.Ones), guarantee, mean =>
            Text.Invariant($"{scales[i].Name} is {(mean > 0 ? "more" : "less")} spread out than at the start, by {Math.Abs(100 * Quadratic * mean):G3}% of its variance")),
    ];

    private static Contrast Association(Term a, Term b, Guarantee guarantee) => new(
        p => Pairs.HalfDifference(a.Of(p.After), b.Of(p.After), a.Of(p.Before), b.Of(p.Before)),
        guarantee,
        mean => Text.Invariant($"the association of {a} with {b} is {Higher(mean)} than at the start, by {Math.Abs(mean * a.Unit * b.Unit * 2):G2} in normal scores"));

    private static Contrast Circulation(Term a, Term b) => new(
        p => Pairs.HalfDifference(a.Of(p.Before), b.Of(p.After), b.Of(p.Before), a.Of(p.After)),
        Guarantee.Symmetric,
        mean => Text.Invariant($"time has a direction: {a} before goes with {b} after {(mean > 0 ? "more" : "less")} than the other way round, by {Math.Abs(mean * a.Unit * b.Unit * 2):G2} in normal scores"));

    private static Contrast[] Lopsidedness(Scale[] scales, int i) =>
    [
        new(p => p.Signs(i, ofDirection: false), Guarantee.Symmetric, mean =>
            Text.Invariant($"{scales[i].Name} has {(mean > 0 ? "risen more often than fallen" : "fallen more often than risen")}, by {Math.Abs(100 * mean):G3}% of draws")),
        new(p => Pairs.Product(p.Change(i), p.Change(i), p.Change(i)), Guarantee.Symmetric, mean =>
            Text.Invariant($"the long moves of {scales[i].Name} go {(mean > 0 ? "up" : "down")} too often: the mean cubed change is {27 * mean:G2} in normal scores, not 0")),
        Circulation(new(scales[i], i, false), new(scales[i], i, true)),
    ];

    private static Contrast[] Mismatches(Scale[] scales, int i) =>
    [
        new(p => p.Signs(i, ofDirection: true), Guarantee.Symmetric, mean =>
            Text.Invariant($"the kernel changes {scales[i].Name} {(mean > 0 ? "more" : "less")} often than its reversal does, by {Math.Abs(200 * mean):G3}% of draws")),
        new(p => Pairs.HalfDifference(p.After[i].Scores, p.Directions, p.Before[i].Scores, p.Directions), Guarantee.MeanZero, mean =>
            Text.Invariant($"the kernel leaves {scales[i].Name} {Higher(mean)} than its reversal does, by {Math.Abs(2 * Linear * mean):G2} standard deviations")),
    ];

    private static Contrast Mismatch(Scale[] scales, int i, int j) => new(
        p => Pairs.Product(p.DirectedChange(i), p.Change(j), p.Ones),
        Guarantee.Symmetric,
        mean => Text.Invariant($"{(i == j ? "the squared change in" : $"the change in {scales[i].Name} times that in")} {scales[j].Name} is {Higher(mean)} under the kernel than under its reversal, by {Math.Abs(Quadratic * mean):G2} in normal scores"));

    /// <summary>A statistic's score, or its centred square.</summary>
    private sealed record Term(Scale Scale, int Index, bool IsSpread)
    {
        public double Unit => IsSpread ? 9 : 3;

        public double[] Of(Scored[] block) => IsSpread ? block[Index].Spreads : block[Index].Scores;

        public override string ToString() => IsSpread ? $"the spread of {Scale.Name}" : Scale.Name;
    }
}
