using Mcmc.Tests.Primitives;

namespace Mcmc.Tests;

public class GapTests
{
    private const double Gap = double.NaN;

    // The data come from a mean and a number of trials for each row.
    private static readonly Dictionary<string, Func<Expr, Expr, Dist>> Likelihoods = new()
    {
        ["normal"] = (mean, _) => Dist.Normal(mean, 2),
        ["binomial"] = (mean, trials) => Dist.BinomialLogit(trials, mean),
        ["gamma"] = (mean, _) => Dist.Gamma(2, Expr.Exp(mean)),
        ["censored"] = (mean, trials) => Dist.Normal(mean, 1).Censored(upper: trials),
        ["truncated"] = (mean, trials) => Dist.Normal(mean, 1).Truncated(upper: trials + Expr.Exp(mean)),
        ["mixture"] = (mean, _) => Dist.Mixture(0.3, Dist.Poisson(Expr.Exp(mean)), Dist.Poisson(2)),
        ["categorical"] = (mean, _) => Dist.CategoricalLog(mean.Reshape(mean.Length, 1) * ((Expr)new double[] { 0, 1, 2, 3 }).Reshape(1, 4)),
    };

    public static TheoryData<string> Names => [.. Likelihoods.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_gap_is_as_a_dropped_row(string likelihood)
    {
        // The first value would be impossible in the row of a gap.
        double[] y = [.. Enumerable.Range(0, 200).Select(i => i % 5 == 1 ? Gap : 3 - i % 3)];
        Model Of(int[] rows) => Model.Define(m =>
        {
            Expr b = m.Sample("b", Dist.Normal(0, 0.5), 5);
            Expr mean = b[Array.ConvertAll(rows, i => i % 3)] + Expr.Dot(Mat.Init(rows.Length, 2, (i, j) => Math.Sin(rows[i] + j)), b[3..]);
            m.ObserveWithGaps("y", Likelihoods[likelihood](mean, Array.ConvertAll(rows, i => i % 5 == 1 ? 1 : 3)), Array.ConvertAll(rows, i => y[i]));
        });
        Model gappy = Of([.. Enumerable.Range(0, 200)]), dropped = Of([.. Enumerable.Range(0, 200).Where(i => i % 5 != 1)]);
        Assert.Equal(Figures(dropped), Figures(gappy), (a, b) => Math.Abs(a - b) < 1e-9);

        static double[] Figures(Model model)
        {
            ModelPoint point = model.DrawPrior(new Rng(1));
            Conditional<ModelPoint, Vec<double>> target = model.ConditionalOf(model.Block());
            target.Given(point);
            double[] gradient = new double[5];
            return [target.LogDensity(point.Vector("b").Span, gradient), .. gradient, .. model.PointwiseLogLikelihood(point)];
        }
    }

    [Fact]
    public void A_multivariate_point_is_left_out_whole_and_simulated_data_keep_their_gaps()
    {
        static Model Of(double[,] y) => Model.Define(m =>
            m.ObserveWithGaps("y", Dist.MultivariateNormal(m.Sample("mu", Dist.Normal(0, 1), 2), new double[,] { { 1, 0.5 }, { 0.5, 1 } }), y));
        Model gappy = Of(new double[,] { { Gap, Gap }, { 1, 2 }, { 0, 1 } }), dropped = Of(new double[,] { { 1, 2 }, { 0, 1 } });
        ModelPoint point = gappy.DrawPrior(new Rng(1));
        Slopes.AssertNear(dropped.LogDensity(dropped.DrawPrior(new Rng(1))), gappy.LogDensity(point));
        Assert.Equal(2, gappy.WithData(gappy.Simulate(point, new Rng(2))).PointwiseLogLikelihood(point).Length);
        Assert.Equal(["y[1]", "y[2]"], gappy.Loo(gappy.Laplace(100)).Points);
        Assert.Contains("point[0] is partly", Assert.Throws<ArgumentException>(() => Of(new double[,] { { Gap, 1 } })).Message);
    }

    [Fact]
    public void Errors_name_the_way_out_and_the_row()
    {
        static string Error(Action<ModelBuilder, Expr> define) =>
            Assert.Throws<ArgumentException>(() => Model.Define(m => define(m, m.Sample("b", Dist.Exponential(1))))).Message;
        double[] gappy = [Gap, 1, -1];
        Assert.Contains("ObserveWithGaps", Error((m, b) => m.Observe("y", Dist.Normal(b, 1), gappy)));
        Assert.Contains("Impute", Error((m, b) => m.Observe("y", Dist.Normal(b * gappy, 1), new double[3])));
        Assert.Contains("y[2] must", Error((m, b) => m.ObserveWithGaps("y", Dist.Poisson(b), gappy)));
        Assert.Contains("y[1] must", Error((m, b) => m.ObserveWithGaps("y", Dist.Normal(b, 1), new[] { Gap, double.PositiveInfinity })));
    }

    [Fact]
    public void A_missing_predictor_learns_from_its_outcome_and_says_nothing_of_other_rows()
    {
        static Model Of(double[] x, double[] y) => Model.Define(m =>
        {
            Expr filled = m.Impute("x", Dist.Normal(m.Sample("centre", Dist.Normal(0, 1)), 1), x);
            m.ObserveWithGaps("y", Dist.Normal(2 * filled, 1), y);
        });

        // Given the known x, the missing one is N(1, 4/3). Its y adds a precision of 4 about 3.
        Model model = Of([1, Gap, 2], [2, 6, 4]);
        Trace<ModelPoint> fit = model.Sample(GroupedNormal.Options);
        GroupedNormal.AssertNormal(12.75 / 4.75, 1 / 4.75, fit.Column("x[1 of 3]"), 2);
        Assert.Equal(["y[0]", "y[1]", "y[2]"], model.Loo(fit).Points);
        Chains.AssertMean(2 * (3 + 12.75 / 4.75) / 4, Of([5, Gap], [Gap, Gap]).Predict(fit).Column("y[1]"));
    }
}
