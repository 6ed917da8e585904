using Mcmc.Testing;
using static Mcmc.Tests.Examples;

namespace Mcmc.Tests;

public class LineAndGridLaws
{
    private static readonly LawOptions Options = new() { Effort = 0.1 };

    // x >= 0, y >= 0, x + 2 y <= 2.
    private static readonly Region Triangle = Region.Polytope(new double[,] { { -1, 0 }, { 0, -1 }, { 1, 2 } }, [0, 0, 2]);

    // Some of its chords are bounded, and some are not.
    private static readonly Region Quadrant = Region.Polytope(new double[,] { { -1, 0 }, { 0, -1 } }, [0, 0]);

    private static readonly Lens<Scaled, Vec<double>> Effects = Lens.Of((Scaled s) => s.Effects, (s, v) => s with { Effects = v });

    [Fact]
    [Covers("Kernel.HitAndRun")]
    public void Hit_and_run_is_balanced_with_any_kernel_on_the_line()
    {
        Laws.Check(Kernel.HitAndRun(), Hold.Quick).ThrowIfFailed();
        Hold.OnGenerated(Kernel.HitAndRun(along: Kernel.RandomWalk()), Generators.Vectors(), count: 3, warmup: 100);

        // This one is not the same everywhere on the line, so it would be wrong if the coordinate were the distance from the state.
        Transition<double> independent = Kernel.Independence(rng => rng.Normal(0.5, 1), (double y) => -(y - 0.5) * (y - 0.5) / 2);
        Laws.Check(Kernel.HitAndRun(along: independent), Reference.Vector(TargetShape.Gaussian), Options).ThrowIfFailed();
        Laws.Check(Kernel.HitAndRun(along: independent.Then(Kernel.RandomWalk(1))), Reference.Vector(TargetShape.Skewed), Options).ThrowIfFailed();
    }

    [Fact]
    public void Hit_and_run_is_balanced_and_mixes_inside_a_region()
    {
        Region ring = Region.Of(x => double.Hypot(x[0], x[1]) is > 0.5 and < 1.5);
        Assert.All([Triangle, Quadrant, ring], region =>
        {
            // The kernel sees a target that knows nothing of the region.
            Reference<Vec<double>> restricted = Reference.Of(
                Target.Of((Vec<double> x) => -(x[0] * x[0] + x[1] * x[1]) / 2),
                rng => Enumerable.Repeat(rng, int.MaxValue).Select(r => Vec.Of(r.Normal(), r.Normal())).First(region.Contains));
            Laws.DetailedBalance(Kernel.HitAndRun(region), restricted, Options).ThrowIfFailed();
            Laws.Mixing(Kernel.HitAndRun(region), restricted, Hold.Quick with { Steps = 20 }).ThrowIfFailed();
        });
        Laws.Check(Kernel.HitAndRun(Triangle), Reference.Vector(TargetShape.Gaussian), Options).ThrowIfFailed();
    }

    [Fact]
    [Covers("Kernel.EllipticalSlice")]
    public void An_elliptical_slice_is_balanced_whatever_its_Gaussian() =>
        Laws.Check(Kernel.EllipticalSlice([0.5, -1, 0], Mat.Init(3, 3, (i, j) => i == j ? 2 + i : 0.7)), Options).ThrowIfFailed();

    [Fact]
    public void An_elliptical_slice_follows_a_prior_that_depends_on_the_rest()
    {
        Reference<Scaled> funnel = Reference.Of(
            Target.Of((Scaled s) => LogDensities.Normal(s.LogSd, 0, 0.5) + LogDensities.Laplace(s.Effects, s.LogSd, Math.Exp(s.LogSd))),
            rng => rng.Normal(0, 0.5) is var log ? new Scaled(log, Vec.Init(2, _ => log + Math.Exp(log) * (rng.Exponential() - rng.Exponential()))) : default);
        Transition<Scaled> ellipse = Kernel.EllipticalSlice(Effects, s => ([s.LogSd, 0], Mat.Init(2, 2, (i, j) => Math.Exp(2 * s.LogSd) * (i == j ? 1 : 0.3))));
        Transition<Scaled> scale = Kernel.RandomWalk(0.7).Within(Lens.Of((Scaled s) => s.LogSd, (s, v) => s with { LogSd = v }));
        Laws.Check(Kernel.Mix(ellipse, scale), funnel, Options).ThrowIfFailed();
    }

    [Fact]
    [Covers("Kernel.Griddy")]
    public void Griddy_Gibbs_is_exact_on_a_coarse_grid_that_misses_much_of_the_target() => Laws.Check(Kernel.Griddy(-1, 1.5, cells: 3), Options).ThrowIfFailed();

    [Fact]
    public void Griddy_Gibbs_is_exact_on_grids_that_follow_the_state()
    {
        Laws.Check(Kernel.Griddy(Lens.Identity<double>(), x => (x - 1 - Math.Abs(x), x + 1), cells: 4), Options).ThrowIfFailed();
        Laws.Check(Kernel.Griddy(A, s => (s.B - 1, s.B + 2), cells: 4), Correlated(0.8), Options).ThrowIfFailed();
    }

    internal readonly record struct Scaled(double LogSd, Vec<double> Effects);
}
