using System.Globalization;
using static Mcmc.Tests.GroupedNormal;

namespace Mcmc.Tests;

public class CrossValidationTests
{
    [Fact]
    public void Loo_and_its_ranks_match_the_closed_form()
    {
        // Each seed is an independent estimate from exact draws, as the posterior is normal.
        Model model = GroupedNormal.Model;
        Draws[] fits = [.. Enumerable.Range(0, 30).Select(seed => model.Laplace(4000, seed))];
        CrossValidation[] loos = Array.ConvertAll(fits, model.Loo);
        Vec<double>[] ranks = [.. fits.Select((fit, seed) => model.LooPit(fit, seed: 100 + seed))];
        Assert.Equal(Present.Select(row => $"y[{row}]"), loos[0].Points);
        foreach ((int point, int row) in Present.Index())
        {
            (double mean, double variance) = Level(Sites[row], Present.Except([row]));
            double rank = MathNet.Numerics.Distributions.Normal.CDF(mean, Math.Sqrt(variance + Noise), Y[row]);
            MonteCarlo.AssertMean(LogPredictive(row, Present.Except([row])), loos.Select(loo => loo.Pointwise[point]), "elpd", 18);
            MonteCarlo.AssertMean(rank, ranks.Select(each => each[point]), "rank", 18);
        }
    }

    [Fact]
    public void Refits_match_the_closed_form_for_single_points_and_for_whole_groups()
    {
        CrossValidation singly = GroupedNormal.Model.KFold(9, Options), bySite = GroupedNormal.Model.LeaveGroupsOut(Groups.Of(Sites), Options);
        foreach ((int point, int row) in Present.Index())
        {
            AssertElpd(row, [.. Present.Except([row])], singly.Pointwise[point]);
            AssertElpd(row, [.. Present.Where(other => Sites[other] != Sites[row])], bySite.Pointwise[point]);
        }

        Assert.Equal(singly.Pointwise.Sum(), singly.Elpd.Value, 1e-12);
        Assert.Throws<ArgumentOutOfRangeException>("folds", () => GroupedNormal.Model.KFold(10));
        Assert.Throws<OperationCanceledException>(() => GroupedNormal.Model.KFold(2, Options with { Cancellation = new(canceled: true) }));

        // The mean square of the likelihood is that of a normal with half the noise. A quarter of the 4,000 draws are taken to count.
        static void AssertElpd(int row, int[] given, double actual)
        {
            (double mean, double variance) = Level(Sites[row], given);
            double exact = LogPredictive(row, given);
            double meanSquare = Math.Exp(LogDensities.Normal(Y[row], mean, Math.Sqrt(variance + Noise / 2))) / (2 * Math.Sqrt(Math.PI * Noise));
            MonteCarlo.AssertClose(exact, actual, Math.Sqrt((meanSquare / Math.Exp(2 * exact) - 1) / 1000), "elpd", 18);
        }
    }

    [Fact]
    public void An_influential_point_and_the_fit_of_another_model_are_warned_of()
    {
        Model lonely = Model.Define(m => m.Observe("y", Dist.Normal(m.Sample("a", Dist.Normal(0, 30), 20), 1), new double[20]));
        CrossValidation loo = lonely.Loo(lonely.Laplace());
        Assert.Contains($"for {loo.Points[loo.ParetoK.Index().MaxBy(k => k.Item).Index]} (", loo.Elpd.Warning);
        Assert.Contains("another likelihood", Of(Sites, [.. Y.Select(y => y + 1)]).Loo(Fit).Elpd.Warning);
        Assert.Equal(GroupedNormal.Model.Loo(Fit).Elpd, Of(Sites, Y).Loo(Fit).Elpd);
        Assert.Contains("point 0 is NaN", Assert.Throws<ArgumentException>(() => CrossValidation.Loo(1, _ => [[0, double.NaN]])).Message);
    }

    [Fact]
    public void A_label_that_its_point_pins_is_warned_of_though_k_is_low()
    {
        Model model = Model.Define(m =>
            m.Observe("y", Dist.Normal(m.Sample("mu", Dist.Normal(0, 0.1)) + 20 * m.Sample("z", Dist.Bernoulli(0.5), 3), 1), new double[] { 0, 20, 1 }));
        Assert.Contains("the discrete z", Assert.Single(model.Loo(model.Sample(Options)).Warnings));
    }

