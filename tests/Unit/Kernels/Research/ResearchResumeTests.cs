using Gallery;
using static Mcmc.Tests.Fixtures;

namespace Mcmc.Tests;

public class ResearchResumeTests
{
    private static readonly Target<Vec<double>> Plane = Target.Of((Vec<double> x) => -x.Sum(v => v * v) / 2);

    [Fact]
    public void Pseudo_marginal_steps_resume() => Resuming.AssertExact(
        Target.Estimated<Pair>((s, rng) => Correlated(0.5).LogDensity(s) + rng.Normal()),
        Kernel.RandomWalk().Within(A).Then(DrawB(0.5)).PseudoMarginal(),
        Seeded.At(default(Pair), new Rng(1)));

    [Fact]
    public void An_ensemble_resumes() => Resuming.AssertExact(
        Plane.ForWalkers(),
        Kernel.Mix(Kernel.Stretch(), Kernel.DifferentialEvolution(), Kernel.VectorRandomWalk().EachWalker()),
        Ensemble.Init(5, i => Vec.Of(i, Math.Sin(i))));

    [Fact]
    public void Steps_of_two_stages_resume()
    {
        Resuming.AssertExact(StandardNormal, Kernel.RandomWalk().DelayedAcceptance(Target.Of((double x) => -Math.Abs(x))), 0.0);
        Resuming.AssertExact(
            StandardNormal, Kernel.DelayedRejection<double>(2, (path, rng) => path[0] + rng.Normal(), (path, y) => -Math.Pow(y - path[0], 2) / 2), 0.0);
        Resuming.AssertExact(Correlated(0), Kernel.Slice().Within(A).Collapsed(B, (_, rng) => rng.Normal(), Target.Of((Pair s) => -s.A * s.A / 2)), default);
    }

    [Fact]
    public void A_hidden_direction_resumes()
    {
        var onward = Kernel.SkewMetropolis<(double X, int V)>((s, _, rng) => (s.X + s.V * rng.Uniform(), s.V), s => (s.X, -s.V));
        Transition<double> lifted = Kernel.Lift(onward, Target.Of((int _) => 0.0), rng => 2 * rng.Integer(2) - 1);
        Resuming.AssertExact(StandardNormal, lifted, 0.0);
        Resuming.AssertExact(Correlated(0.5), lifted.Within(A).Then(DrawB(0.5)), default);
    }

    [Fact]
    public void Crank_Nicolson_and_particle_Gibbs_resume()
    {
        Resuming.AssertExact(Plane, Kernel.CrankNicolson([0, 0], Mat.Init(2, 2, (i, j) => i == j ? 50 : 0)), [0, 0]);
        Resuming.AssertExact(
            Plane, Kernel.ParticleGibbs(Lens.Identity<Vec<double>>(), _ => Autoregression.At(0.5), 4), Vec.Of(Autoregression.Observations), warmup: 5);
    }
}
