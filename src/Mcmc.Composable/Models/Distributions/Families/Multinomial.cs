namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>How many of the trials fall into each category: a vector of counts, or each row of a matrix. It is for data.</summary>
    /// <param name="trials">A number, or one for each row.</param>
    /// <param name="weights">A vector in proportion to the categories' probabilities, or a matrix with such a row for each row.</param>
    public static Dist Multinomial(Expr trials, Expr weights) => new MultinomialDist(trials, weights);

    /// <summary>A multinomial whose probabilities are drawn from a Dirichlet, anew for each row. It is for data.</summary>
    /// <param name="trials">A number, or one for each row.</param>
    /// <param name="concentrations">A vector, or a matrix with a row for each row.</param>
    public static Dist DirichletMultinomial(Expr trials, Expr concentrations) => new DirichletMultinomialDist(trials, concentrations);
}

/// <summary>Independent counts, given their sum. Written so, the density has no terms that cancel, however many the trials.</summary>
internal abstract class TalliesDist(string name, Expr trials, Parameter ofCategories, Expr categories)
    : Dist(name, [new("trials", Domain.Count), ofCategories], [trials, categories])
{
    internal override Shape Shape => Categories.Rank == 1 && Trials.Rank == 1 ? Shape.Matrix(Trials.Length, Categories.Length) : Categories.Shape;

    internal override int EventRank => 1;

    internal override Support Support => new Tallies(Trials);

    internal override string WhyNoPrior => $"{Name} is for data, as no kernel keeps the sum of its counts. For a parameter, use a Binomial for each category.";

    protected Expr Trials => Arguments[0];

    protected Expr Categories => Arguments[1];

    internal override void Check(Shape shape)
    {
        if (Categories.IsScalar || Categories.Size == 0 || Trials.Rank == 2 || (Trials.Rank == 1 && (shape.Rank != 2 || Trials.Length != shape.Rows)))
        {
            string given = $"its trials are {Trials.Shape} and its {Parameters[1].Name} {Categories.Shape}";
            throw new ArgumentException($"{Name} needs trials for each row and a value for each category, but for {shape} {given}.");
        }

        base.Check(shape);
        if (Categories.IsConstant && SumOfEachRow(Categories) is var totals && totals.Values.IndexOf(0) is var row and >= 0)
        {
            throw new ArgumentException($"{Parameters[1].Name}{totals.Shape.Subscript(row)} of {Name} gives no category any weight.");
        }
    }

    /// <summary>Each category takes a binomial share of what those before it have left.</summary>
    protected Expr Distribute(Expr logWeights, Shape shape)
    {
        int count = shape.Rank == 2 ? shape.Columns : shape.Rows;
        Expr all = logWeights.Fill(shape), logRest = double.NegativeInfinity;
        Expr[] counts = new Expr[count], logits = new Expr[count];
        for (int k = count - 1; k >= 0; k--)
        {
            Expr logWeight = shape.Rank == 2 ? all.Column(k) : all[k];
            (logits[k], logRest) = (logWeight - logRest, Expr.LogAddExp(logRest, logWeight));
        }

        Expr left = Trials;
        for (int k = 0; k < count; k++)
        {
            counts[k] = BinomialLogit(left, logits[k]).Draw(logRest.Shape);
            left -= counts[k];
        }

        return shape.Rank == 2 ? Expr.Transpose(Expr.Concat(counts).Reshape(count, shape.Rows)) : Expr.Concat(counts);
    }
}

internal sealed class MultinomialDist(Expr trials, Expr weights) : TalliesDist("Multinomial", trials, new("weights", Domain.NonNegative), weights)
{
    internal override Expr Density(Expr x)
    {
        Expr total = AsColumn(SumOfEachRow(Categories)), logShares = Expr.Log(Categories) - Expr.Log(total);
        Expr density = Logs.IsModest(Trials)
            ? SumOfEachRow(Logs.OfPower(x, logShares)) + (Expr.LogGamma(Trials + 1) - SumOfEachRow(Expr.LogGamma(x + 1)))
            : SumOfEachRow(Poisson(AsColumn(Trials) * (Categories / total).Fill(Categories.Shape)).Density(x)) - Poisson(Trials).Density(Trials);
        return Expr.Where(SumOfEachRow(Categories < 0), double.NegativeInfinity, density);
    }

    internal override Expr Draw(Shape shape) => Distribute(Expr.Log(Categories), shape);
}

internal sealed class DirichletMultinomialDist(Expr trials, Expr concentrations)
    : TalliesDist("DirichletMultinomial", trials, new("concentrations", Domain.Positive), concentrations)
{
    internal override Expr Density(Expr x)
    {
        Expr total = SumOfEachRow(Categories);
        if (Logs.IsModest(Trials))
        {
            return SumOfEachRow(DensityTerm.LogDensity<Multichoose>(x, [Categories])) - DensityTerm.LogDensity<Multichoose>(Trials, [Expr.Abs(total)]);
        }

        // Any probability gives the same result. This one makes the trials the mean of the sum.
        Expr probability = Expr.Min(Expr.Max(total / (total + Trials), 1e-300), Math.BitDecrement(1));
        return SumOfEachRow(NegativeBinomial(Categories, AsColumn(probability)).Density(x)) - NegativeBinomial(total, probability).Density(Trials);
    }

    internal override Expr Draw(Shape shape) => Distribute(new DirichletDist(Categories).DrawLogs(shape), shape);
}
