using static Mcmc.Tests.GroupedNormal;

namespace Mcmc.Tests;

public class PredictionTests
{
    private const double Gap = double.NaN;

    private static readonly Dist Standard = Dist.Normal(0, 1);

    [Fact]
    public void Each_label_has_the_posterior_of_its_own_rows()
    {
        Assert.Equal(["mu", "a[<b>=1+1]", "a[east, low]", "a[north]", "mean[0]"], Fit.ColumnNames.Take(5));
        foreach (string site in Sites.Distinct())
        {
            (double mean, double variance) = Level(site, Present);
            AssertNormal(mean, variance, Fit.Column($"a[{site}]"), 3);
        }
    }

    [Fact]
    public void Warnings_name_the_label()
    {
        Trace<ModelPoint> stuck = GroupedNormal.Model.Sample(Kernel.Slice().Within(GroupedNormal.Model.Scalar("mu")), Options with { Chains = 1 });
        Assert.Contains(stuck.Summary().Warnings, warning => warning.Contains("a[north]", StringComparison.Ordinal));
    }

    [Fact]
    public void Rows_of_known_and_new_groups_are_predicted_alike_from_memory_and_from_files()
    {
        string[] sites = ["north", "a new one", "<b>=1+1", "a new one"];
        Model next = Of(sites, [Gap, Gap, Gap, Gap]);
        Draws forecast = next.Predict(Fit);
        foreach ((int row, string site) in sites.Index())
        {
            (double mean, double variance) = Level(site, Present);
            AssertNormal(mean, variance, forecast.Column($"mean[{row}]"), 8);
            AssertNormal(mean, variance + Noise, forecast.Column($"y[{row}]"), 8);
        }

        Assert.Equal(forecast.Column("mean[1]"), forecast.Column("mean[3]"));
        using var folder = new ScratchFolder();
        Draws fromFiles = next.Predict(StanCsv.Read(StanCsv.Write(Fit, folder["fit.csv"])));
        Assert.All(forecast.ColumnNames, name => Assert.Equal(forecast.Column(name), fromFiles.Column(name)));
    }

    [Fact]
    public void A_fit_predicts_its_own_gaps()
    {
        Draws replicated = GroupedNormal.Model.Predict(Fit);
        Assert.Equal(Enumerable.Range(0, 10).Select(row => $"y[{row}]"), replicated.ColumnNames);
        (double mean, double variance) = Level(Sites[4], Present);
        AssertNormal(mean, variance + Noise, replicated.Column("y[4]"), 1);
    }

    [Fact]
    public void Labels_pass_through_arithmetic_and_pick_by_name()
    {
        Groups all = Groups.Of(["a", "b", "c"]), some = Groups.Of(["c", "b", "c"]);
        Model model = Model.Define(m =>
        {
            Expr theta = m.Record("theta", 1 + 2 * m.Sample("z", Standard, all));
            m.Record("picked", theta[some]);
            m.Record("same", theta[all]);
            m.Record("slope", m.Sample("w", Standard, some, 2).Column(1), some);
            m.Record("counted", m.Sample("v", Standard, 2)[some][0]);
            Assert.Contains("'d'", Assert.Throws<ArgumentException>(() => theta[Groups.Of(["d"])]).Message);
            Assert.Throws<ArgumentException>("groups", () => ((Expr)new double[2])[all]);
        });
        ModelPoint point = model.DrawPrior(new Rng(1));
        Vec<double> theta = point.Vector("theta");
        Assert.Equal([theta[2], theta[1], theta[2]], point.Vector("picked").ToArray());
        Assert.Equal(
            "z[a] z[b] z[c] theta[a] theta[b] theta[c] picked[0] picked[1] picked[2] same[0] same[1] same[2] "
            + "w[b,0] w[b,1] w[c,0] w[c,1] slope[b] slope[c] v[b] v[c] counted",
            string.Join(' ', ((IHasColumns)point).ColumnNames));
    }

    [Fact]
    public void What_cannot_be_matched_is_refused()
    {
        static Draws Predict(Func<ModelBuilder, Expr> parameter, params string[] columns) =>
            Model.Define(m => m.Observe("y", Dist.Normal(Expr.Sum(parameter(m)), 1), 0)).Predict(GivenDraws.Normal(columns, 1, 5));
        Groups groups = Groups.Of(["p", "q"]);
        Assert.Contains("'a'", Assert.Throws<KeyNotFoundException>(() => Predict(m => m.Sample("a", Standard, groups), "b[p]", "a")).Message);
        Assert.Contains("label", Assert.Throws<ArgumentException>(() => Predict(m => m.Sample("a", Standard, groups), "a[0]", "a[1]")).Message);
        Assert.Contains("label", Assert.Throws<ArgumentException>(() => Predict(m => m.Sample("a", Standard, 1), "a[0]", "a[1]")).Message);
        Assert.Contains("alone", Assert.Throws<ArgumentException>(() => Predict(m => m.Sample("a", Standard.Ordered(), groups), "a[p]")).Message);
        Assert.Contains("improper", Assert.Throws<InvalidOperationException>(() => Predict(m => m.Sample("a", Dist.Flat(), groups), "a[p]")).Message);
        Assert.Contains("new groups", Assert.Throws<ArgumentException>(() => Of(["south"], [1]).Loo(Fit)).Message);
    }

    [Fact]
    public void A_function_of_the_parameters_is_added_after_the_fit()
    {
        Draws more = Fit.With("contrast", draw => draw["a[north]"] - draw.Vector("a")[1]);
        Chains.AssertMean(Level("north", Present).Mean - Level("east, low", Present).Mean, more.Column("contrast"));
        Assert.Equal(Fit.StatisticNames, more.StatisticNames);
        Assert.Equal(Fit.Summary()["mu"].Mean, more.Summary()["mu"].Mean);
        Assert.Throws<ArgumentException>("name", () => Fit.With("mu", _ => 0));
        Assert.Contains(Fit.With("root", draw => Math.Sqrt(draw["mu"])).Summary().Warnings, warning => warning.Contains("NaN", StringComparison.Ordinal));
    }
}
