using Mcmc.Tests.Primitives;
using static Mcmc.Expr;

namespace Mcmc.Tests;

/// <summary>The normals by a factor and by a precision, and LKJ on the factor, against the forms by the whole matrix.</summary>
public class FactorFormTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void The_three_forms_of_a_normal_have_one_density(int rows) => OperationTests.ForEach([1, 3, 7, 60], (n, rng) =>
    {
        Expr y = Mat.Init(rows, n, (_, _) => rng.Normal());
        y = rows == 1 ? y[0] : y;
        Expr Covariance(Expr x) => MaternCovariance(Vec.Init(n, i => i / 3.0), x[0], x[1], 1.5) + x[2] * Mat.Identity(n);
        Expr Inverse(Expr x) => SolveLower(Expr.Cholesky(Covariance(x)), Mat.Identity(n)) is var half ? Dot(Transpose(half), half) : x;
        double[] Plain(double[] x) => Dist.MultivariateNormal(x[3], Covariance(x)).LogDensity(y).Values.ToArray();
        OperationTests.Check(4, x => Dist.MultivariateNormal(x[3], Covariance(x)).LogDensity(y), Plain, rng);
        OperationTests.Check(4, x => Dist.MultivariateNormalCholesky(x[3], Expr.Cholesky(Covariance(x))).LogDensity(y), Plain, rng);
        OperationTests.Check(4, x => Dist.MultivariateNormalPrecision(x[3], Inverse(x)).LogDensity(y), Plain, rng);
    });

    [Fact]
    public void Their_draws_have_the_covariance()
    {
        Model model = Model.Define(m =>
        {
            m.Sample("a", Dist.MultivariateNormalCholesky(1, new double[,] { { 1, 0 }, { 2, 1 } }));
            m.Sample("b", Dist.MultivariateNormalPrecision(1, new double[,] { { 5, -2 }, { -2, 1 } }));
        });
        var rng = new Rng(1);
        ModelPoint[] points = [.. Enumerable.Range(0, 5000).Select(_ => model.DrawPrior(rng))];
        foreach (string name in new[] { "a", "b" })
        {
            foreach ((int i, int j, double expected) in new[] { (0, 0, 1.0), (0, 1, 2), (1, 1, 5) })
            {
                MonteCarlo.AssertMean(expected, points.Select(point => (point.Vector(name)[i] - 1) * (point.Vector(name)[j] - 1)), name, 6);
            }
        }
    }

    [Fact]
    public void Lkj_on_the_factor_is_Lkj_on_the_matrix()
    {
        Model ofFactor = Model.Define(m => m.Sample("x", Dist.LkjCholesky(4, m.Sample("eta", Dist.Gamma(6, 3)))));
        Model ofMatrix = Model.Define(m => m.Sample("x", Dist.Lkj(4, m.Sample("eta", Dist.Gamma(6, 3)))));
        (ModelPoint factor, ModelPoint matrix) = (ofFactor.DrawPrior(new Rng(1)), ofMatrix.DrawPrior(new Rng(1)));
        Slopes.AssertNear(matrix.Matrix("x").Span.ToArray(), Products.OfRows(factor.Matrix("x")));

        Vec<double> u = ofMatrix.Block().Get(matrix);
        Slopes.AssertNear(u, ofFactor.Block().Get(factor), 1e-9);
        double InCoordinates(Model model, ModelPoint point) => Blocks.Conditional(model, model.Block(), point).LogDensity(u);
        Slopes.AssertNear(InCoordinates(ofMatrix, matrix), InCoordinates(ofFactor, factor));
        Blocks.AssertGradient(ofFactor, ofFactor.Block(), factor, new Rng(2));

        // The Jacobian, by differentiating the map from the six free elements of the factor to those of the matrix.
        var toMatrix = ExprFunction.Of(6, free =>
        {
            Expr below = Covariances.BelowDiagonal(free, 4), lower = below + Diagonal(Sqrt(1 - RowSums(Square(below))));
            return Covariances.BelowDiagonal(Dot(lower, Transpose(lower)));
        });
        Slopes.AssertNear(ofMatrix.LogPrior(matrix) + toMatrix.LogJacobian(Covariances.BelowDiagonal(factor.Matrix("x")).Values), ofFactor.LogPrior(factor));
    }

    [Fact]
    public void Matrices_of_the_wrong_kind_are_refused_by_name()
    {
        double[,] indefinite = { { 1, 2 }, { 2, 1 } };
        Blocks.Refused(m => m.Sample("x", Dist.MultivariateNormalPrecision(0, indefinite)), "'x'", "precision", "positive definite");
        Blocks.Refused(m => m.Sample("x", Dist.MultivariateNormalCholesky(0, indefinite)), "'x'", "lower triangular");
        Blocks.Refused(m => m.Sample("x", Dist.MultivariateNormalCholesky(0, new double[,] { { 1, 0 }, { 2, 0 } })), "'x'", "factor[1,1]");
        Blocks.Refused(m => m.Sample("x", Dist.MultivariateNormalCholesky(0, new double[2, 3])), "'x'", "square");
        Blocks.Refused(m => m.Sample("x", Dist.MultivariateNormalPrecision(0, m.Sample("q", Dist.Gamma(2, 1), 2, 2))), "'x'", "symmetric");
        foreach (Func<Expr, Expr, Dist> form in new[] { Dist.MultivariateNormal, Dist.MultivariateNormalCholesky, Dist.MultivariateNormalPrecision })
        {
            Model model = Model.Define(m => m.Observe("y", form(0, m.Sample("s", Dist.Gamma(2, 1)) * indefinite), new double[2]));
            Blocks.Refused<InvalidOperationException>(() => model.FindStart(new Rng(1)), "likelihood of y", "NaN");
        }
    }
}
