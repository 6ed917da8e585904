using static Mcmc.Tests.GradientTargets;

namespace Mcmc.Tests;

public class DynamicsTests
{
    public static TheoryData<int, int> Forms => new() { { 1, 0 }, { 7, 0 }, { 2, 2 }, { 9, 9 }, { 10, 3 }, { 21, 1 }, { 37, 5 }, { 40, 40 } };

    [Fact]
    public void A_Langevin_move_from_0_to_1_has_the_log_ratio_of_its_proposal()
    {
        var leapfrog = new Leapfrog(StandardNormal, Metric.Diagonal([1]));
        var next = new PhasePoint(1);
        leapfrog.Place([0], 0, [0]);
        leapfrog.Origin.Momentum[0] = 1;
        leapfrog.Launch(1);
        leapfrog.Step(leapfrog.Origin, forward: true, next);
        Assert.Equal(1, next.X[0]);
        Assert.Equal(-0.125, leapfrog.Origin.Energy - next.Energy, 1e-15);
    }

    [Theory]
    [InlineData(1, 0.25)]
    [InlineData(2, 1 - 0.75 * (1 - 0.5 / 1.25))]
    public void A_new_subtree_is_taken_with_the_ratio_of_its_weight_to_the_old(int depth, double chance)
    {
        // With no force the path is straight, and each point but the first weighs a quarter.
        var leapfrog = new Leapfrog(Target.Of((x, gradient) => Math.Log(0.25)), Metric.Diagonal([1]));
        var tree = new NutsTree(leapfrog, depth);
        var rng = new Rng(1);
        MonteCarlo.AssertMean(chance, Enumerable.Range(0, 100_000).Select(_ =>
        {
            leapfrog.Launch(1, rng);
            return tree.Follow(1, int.MaxValue, rng).Point == leapfrog.Origin ? 0.0 : 1;
        }));
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void Each_form_of_metric_multiplies_by_its_covariance_and_draws_from_the_inverse(int dimension, int rank)
    {
        var rng = new Rng(1);
        Metric metric = RandomMetric(dimension, rank, rng);
        var inverseMass = new InverseMass(metric);
        double[] noise = Padded.Copy(Vec.Init(dimension, _ => rng.Normal())), momentum = Padded.Zeros(dimension), velocity = Padded.Zeros(dimension);
        inverseMass.ToMomentum(noise, momentum);
        inverseMass.Multiply(momentum, velocity);
        Assert.Equal(Padded.Dot(noise, noise), Padded.Dot(momentum, velocity), 1e-10);
        for (int i = 0; i < dimension; i++)
        {
            Assert.Equal(Enumerable.Range(0, dimension).Sum(j => Covariance(metric, i, j) * momentum[j]), velocity[i], 1e-10);
        }
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void Steps_backwards_retrace_steps_forwards(int dimension, int rank)
    {
        var rng = new Rng(2);
        var leapfrog = new Leapfrog(Funnel(1), RandomMetric(dimension, rank, rng));
        double[] x = [.. Vec.Init(dimension, _ => rng.Normal() / 2)], gradient = new double[dimension];
        leapfrog.Place(x, Funnel(1).LogDensity(x, gradient), gradient);
        leapfrog.Launch(0.02, rng);
        double energy = leapfrog.Origin.Energy;
        PhasePoint end = Walk(forward: true);
        Assert.NotEqual(x[0], end.X[0]);

        leapfrog.Place(end.X, end.LogDensity, end.Gradient);
        end.Momentum.CopyTo(leapfrog.Origin.Momentum, 0);
        leapfrog.Launch(0.02);
        PhasePoint back = Walk(forward: false);
        Assert.Equal(energy, back.Energy, 1e-9);
        Assert.All(Enumerable.Range(0, dimension), i => Assert.Equal(x[i], back.X[i], 1e-10));

        PhasePoint Walk(bool forward) => Enumerable.Range(0, 20).Aggregate(leapfrog.Origin, (from, _) =>
        {
            var next = new PhasePoint(dimension);
            leapfrog.Step(from, forward, next);
            return next;
        });
    }

    [Fact]
    public void A_dense_metric_keeps_its_covariance_at_any_scale()
    {
        Mat covariance = Mat.Init(13, 13, (i, j) => Math.Pow(0.99, Math.Abs(i - j)) * Math.Pow(10, i + j - 12));
        Metric metric = Metric.Dense(covariance);
        Assert.All(Enumerable.Range(0, 13 * 13), k => Assert.Equal(1, Covariance(metric, k / 13, k % 13) / covariance[k / 13, k % 13], 1e-12));
        Assert.Equal(metric, Metric.Dense(covariance));
    }

    [Fact]
    public void No_step_size_hides_the_turn_of_200_independent_normals()
    {
        // Among these are the sizes at which 2^k steps are nearly a whole period. Half a period is at most 63 steps.
        var rng = new Rng(3);
        for (double size = 0.05; size < 0.85; size *= 1.02)
        {
            Trace<Vec<double>> trace = Sampler.Run(
                StandardNormal, Kernel.Nuts(new() { StepSize = size }), Vec.Init(200, _ => rng.Normal()), new RunOptions { Chains = 1, Warmup = 0, Draws = 30 });
            Assert.InRange(trace.Statistic("leapfrog steps")[0].Max() * size, Math.PI / 2, 4.5 * Math.PI);
        }
    }

    [Fact]
    public void A_start_whose_weights_would_overflow_still_falls_towards_the_mode()
    {
        Trace<Vec<double>> trace = Sampler.Run(
            StandardNormal, Kernel.Nuts(new() { StepSize = 0.5 }), Vec.Of(1000.0), new RunOptions { Warmup = 200, Draws = 2000 });
        Chains.AssertMean(1, trace, x => x[0] * x[0]);
    }

    private static Metric RandomMetric(int dimension, int rank, Rng rng)
    {
        double[][] rows = [.. Enumerable.Range(0, rank).Select(_ => Padded.Copy(Vec.Init(dimension, _ => rng.Normal())))];
        Jacobi.Diagonalise(rows);
        return Metric.FromRows(Vec.Init(dimension, _ => 0.5 + rng.Uniform()), rows, [.. rows.Select(_ => Math.Exp(rng.Normal()))]);
    }
}
