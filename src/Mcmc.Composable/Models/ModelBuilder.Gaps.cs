namespace Mcmc;

public sealed partial class ModelBuilder
{
    /// <summary>Adds the likelihood of data in which NaN is a gap. Gaps are left out of it, and predictions fill them.</summary>
    /// <remarks>That is right if whether a value is missing does not depend on the value, given the rest of the model's data.</remarks>
    public void ObserveWithGaps(string name, Dist distribution, Expr data) => AddObservation(name, distribution, data, allowsGaps: true);

    /// <summary>
    /// A predictor in which NaN is a gap, with a parameter in each gap: <c>Wind[4 of 153]</c> for index 4 of 153 rows.
    /// The known values and the gaps alike follow the distribution. It is no outcome, so it is neither predicted nor cross-validated.
    /// </summary>
    /// <returns>The whole predictor.</returns>
    public Expr Impute(string name, Dist distribution, Expr data)
    {
        AddObservation(name, distribution, data, allowsGaps: true);
        Term known = _terms[^1];
        _terms[^1] = known.AsFactor();
        if (known.Gaps is not { Absent: [_, ..] absent } gaps)
        {
            return data;
        }

        Dist prior = distribution switch
        {
            Univariate each => each.Part(gaps.Picker(absent)),
            { EventRank: 0, Shape.Rank: 0 } => distribution,
            _ => throw new ArgumentException($"In '{name}': Impute needs a plain distribution of one number, or one whose parameters are numbers."),
        };
        Expr unknown = Sample(name, prior, absent.Length);
        unknown.GivenLabels = Array.ConvertAll(absent, index => Text.Invariant($"{index} of {data.Size}"));
        _quantities[^1].FillsGaps = true;

        int[] places = [.. Enumerable.Range(0, data.Size).Select(index => Math.Max(0, Array.BinarySearch(absent, index)))];
        Expr isKnown = gaps.Masked(Expr.One.Fill(data.Shape));
        return Expr.Where(isKnown, gaps.Filled(data), Expr.Node(new Gather(places), data.Shape, [unknown]));
    }
}
