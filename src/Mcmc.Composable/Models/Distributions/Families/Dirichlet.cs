namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The Dirichlet of a vector that sums to 1, or of each row of a matrix.</summary>
    public static Dist Dirichlet(Expr concentrations) => new DirichletDist(concentrations);
}

internal sealed class DirichletDist(Expr concentrations) : Dist("Dirichlet", [new("concentrations", Domain.Positive)], [concentrations])
{
    internal override int EventRank => 1;

    internal override Support Support => Simplex.Instance;

    internal override Expr Density(Expr x)
    {
        Expr a = Arguments[0], total = SumOfEachRow(a);
        Expr plain = SumOfEachRow(Logs.OfPower(a - 1, Expr.Log(x))) + (Expr.LogGamma(total) - SumOfEachRow(Expr.LogGamma(a)));

        // Independent gammas of that total rate, given their sum, have no terms that cancel.
        Expr byGammas = SumOfEachRow(Gamma(a, AsColumn(total)).Density(x)) - Gamma(total, total).Density(1);
        return Expr.Where(total > SaddlePoint.PlainLimit, byGammas, plain);
    }

    internal override Expr Draw(Shape shape) => Support.Interior(Expr.Exp(DrawLogs(shape)));

    /// <summary>Each break of the stick is a beta, between its concentration and the sum of those after it.</summary>
    internal override Expr DrawCoordinates(Shape shape)
    {
        Expr Row(Expr a) => RandomDraw.Of(Shape.Vector(a.Length - 1), (p, rng) => rng.BetaLogit(p[0], p[1]), a[..^1], Simplex.Remainders(a))
            + Simplex.Centres(a.Length - 1);
        Expr all = Arguments[0].Fill(shape);
        return shape.Rank == 1 ? Row(all) : Simplex.EachRow(all, Row);
    }

    /// <summary>The logs of a draw, which hold however small its shares are.</summary>
    public Expr DrawLogs(Shape shape)
    {
        Expr logs = RandomDraw.Of(shape, (a, rng) => Math.Max(rng.LogOfGamma(a[0]), double.MinValue), Arguments[0]);
        return logs - (shape.Rank == 1 ? Expr.LogSumExp(logs) : AsColumn(LogSumExpOfEachRow(logs)));
    }

    internal override void Check(Shape shape)
    {
        if ((Shape.Rank == 2 ? Shape.Columns : Shape.Rows) < 2)
        {
            throw new ArgumentException($"Dirichlet needs two or more concentrations, but is given {Shape}.");
        }

        base.Check(shape);
    }
}