    [Fact]
    public void Batches_of_rows_give_the_log_likelihoods_of_the_whole_and_compute_each_once()
    {
        const int Rows = 5000, Count = 2000;
        long calls = 0;
        Model model = Model.Define(m =>
        {
            Expr b = m.Sample("b", Dist.Normal(0, 1), 3);
            Expr mean = Expr.Map(Expr.Dot(Mat.Init(Rows, 3, (i, j) => Math.Cos(i * j)), b), value => value + 0 * calls++, _ => 1);
            m.Observe("y", Dist.Normal(mean, 1), Vec.Init(Rows, i => Math.Sin(i)));
            m.Observe("z", Dist.Normal(Expr.CumulativeSum(b), 1), new double[] { 1, 2, 3 });
            m.Observe("w", Dist.Normal(b[0], 1), 4);
        });
        var rng = new Rng(1);
        ModelPoint[] points = [.. Enumerable.Range(0, Count).Select(_ => model.DrawPrior(rng))];
        List<double> last = [];
        foreach (double[][] batch in new PointwiseDraws(model.Layout, [points]).Batches(DataPoint.Of(model.Outcomes), term => term.Checked()))
        {
            Assert.InRange(batch.Length, 1, Rows / 2);
            last.AddRange(batch.Select(row => row[^1]));
        }

        Assert.Equal((long)Rows * Count, calls);
        Assert.Equal(model.PointwiseLogLikelihood(points[^1]).ToArray(), last, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Stacking_finds_the_best_mixture_and_gives_a_worse_copy_nothing()
    {
        static CrossValidation Of(params double[] densities) => new("", new string[densities.Length], Array.ConvertAll(densities, Math.Log), []);

        // 2 log(1 + 3w) + log(4 - 3w) has its top at 7/9.
        var models = ModelComparison.Of(("worse", Of(2, 2, 0.5)), ("second", Of(1, 1, 4)), ("first", Of(4, 4, 1)));
        Assert.Equal(["first", "second", "worse"], models.Select(model => model.Name));
        Assert.Equal([7.0 / 9, 2.0 / 9, 0], models.Select(model => model.Weight), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(-Math.Log(4), models["second"].Difference.Value, 1e-12);
        Assert.Equal(2 * Math.Log(4), models["second"].Difference.StandardError, 1e-12);
        Assert.Equal(0.5, ModelComparison.Of(("a", Of(1, 2)), ("b", Of(1, 2)))[0].Weight, 1e-3);
        Assert.Contains("b has 3", Assert.Throws<ArgumentException>(() => ModelComparison.Of(("a", Of(1, 2)), ("b", Of(1, 2, 3)))).Message);
    }

    [Fact]
    public void Models_of_different_numbers_are_warned_of()
    {
        Model doubled = Of(Sites, [.. Y.Select(y => 2 * y)]);
        var models = ModelComparison.Of(("y", GroupedNormal.Model.Loo(Fit)), ("2y", doubled.Loo(doubled.Laplace())));
        Assert.Contains("observe different numbers", models.Warnings[0]);
    }

    [LooFact]
    public void It_agrees_with_the_loo_package_of_R()
    {
        const string Script = """
            values <- array(scan(commandArgs(TRUE)[1], quiet = TRUE), c(500, 4, 30, 2))
            fit <- function(x) suppressWarnings(loo::loo(x, r_eff = loo::relative_eff(exp(x))))
            fits <- list(fit(values[, , , 1]), fit(values[, , , 2]))
            for (one in fits) cat(sprintf("%.17g", c(t(one$estimates[1:2, ]), one$pointwise[, "elpd_loo"], one$diagnostics$pareto_k)), "")
            weights <- loo::stacking_weights(sapply(fits, function(one) one$pointwise[, "elpd_loo"]), optim_control = list(reltol = 1e-15))
            cat(sprintf("%.17g", c(loo::loo_compare(fits)[2, 1:2], weights[1])))
            """;

        // Chains from independent to sticky, and tails from light to far too heavy.
        var rng = new Rng(1);
        double[] Chain(int point, int model)
        {
            double memory = point % 4 * 0.3, x = rng.Normal(), spread = 0.05 + point * 0.04, offset = 1.5 * Math.Sin(point + 3 * model);
            double Next() => x = memory * x + Math.Sqrt(1 - memory * memory) * rng.Normal();
            return [.. Enumerable.Range(0, 500).Select(_ => LogDensities.Normal(offset, spread * Next(), 1))];
        }

        double[][][] Points(int model) => [.. Enumerable.Range(0, 30).Select(point => Enumerable.Range(0, 4).Select(_ => Chain(point, model)).ToArray())];
        double[][][][] values = [Points(0), Points(1)];
        using var folder = new ScratchFolder();
        IEnumerable<double> all = values.SelectMany(model => model).SelectMany(point => point).SelectMany(chain => chain);
        string printed = Programs.Run(Programs.Rscript!, folder.Write("loo.R", Script), folder.Write("values", string.Join('\n', all.Select(Text.Of))));

        CrossValidation[] fits = Array.ConvertAll(values, model => CrossValidation.Loo(30, point => model[point]));
        var models = ModelComparison.Of(("a", fits[0]), ("b", fits[1]));
        static double[] Both(Estimate estimate) => [estimate.Value, estimate.StandardError];
        static double[] Figures(CrossValidation fit) => [.. Both(fit.Elpd), .. Both(fit.EffectiveParameters), .. fit.Pointwise, .. fit.ParetoK];
        double[] theirs = [.. printed.Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))];
        Assert.Equal(theirs[..^1], [.. fits.SelectMany(Figures), .. Both(models[1].Difference)], (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(theirs[^1], models["a"].Weight, 1e-6);
        Assert.True(fits[0].ParetoK.Min() < 0.3 && fits[0].ParetoK.Max() > 1);
    }

    private sealed class LooFactAttribute : FactAttribute
    {
        public LooFactAttribute() => Skip = Programs.Rscript is { } r && Programs.Run(r, "-e", "cat(length(find.package('loo', quiet = TRUE)))") == "1"
            ? null
            : "Rscript, with loo, is not on PATH.";
    }
}
