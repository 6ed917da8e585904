using Mcmc.Testing;

namespace Mcmc.Tests;

/// <summary>The gradient kernels under each form of metric, where trajectories diverge, and beside other kernels.</summary>
public class MetricLaws
{
    private static readonly string[] Kernels = ["Nuts", "Hmc", "Mala"], Forms = ["diagonal", "dense", "low rank"];

    public static IEnumerable<object[]> KernelsAndForms => from name in Kernels from form in Forms select new object[] { name, form };

    [Theory]
    [MemberData(nameof(KernelsAndForms))]
    [Covers("Kernel.Nuts", "Kernel.Hmc", "Kernel.Mala")]
    public void Each_kernel_is_balanced_under_a_metric_that_does_not_fit(string name, string form)
    {
        // The low-rank form is kept as such only where the dimension is well above the rank.
        int n = form == "low rank" ? 16 : 3;
        Metric metric = form switch
        {
            "diagonal" => Metric.Diagonal([0.5, 2, 1]),
            "dense" => Metric.Dense(Mat.Init(n, n, (i, j) => i == j ? 1 + i / 2.0 : -0.3)),
            _ => new Metric(Vec.Init(n, i => 0.4 + i / 40.0), Vec.Init(n, i => i % 2 == 0 ? 0.25 : -0.25), [3]),
        };
        Transition<Vec<double>> kernel = name switch
        {
            "Nuts" => Kernel.Nuts(new() { StepSize = 0.5, Metric = metric, MaxDepth = 5 }),
            "Hmc" => Kernel.Hmc(new() { StepSize = 0.4, Metric = metric, LeapfrogSteps = 4 }),
            _ => Kernel.Mala(new() { StepSize = 0.6, Metric = metric }),
        };
        Laws.Check(kernel, [Reference.Vector(TargetShape.Gaussian, n), Reference.Vector(TargetShape.Funnel, n)], Hold.Quick).ThrowIfFailed();
    }

    [Theory]
    [InlineData(TargetShape.Funnel, 1.3)]
    [InlineData(TargetShape.Bounded, 0.1)]
    [InlineData(TargetShape.Skewed, 0.6)]
    public void Nuts_is_balanced_where_many_trajectories_diverge(TargetShape shape, double stepSize) =>
        Laws.Check(Kernel.Nuts(new() { StepSize = stepSize }), Reference.Vector(shape), new() { Effort = 0.15 }).ThrowIfFailed();

    [Fact]
    public void A_tuned_hybrid_with_a_Gibbs_step_keeps_its_target()
    {
        // The precision is Gamma(3, 2), and given it the two elements are independent normals.
        var precision = Lens.Of((Scaled s) => s.Precision, (s, value) => s with { Precision = value });
        var elements = Lens.Of((Scaled s) => s.X, (s, value) => s with { X = value });
        static double Squares(ReadOnlySpan<double> x) => x[0] * x[0] + x[1] * x[1];
        static double Conditional(Scaled s, ReadOnlySpan<double> x, Span<double> gradient)
        {
            (gradient[0], gradient[1]) = (-s.Precision * x[0], -s.Precision * x[1]);
            return -s.Precision * Squares(x) / 2;
        }

        Reference<Scaled> reference = Reference.Of(Target.Of((Scaled s) => 3 * Math.Log(s.Precision) - s.Precision * (2 + Squares(s.X) / 2)), rng =>
        {
            double drawn = rng.Gamma(3, 2);
            return new Scaled(drawn, Vec.Init(2, _ => rng.Normal(0, 1 / Math.Sqrt(drawn))));
        });
        Transition<Scaled> sweep = Kernel.Gibbs(precision, (s, rng) => rng.Gamma(4, 2 + Squares(s.X) / 2))
            .Then(Kernel.Mix(Kernel.Nuts(), Kernel.Hmc()).Then(Kernel.Mala()).Within(elements, Conditional));
        Laws.Check(sweep, reference, new() { Effort = 0.2, Warmup = 300 }).ThrowIfFailed();
    }

    [Fact]
    public void Tuned_Nuts_is_balanced_through_a_bijection() => Laws.Check(
        Kernel.Nuts().Through(Bijection.Log.Elementwise()), Reference.Vector(TargetShape.Skewed), Hold.Quick with { Warmup = 300 }).ThrowIfFailed();

    private readonly record struct Scaled(double Precision, Vec<double> X);
}
