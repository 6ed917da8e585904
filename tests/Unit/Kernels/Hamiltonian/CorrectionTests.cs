namespace Mcmc.Tests;

/// <summary>A correction for correlations stays only if it pays on later moves.</summary>
public class CorrectionTests
{
    [Theory]
    [InlineData(9, 0.04, new[] { 0.04, 9 })]
    [InlineData(1, 0.04, new[] { 0.04 })]
    [InlineData(9, 0.5, new[] { 9.0 })]
    [InlineData(0.5, 2, new double[0])]
    public void Only_the_directions_that_fresh_moves_bear_out_are_kept(double alongSum, double alongDifference, double[] kept)
    {
        double[] sum = [0.6, 0.8, 0], difference = [0.8, -0.6, 0], scales = [1e-3, 1, 50];
        var metric = Metric.FromRows(Vec.From(scales), [difference, sum], [0.04, 9]) with { Tactics = new(true, true, 2) };
        var rng = new Rng(1);
        (double A, double B)[] noise = [.. Enumerable.Range(0, 20).Select(_ => (rng.Normal(), rng.Normal()))];
        double[][] Vectors(double power) => Array.ConvertAll(noise, z => Padded.Copy(Vec.Init(3, i =>
            Math.Pow(scales[i], power) * (z.A * Math.Pow(alongSum, power / 2) * sum[i] + z.B * Math.Pow(alongDifference, power / 2) * difference[i]))));

        Metric judged = Corrections.ThatPay(metric, moves: Vectors(1), drops: Vectors(-1));
        Assert.Equal(kept, judged.Stretches);
        Assert.Equal((metric.Scales, metric.Tactics), (judged.Scales, judged.Tactics));
    }

    [Theory]
    [InlineData(0.95, 2)]
    [InlineData(0, 0)]
    public void Warm_up_judges_its_last_fit_on_the_moves_after_it(double laterCorrelation, int rank)
    {
        // The correlation is 0.95 through every window, which end after three quarters of the warm-up.
        int steps = 0;
        Target<Vec<double>> target = Target.Of((x, gradient) =>
        {
            double correlation = steps < 310 ? 0.95 : laterCorrelation, precision = 1 / (1 - correlation * correlation);
            double unit = Math.Sqrt(1 - correlation * correlation);
            (gradient[0], gradient[1]) = (precision * unit * (correlation * x[1] - x[0]), precision * unit * (correlation * x[0] - x[1]));
            return (x[0] * gradient[0] + x[1] * gradient[1]) / 2;
        });

        // It moves the chain a little, so that no density of the earlier target stays in a cache.
        Transition<Vec<double>> counter = Kernel.Of<Vec<double>>("count", (x, _, _) => Vec.Of(x[0] + 1e-12 * ++steps, x[1]));
        var options = new RunOptions { Seed = 1, Chains = 1, Warmup = 400, Draws = 1 };
        Transition tuned = Sampler.Run(target, Kernel.Nuts().Then(counter), Vec.Of(0.1, 0.2), options).Tuned[0];
        Assert.Equal(rank, Tree.Walk(tuned, node => node.Parts).OfType<GradientKernel>().Single().Options.Metric!.Rank);
    }
}
