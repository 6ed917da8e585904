namespace Mcmc.Benchmarks;

/// <summary>
/// The posterior low_dim_gauss_mix with a latent label for each point, as JAGS samples it: w ~ Dirichlet(5, 5), mu ~ N(0, 2)
/// and sigma ~ HalfNormal(2). The scales are not conjugate, and take slice steps.
/// </summary>
internal sealed record MixtureLabels(Vec<int> Labels, Vec<double> Weights, Vec<double> Means, Vec<double> Sds)
{
    public const string Name = "mixture_labels", Posterior = "low_dim_gauss_mix";

    public static (Draws Draws, KernelReport Report) Sample(Vec<double> y, RunOptions options)
    {
        var labels = Lens.Of((MixtureLabels s) => s.Labels, (s, v) => s with { Labels = v });
        var weights = Lens.Of((MixtureLabels s) => s.Weights, (s, v) => s with { Weights = v });
        var means = Lens.Of((MixtureLabels s) => s.Means, (s, v) => s with { Means = v });
        var sds = Lens.Of((MixtureLabels s) => s.Sds, (s, v) => s with { Sds = v });
        var groups = GroupedData.Of(y, 2);
        double OfScale(MixtureLabels s, int k, double sd) => groups.By(s.Labels)[k].LogLikelihood(s.Means[k], sd) - sd * sd / 8;

        Target<MixtureLabels> target = Target.Of((MixtureLabels s) =>
            LogDensities.Normal(s.Means, 0, 2) + Enumerable.Range(0, 2).Sum(k => (4 + groups.Counts(s.Labels)[k]) * Math.Log(s.Weights[k]) + OfScale(s, k, s.Sds[k])));
        Transition<MixtureLabels> sweep = Kernel.Cycle(
            Conjugate.MixtureLabels(labels, s => s.Weights, s => (y, s.Means, s.Sds)),
            Conjugate.DirichletCategorical(weights, _ => [5, 5], s => groups.Counts(s.Labels)),
            Conjugate.NormalMean(means, (_, _) => (0, 2), (s, k) => (groups.By(s.Labels)[k], s.Sds[k])),
            Kernel.Slice().EachSite(sds, OfScale));

        // The prior is exchangeable, so each draw is put in the order of its means.
        var trace = Sampler.Run(
            target,
            sweep,
            new MixtureLabels(Vec.Init(y.Length, _ => 0), [0.5, 0.5], [-1, 1], [1, 1]),
            s =>
            {
                int low = s.Means[0] <= s.Means[1] ? 0 : 1;
                return new { mu = Vec.Of(s.Means[low], s.Means[1 - low]), sigma = Vec.Of(s.Sds[low], s.Sds[1 - low]), theta = s.Weights[low] };
            },
            options);
        return (trace, trace.Report);
    }
}
