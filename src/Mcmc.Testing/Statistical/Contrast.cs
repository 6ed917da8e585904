namespace Mcmc.Testing;

/// <summary>A smooth function of a pair of states that a right kernel gives mean 0.</summary>
/// <param name="Compute">Its tally over a batch.</param>
/// <param name="Guarantee">What a right kernel guarantees.</param>
/// <param name="Unit">The factor that turns its mean into the size of a fault, in the units that the words name.</param>
/// <param name="Words">Describes a fault of that size.</param>
internal sealed record Contrast(Func<Pairs, Tally> Compute, Guarantee Guarantee, double Unit, Func<Contrast.Fault, FormattableString> Words)
{
    // Differences are halved to lie between -1 and 1. Likewise, a kernel and its reversal each make half of the draws.
    private const double Unhalved = 2, Percent = 100;

    public static Contrast Location(Feature x, Guarantee guarantee) => new(
        pairs => Pairs.HalfDifference(x.Of(pairs.After), pairs.Ones, x.Of(pairs.Before), pairs.Ones),
        guarantee,
        Unhalved * x.Unit,
        fault => $"{x} is {fault.Higher} than at the start, by {fault.Size:G2} standard deviations on average");

    public static Contrast Spread(Feature x, Guarantee guarantee) => Location(x.Spread, guarantee) with
    {
        Unit = Percent * Unhalved * x.Spread.Unit,
        Words = fault => $"{x} is {fault.More} spread out than at the start, by {fault.Size:G3}% of its variance",
    };

    public static Contrast Association(Feature a, Feature b, Guarantee guarantee) => new(
        pairs => Pairs.HalfDifference(a.Of(pairs.After), b.Of(pairs.After), a.Of(pairs.Before), b.Of(pairs.Before)),
        guarantee,
        Unhalved * a.Unit * b.Unit,
        fault => $"the association of {a} with {b} is {fault.Higher} than at the start, by {fault.Size:G2} in normal scores");

    /// <summary>Under detailed balance, a before goes with b after just as b before goes with a after.</summary>
    public static Contrast Circulation(Feature a, Feature b) => new(
        pairs => Pairs.HalfDifference(a.Of(pairs.Before), b.Of(pairs.After), b.Of(pairs.Before), a.Of(pairs.After)),
        Guarantee.Symmetric,
        Unhalved * a.Unit * b.Unit,
        fault => $"time has a direction: {a} before goes with {b} after {fault.More} than the other way round, by {fault.Size:G2} in normal scores");

    public static Contrast SignOfChange(Feature x) => new(
        pairs => pairs.Signs(x.Index, ofDirection: false),
        Guarantee.Symmetric,
        Percent,
        fault => $"{x} has {fault.Either("risen more often than fallen", "fallen more often than risen")}, by {fault.Size:G3}% of draws");

    public static Contrast SkewOfChange(Feature x) => new(
        pairs => Pairs.Product(pairs.Change(x.Index), pairs.Change(x.Index), pairs.Change(x.Index)),
        Guarantee.Symmetric,
        x.Unit * x.Unit * x.Unit,
        fault => $"the long moves of {x} go {fault.Either("up", "down")} too often: the mean cubed change is {fault.Value:G2} in normal scores, not 0");

    public static Contrast MovesAgainstReversal(Feature x) => new(
        pairs => pairs.Signs(x.Index, ofDirection: true),
        Guarantee.Symmetric,
        Percent * Unhalved,
        fault => $"the kernel changes {x} {fault.More} often than its reversal does, by {fault.Size:G3}% of draws");

    public static Contrast LocationAgainstReversal(Feature x) => new(
        pairs => Pairs.HalfDifference(x.Of(pairs.After), pairs.Directions, x.Of(pairs.Before), pairs.Directions),
        Guarantee.MeanZero,
        Unhalved * Unhalved * x.Unit,
        fault => $"the kernel leaves {x} {fault.Higher} than its reversal does, by {fault.Size:G2} standard deviations");

    public static Contrast ChangesAgainstReversal(Feature a, Feature b)
    {
        string product = a == b ? $"the squared change in {b}" : $"the change in {a} times that in {b}";
        return new(
            pairs => Pairs.Product(pairs.DirectedChange(a.Index), pairs.Change(b.Index), pairs.Ones),
            Guarantee.Symmetric,
            Unhalved * a.Unit * b.Unit,
            fault => $"{product} is {fault.Higher} under the kernel than under its reversal, by {fault.Size:G2} in normal scores");
    }

    public string Describe(double mean) => Text.Invariant(Words(new Fault(Unit * mean)));

    /// <summary>How far a contrast is from 0, with the words for its direction.</summary>
    internal readonly record struct Fault(double Value)
    {
        public double Size => Math.Abs(Value);

        public string Higher => Either("higher", "lower");

        public string More => Either("more", "less");

        public string Either(string ifPositive, string ifNegative) => Value > 0 ? ifPositive : ifNegative;
    }
}
