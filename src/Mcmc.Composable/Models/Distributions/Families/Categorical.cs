namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>An index from 0, in proportion to a vector of weights. A matrix has a row of weights for each element.</summary>
    public static Dist Categorical(Expr weights) => new CategoricalDist(nameof(Categorical), weights, inLogs: false);

    /// <summary>An index from 0, in proportion to the exp of a vector of log weights. A matrix has a row for each element.</summary>
    public static Dist CategoricalLog(Expr logWeights) => new CategoricalDist(nameof(CategoricalLog), logWeights, inLogs: true);
}

internal sealed class CategoricalDist(string name, Expr weights, bool inLogs) : Dist(name, [new(inLogs ? "logWeights" : "weights", Domain.Any)], [weights])
{
    public int Count => Weights.Rank == 2 ? Weights.Columns : Weights.Length;

    internal override Shape Shape => Weights.Rank == 2 ? Shape.Vector(Weights.Length) : Shape.Scalar;

    internal override Support Support => DistSupport.Integers(0, Count - 1).Range;

    private Expr Weights => Arguments[0];

    private Expr LogWeights => LogOf(Weights);

    private Expr LogTotal => !inLogs ? Expr.Log(SumOfEachRow(Weights)) + Expr.Where(SumOfEachRow(Weights < 0), double.NaN, 0)
        : Weights.Rank == 1 ? Expr.LogSumExp(Weights)
        : Expr.LogAddExp(Columns(Weights));

    /// <summary>The log probability of each category: a number, or a vector with an element for each row of weights.</summary>
    public Expr[] LogProbabilities()
    {
        Expr total = LogTotal;
        return Array.ConvertAll(Columns(LogWeights), log => log - total);
    }

    internal override Expr Density(Expr x)
    {
        // Data that name no category must not serve as indices. The check of the support gives them their density.
        x = x.IsConstant ? Expr.Where(Support.Outside(x), 0, x) : x;
        if (Weights.Rank == 1)
        {
            Expr indices = x.Rank == 2 ? x.View(0, Shape.Vector(x.Size)) : x;
            return (LogWeights - LogTotal)[indices].View(0, x.Shape);
        }

        if (x.IsConstant && x.Rank < 2)
        {
            Expr rowStarts = Vec.Init(Weights.Length, row => (double)row * Count);
            return LogOf(Weights.View(0, Shape.Vector(Weights.Size))[x + rowStarts]) - LogTotal;
        }

        // Latent labels choose among the columns element by element, which shows that each reads only its own row of weights.
        Expr chosen = double.NegativeInfinity;
        foreach ((int category, Expr logWeight) in Columns(LogWeights).Index())
        {
            chosen = Expr.Where(Expr.Equal(x, category), logWeight, chosen);
        }

        return chosen - LogTotal;
    }

    internal override Expr Draw(Shape shape) => RandomDraw.Of(shape, (logs, rng) => rng.CategoricalLog(logs), Columns(LogWeights));

    internal override void Check(Shape shape)
    {
        if (Weights.IsScalar || Count == 0)
        {
            throw new ArgumentException($"{Parameters[0].Name} of {Name} must be a vector or a matrix, with at least one category, but is {Weights.Shape}.");
        }

        base.Check(shape);
        if (Weights.IsConstant && (LogWeights < double.PositiveInfinity).Values.IndexOf(0) is var index and >= 0)
        {
            throw new ArgumentException(Text.Invariant($"{Parameters[0].Name}{Weights.Shape.Subscript(index)} of {Name} cannot be {Weights.Values[index]}."));
        }

        if (Weights.IsConstant && LogTotal is var total && total.Values.IndexOf(double.NegativeInfinity) is var row and >= 0)
        {
            throw new ArgumentException($"{Parameters[0].Name}{total.Shape.Subscript(row)} of {Name} gives no category any weight.");
        }
    }

    private Expr LogOf(Expr weight) => inLogs ? weight : Expr.Log(weight);

    private Expr[] Columns(Expr array) => [.. Enumerable.Range(0, Count).Select(k => array.Rank == 2 ? array.Column(k) : array[k])];
}
