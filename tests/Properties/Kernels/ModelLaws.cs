using Mcmc.Testing;

namespace Mcmc.Tests;

public class ModelLaws
{
    private static readonly LawOptions Few = new() { Effort = 0.01 };

    private static Model Counts { get; } = Model.Define(m =>
        m.Observe("y", Dist.Poisson(m.Sample("rates", Dist.Gamma(2, m.Sample("beta", Dist.Gamma(3, 1))), 2)), new int[2]));

    private static Model Labelled { get; } = Model.Define(m =>
    {
        Expr means = m.Sample("means", Dist.Normal(0, 2).Ordered(), 2), share = m.Sample("share", Dist.Beta(2, 2));
        m.Observe("y", Dist.Normal(means[m.Sample("z", Dist.Bernoulli(share), 3)], 1), new double[3]);
    });

    [Fact]
    [Covers("Model.KernelFor")]
    public void The_default_kernel_keeps_the_joint_distribution_of_a_mixture_with_labels() => Holds(Laws.TwoSample(Labelled.KernelFor(), Labelled, Few));

    [Theory]
    [InlineData("centred")]
    [InlineData("multiplied")]
    [InlineData("counts")]
    [InlineData("jump")]
    public void Tuned_default_kernels_keep_the_joint_distribution(string kind)
    {
        Model model = Model.Define(m =>
        {
            Expr centre = m.Sample("centre", Dist.Normal(0, 1)), spread = m.Sample("spread", Dist.LogNormal(0, 0.5));
            Expr effects = kind switch
            {
                "centred" => m.Sample("a", Dist.Normal(centre, spread), 2),
                "multiplied" => centre + spread * m.Sample("z", Dist.Normal(0, 1), 2),
                "counts" => centre + m.Sample("n", Dist.Poisson(30 * spread), 2) / 10,
                _ => Expr.Where(centre < new[] { -0.5, 0.5 }, spread, -spread),
            };
            m.Observe("y", Dist.Normal(effects, new[] { 0.3, 2 }), new[] { 2.0, 4 });
        });
        Transition<ModelPoint> tuned = model.Sample(new RunOptions { Chains = 1, Warmup = 200, Draws = 1 }).Tuned[0];
        Holds(Laws.TwoSample(tuned, model, Few));
    }

    [Fact]
    public void The_sweep_of_labels_passes_the_rank_test() => Holds(Laws.Ranks(Labelled.KernelFor("z"), Labelled, Few));

    [Fact]
    public void Gibbs_on_the_natural_scale_mixes_with_NUTS_on_a_block() => Holds(Laws.Geweke(data => Hybrid(data, exposure: 1), Counts, Few));

    [Fact]
    public void A_wrong_Gibbs_draw_is_caught_in_one_line() => Hold.Fails(Laws.TwoSample(data => Hybrid(data, exposure: 0.5), Counts, Few), "Gibbs(rates)");

    [Fact]
    public void The_default_kernel_is_calibrated() => Holds(Laws.Calibration(Counts.KernelFor(), Counts, Few with { Warmup = 60 }));

    [Fact]
    public void A_model_with_a_factor_is_refused()
    {
        Model model = Model.Define(m => m.Factor(m.Sample("x", Dist.Normal(0, 1))));
        Assert.Contains("Factor", Assert.Throws<ArgumentException>(() => Laws.TwoSample(model.KernelFor(), model)).Message, StringComparison.Ordinal);
    }

    private static void Holds(Verdict verdict) => Assert.True(verdict.Holds, verdict.ToString());

    private static Transition<ModelPoint> Hybrid(ModelPoint data, double exposure) =>
        Kernel.Gibbs(Counts.Vector("rates"), (x, rng) => Vec.Init(2, i => rng.Gamma(2 + data.Vector("y")[i], exposure + x.Scalar("beta")))).Then(Counts.KernelFor("beta"));
}
