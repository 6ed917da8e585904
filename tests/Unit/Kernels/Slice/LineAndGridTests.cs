using static Mcmc.Tests.Fixtures;

namespace Mcmc.Tests;

public class LineAndGridTests
{
    private static readonly Target<Vec<double>> Flat = Target.Of((Vec<double> _) => 0);
    private static readonly Region Simplex = Region.Polytope(Mat.Init(6, 5, (i, j) => i == 5 ? 1 : i == j ? -1 : 0), [0, 0, 0, 0, 0, 1]);

    [Fact]
    public void Hit_and_run_fills_a_simplex_with_one_evaluation_a_step()
    {
        int evaluations = 0;
        Trace<Vec<double>> trace = Sampler.Run(Target.Of((Vec<double> _) => 0 * evaluations++), Kernel.HitAndRun(Simplex), Vec.Init(5, _ => 0.1), Draws(50_000, 0) with { Chains = 1 });
        Assert.Equal(50_001, evaluations);
        Chains.AssertMean(1.0 / 6, trace, x => x[2], comparisons: 2);
        Chains.AssertMean(2.0 / 42, trace, x => x[0] * x[0], comparisons: 2);
    }

    [Fact]
    public void Hit_and_run_fills_a_ball_given_by_a_test() =>
        Chains.AssertMean(0.6, Sampler.Run(Flat, Kernel.HitAndRun(Region.Of(x => Dense.Dot(x, x) < 1)), Vec.Of(0.0, 0, 0), Draws(10_000)), x => Dense.Dot(x, x));

    [Fact]
    public void Slices_that_cannot_end_take_bounded_work_and_are_reported()
    {
        Vec<double> start = Vec.Init(5, _ => 0.1);
        Target<Vec<double>> spike = Target.Of((Vec<double> x) => x == start ? 0 : double.NegativeInfinity);
        AssertWarns("shrank to a point", spike, Kernel.HitAndRun(Simplex), start);
        AssertWarns("shrank to a point", spike, Kernel.HitAndRun(), start);
        AssertWarns("shrank to a point", spike, Kernel.EllipticalSlice(Vec.Init(5, _ => 0.0), Mat.Identity(5)), start);
        AssertWarns("wider than the limit", Flat, Kernel.HitAndRun(), start);
        AssertWarns("outside the region", Flat, Kernel.HitAndRun(Simplex), Vec.Init(5, _ => 1.0));
        AssertWarns("no interior", Flat, Kernel.HitAndRun(Region.Polytope(new double[,] { { 1, 0 }, { -1, 0 } }, [0, 0])), [0, 0]);
    }

    [Fact]
    public void An_elliptical_slice_takes_its_first_proposal_on_its_own_Gaussian()
    {
        Mat covariance = new double[,] { { 4, 1.9 }, { 1.9, 1 } };
        Trace<Vec<double>> trace = Sampler.Run(
            Target.Of((Vec<double> x) => LogDensities.MultivariateNormal(x.Span, [1, 2], covariance)), Kernel.EllipticalSlice([1, 2], covariance), Vec.Of(0.0, 0), Draws(5000));
        Assert.Equal(1, trace.Report.Statistics["evaluations"].Mean);
        Chains.AssertMean(3.9, trace, x => x[0] * x[1]);
        Assert.Empty(trace.Summary().Warnings);
    }

    [Fact]
    public void Griddy_Gibbs_accepts_nearly_all_on_a_fine_grid_and_reaches_beyond_a_short_one()
    {
        Assert.InRange(Sampler.Run(StandardNormal, Kernel.Griddy(-5, 5, 100), 0.0, Draws(1000, 0)).Report.Acceptance, 0.95, 1);
        Chains.AssertMean(1, Sampler.Run(StandardNormal, Kernel.Griddy(-1, 1, 2), 0.0, Draws(100_000)), x => x * x);
    }

    [Fact]
    public void Bad_settings_are_named()
    {
        static void Refused(string words, Action make) => Assert.Contains(words, Assert.ThrowsAny<ArgumentException>(make).Message);
        Refused("covariance must be positive definite", () => Kernel.EllipticalSlice([0, 0], ConjugateTests.Indefinite));
        Refused("covariance is 3 x 3, but 2 x 2", () => Kernel.EllipticalSlice([0, 0], Mat.Identity(3)));
        Refused("lower below upper", () => Kernel.Griddy(1, 1));
        Refused("finite ends", () => Kernel.Griddy(0, double.PositiveInfinity));
        Refused("cells", () => Kernel.Griddy(0, 1, 0));
        Refused("b has length 1, but 2", () => Region.Polytope(Mat.Identity(2), [1]));
        Refused("has length 2, but 5", () => Sampler.Run(Flat, Kernel.HitAndRun(Simplex), Vec.Of(0.1, 0.1)));
        ConjugateTests.AssertStops("only on the rest of the state", Kernel.EllipticalSlice(Lens.Identity<Vec<double>>(), x => (x, Mat.Identity(1))), [0]);
        ConjugateTests.AssertStops("must be positive definite", Kernel.EllipticalSlice(Lens.Identity<Vec<double>>(), _ => ([0, 0], ConjugateTests.Indefinite)), [0, 0]);
    }

    private static void AssertWarns(string words, Target<Vec<double>> target, Transition<Vec<double>> kernel, Vec<double> start) =>
        Assert.Contains(Sampler.Run(target, kernel, start, Draws(20, 0)).Summary().Warnings, warning => warning.Contains(words, StringComparison.Ordinal));
}
