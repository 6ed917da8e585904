using Mcmc.Tests.Primitives;

namespace Mcmc.Tests;

public class SufficientStatisticsTests
{
    private const int Rows = 1500;
    private static readonly double[] X = [.. Vec.Init(Rows, i => Math.Sin(i))], Y = [.. Vec.Init(Rows, i => Math.Cos(i * i) + 2)];
    private static readonly int[] Group = [.. Vec.Init(Rows, i => i * i % 11)], Crossed = [.. Vec.Init(Rows, i => i % 3)];

    // Means in terms of three coefficients and eleven effects, some of which no row has.
    private static readonly Dictionary<string, (bool Reduces, Func<Expr, Expr, Expr> Mean)> Means = new()
    {
        ["a number"] = (true, (b, _) => b[0]),
        ["columns and an offset"] = (true, (b, _) => X - (b[0] + Expr.Exp(b[1]) * X) / 3 - b[2] * X * Y),
        ["collinear columns"] = (true, (b, _) => b[0] + Expr.Dot(Mat.Init(Rows, 3, (i, j) => j == 0 ? 1 : j * X[i]), b) * b[1]),
        ["group effects"] = (true, (b, u) => b[0] + b[1] * u[Group] + b[2] * X),
        ["varying slopes"] = (true, (b, u) => u[Group] + Expr.Exp(u)[Group] * X),
        ["crossed effects"] = (true, (b, u) => u[Group] - b[Crossed] + b[0] * X),
        ["not linear"] = (false, (b, u) => b[0] + b[1] * X + b[2] * Y + u[Group] + Expr.Exp(b[1] * X)),
    };

    public static TheoryData<string> Names => [.. Means.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_reduction_keeps_the_density_and_leaves_no_pass_over_the_rows(string name)
    {
        var rng = new Rng(1);
        foreach (bool reduce in new[] { true, false })
        {
            Model model = Model.Define(
                m => m.Observe(Dist.Normal(m.Record("mean", Means[name].Mean(m.Sample("b", Dist.Flat(), 3), m.Sample("u", Dist.Flat(), 11)) + new double[Rows]), m.Sample("sd", Dist.HalfFlat())), Y),
                new ModelOptions { SufficientStatistics = reduce });
            Vec<double> Random(int length) => Vec.Init(length, _ => rng.Uniform(-2, 2));
            ModelPoint point = model.WithStart("b", Random(3)).WithStart("u", Random(11)).WithStart("sd", rng.Uniform(0.2, 5)).FindStart(rng);
            Slopes.AssertNear(LogDensities.Normal(Y, point.Vector("mean"), point.Scalar("sd")), model.LogDensity(point));
            Blocks.AssertGradient(model, model.Block(), point, rng);
            Assert.Equal(reduce && Means[name].Reduces, ((IModelTarget)model).Density.Whole.RoutineFor(TermSet.Posterior, withGradient: false).Loops.Count == 0);
        }
    }

    [Fact]
    public void The_reduction_is_stable_where_the_normal_equations_are_not()
    {
        // y'y is 1e21 and the residuals' sum of squares 1e3, so a difference of such sums would have no right digit.
        double[] x = [.. X.Select(value => 1e6 + value)], y = [.. x.Select((value, i) => 1000 * value + Y[i] - 2)];
        Model model = Model.Define(m => m.Observe(Dist.Normal(m.Sample("a", Dist.Flat()) + m.Sample("b", Dist.Flat()) * x, 1), y));
        Slopes.AssertNear(LogDensities.Normal(y, x.Select(value => 1000 * value).ToArray(), 1), model.LogDensity(model.Layout.PointAt([0, 1000])), 1e-7);
    }
}
