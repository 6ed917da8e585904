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
        Expr a = Arguments[0];
        return SumOfEachRow(Algebra.Apply(Code.Times, a - 1, Expr.Log(x))) + (Expr.LogGamma(SumOfEachRow(a)) - SumOfEachRow(Expr.LogGamma(a)));
    }

    internal override Expr Draw(Shape shape)
    {
        // Gamma(a) is Gamma(a + 1) U^(1 / a), which can be drawn in logs however small a is.
        Expr logs = RandomDraw.Of(shape, (a, rng) => Math.Log(rng.Gamma(a[0] + 1, 1)) - rng.Exponential() / a[0], Arguments[0]);
        Expr total = shape.Rank == 1 ? Expr.LogSumExp(logs) : LogSumExpOfEachRow(logs).Reshape(shape.Rows, 1);
        return Expr.Max(Expr.Exp(logs - total), double.Epsilon);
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
