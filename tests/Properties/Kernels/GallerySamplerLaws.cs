using Gallery;
using Mcmc.Testing;

namespace Mcmc.Tests;

/// <summary>The gallery's own Gibbs samplers, under Geweke's test of the joint distribution.</summary>
public class GallerySamplerLaws
{
    private static readonly LawOptions Options = new() { Effort = 0.1, Steps = 3 };

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void The_mixture_sampler_keeps_the_joint_distribution(int labelled)
    {
        // Five points fill a vector of four lanes and leave one over.
        var prior = new Mixture.Prior(2, 2);
        Generative<Mixture, (Mat Points, Vec<int> Known)> model = Generative.Of<Mixture, (Mat Points, Vec<int> Known)>(
            rng => rng.Dirichlet(prior.Concentrations) is var weights
                ? new(Vec.Init(5, _ => rng.Categorical(weights)), weights, Vec.Init(2, _ => rng.MultivariateNormal(prior.Centre, prior.Spread)), Vec.Init(2, _ => rng.InverseWishart(prior.Degrees, prior.Scale)))
                : null!,
            (s, rng) => (s.Simulate(rng), [.. s.Labels.Select((label, i) => i < labelled ? label : -1)]),
            data => Mixture.Posterior(data.Points, 2, data.Known));
        Laws.Geweke(data => Mixture.Sweep(data.Points, 2, data.Known), model, Options).ThrowIfFailed();
    }

    [Fact]
    public void Imputation_keeps_the_joint_distribution()
    {
        Generative<Imputation, Mat> model = Generative.Of(
            rng => Imputation.Simulate(3, Vec.Init(3, _ => rng.Normal()), rng.InverseWishart(5, Mat.Identity(3)), rng), (s, rng) => Gaps.Make(s.Table, rng), Imputation.Posterior);
        Laws.Geweke(Imputation.Sweep, model, Options).ThrowIfFailed();
    }

    [Fact]
    public void Low_rank_imputation_keeps_the_joint_distribution()
    {
        Generative<LowRank, Mat> model = Generative.Of(rng => LowRank.FromPrior(3, 3, 2, rng), (s, rng) => Gaps.Make(s.Table, rng), LowRank.Posterior);
        Laws.Geweke(seen => LowRank.Sweep(seen, 2), model, Options).ThrowIfFailed();
    }

    [Fact]
    public void The_birth_of_a_coefficient_is_well_formed() => Laws.Jump(ModelChoice.Birth, rng => Vec.Init(rng.Integer(1, 5), _ => rng.Normal())).ThrowIfFailed();

    [Fact]
    public void The_restoration_sweep_is_exact_on_a_small_image()
    {
        var model = new Potts(2, 1.2, [0.2, 1.9, 0.7, 1.1], 0.7);
        Laws.Exact(model.Sweep, model.Posterior, Enumerable.Range(0, 81).Select(code => Vec.Of(code % 3, code / 3 % 3, code / 9 % 3, code / 27))).Stationarity.ThrowIfFailed();
    }
}
