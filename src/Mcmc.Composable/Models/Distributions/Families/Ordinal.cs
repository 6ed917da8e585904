using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>A grade from 0 to the number of cuts: how many of them lie below eta plus a standard logistic error.</summary>
    /// <param name="eta">The predictor: a number, or one for each element.</param>
    /// <param name="cuts">A vector in ascending order, as a prior with <see cref="Ordered"/> gives, or a matrix with such a row for each element.</param>
    public static Dist OrderedLogistic(Expr eta, Expr cuts) =>
        Ordinal.Of(nameof(OrderedLogistic), eta, cuts, Ordinal.LogisticMass, z => -Log1pExp(-z), rng => Math.Log(1 / rng.Uniform() - 1));

    /// <summary>A grade from 0 to the number of cuts: how many of them lie below eta plus a standard normal error.</summary>
    /// <inheritdoc cref="OrderedLogistic" path="/param"/>
    public static Dist OrderedProbit(Expr eta, Expr cuts) =>
        Ordinal.Of(nameof(OrderedProbit), eta, cuts, Ordinal.ProbitMass, NormalLogCdf, rng => rng.Normal());
}

/// <summary>Grades x at the parameters p of a family that has eta first, and then each cut on its own.</summary>
internal sealed class Ordinal(Expr x, Expr[] p)
{
    // Across less of a normal than this, the density in the middle is better than a difference of tails.
    private const double NarrowGrade = 1e-4;

    private readonly Expr _eta = LinearForm.Fuse(p[0]);
    private readonly Expr[] _cuts = p[1..];

    /// <summary>The error at which the grade begins.</summary>
    private Expr Lower => Where(HasLower, ToCutBelow, double.NegativeInfinity);

    private Expr Upper => Where(HasUpper, ToCutAbove, double.PositiveInfinity);

    private Expr HasLower => x > 0;

    private Expr HasUpper => x < _cuts.Length;

    private Expr ToCutBelow => OfGrade([Zero, .. _cuts]) - _eta;

    private Expr ToCutAbove => OfGrade([.. _cuts, Zero]) - _eta;

    /// <summary>Those of the grades between two cuts. They come from the cuts alone, as a large eta would round them.</summary>
    private Expr[] Widths => [.. _cuts.Zip(_cuts[1..], (below, above) => above - below)];

    public static Dist Of(string name, Expr eta, Expr cuts, Func<Ordinal, Expr> logMass, Func<Expr, Expr> logCdf, Func<Rng, double> drawError)
    {
        Expr[] each = Split(name, NotNull(cuts));
        DistParameter[] parameters = [DistParameter.Link(nameof(eta)), .. each.Select((_, k) => DistParameter.Real(Text.Invariant($"cuts[{k}]")))];
        return new DistFamily(name, parameters)
        {
            Support = _ => DistSupport.Integers(0, each.Length),
            LogDensity = (x, p) => new Ordinal(x, p).IfAscending(logMass),
            Draw = (p, rng) => CountBelow(drawError(rng), p[0], p[1..]),
            LogCdf = (x, p) => new Ordinal(x, p).IfAscending(grade => logCdf(grade.Upper)),
            LogTail = (x, p) => new Ordinal(x, p).IfAscending(grade => logCdf(-grade.Upper)),
        }.Of([eta, .. each]);
    }

    /// <summary>sigmoid(b) - sigmoid(a) = sigmoid(b) sigmoid(-a) (1 - exp(a - b)).</summary>
    public static Expr LogisticMass(Ordinal grade)
    {
        Expr ofWidth = grade.OfGrade([Zero, .. grade.Widths.Select(width => Logs.Complement(-width)), Zero]);

        // The missing cuts are left out afterwards, as an infinity would take its whole SIMD block off the fast path of exp.
        return ofWidth - Where(grade.HasLower, Log1pExp(grade.ToCutBelow), 0) - Where(grade.HasUpper, Log1pExp(-grade.ToCutAbove), 0);
    }

    /// <summary>The grade is mirrored into the lower half, where the normal's log CDF keeps its digits.</summary>
    public static Expr ProbitMass(Ordinal grade)
    {
        (Expr lower, Expr upper, Expr width) = (grade.Lower, grade.Upper, grade.OfGrade([One, .. grade.Widths, One]));
        Expr isMirrored = lower + upper > 0, near = Where(isMirrored, -lower, upper), far = Where(isMirrored, -upper, lower);
        Expr middle = near - 0.5 * width, logNear = NormalLogCdf(near);

        // The log CDF is steeper than -z, which bounds its drop where a huge eta has rounded the two ends together.
        Expr wide = logNear + Logs.Complement(Min(NormalLogCdf(far) - logNear, width * middle));
        Expr narrow = Log(width) - 0.5 * Square(middle) - Lanes.LogRootTwoPi;
        Expr hasTwoEnds = (far > double.NegativeInfinity) * (logNear > double.NegativeInfinity);
        return Where(hasTwoEnds, Where(width * (1 - middle) < NarrowGrade, narrow, wide), logNear);
    }

    private static Expr[] Split(string name, Expr cuts)
    {
        if (cuts.Size == 0)
        {
            throw new ArgumentException($"{name} needs at least one cut.", nameof(cuts));
        }

        int count = cuts.Rank == 2 ? cuts.Columns : cuts.Length;
        Expr[] each = [.. Enumerable.Range(0, count).Select(k => cuts.Rank == 2 ? cuts.Column(k) : cuts.Rank == 1 ? cuts[k] : cuts)];
        for (int k = 1; k < count && cuts.IsConstant; k++)
        {
            if ((each[k] < each[k - 1]).Values.Contains(1))
            {
                throw new ArgumentException(Text.Invariant($"cuts of {name} must be in ascending order, but cut {k} is below cut {k - 1}."), nameof(cuts));
            }
        }

        return each;
    }

    private static double CountBelow(double error, double eta, ReadOnlySpan<double> cuts)
    {
        int count = 0;
        foreach (double cut in cuts)
        {
            count += cut - eta < error ? 1 : 0;
        }

        return count;
    }

    private Expr IfAscending(Func<Ordinal, Expr> formula) =>
        formula(this) + Where(Widths.Aggregate(Zero, (count, width) => count + (width < 0)), double.NegativeInfinity, 0);

    /// <summary>Each element's own among the values of all grades.</summary>
    private Expr OfGrade(Expr[] values)
    {
        if (!Array.TrueForAll(values, value => value.IsScalar))
        {
            return values.Index().Aggregate(Zero, (chosen, value) => Where(Equal(x, value.Index), value.Item, chosen));
        }

        Expr index = Where((x > 0) * (x < values.Length), Floor(x), 0);
        return Concat(values)[x.Rank == 2 ? index.View(0, Shape.Vector(x.Size)) : index].View(0, x.Shape);
    }
}
