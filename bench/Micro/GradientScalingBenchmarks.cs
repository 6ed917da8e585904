using System.Numerics.Tensors;
using BenchmarkDotNet.Attributes;

namespace Mcmc.Benchmarks;

/// <summary>One gradient of a model, at sizes a factor of ten apart. The set-up prints the memory that the model holds.</summary>
public abstract class GradientScaling
{
    private IEnumerator<ModelPoint> _chain = null!;

    [Benchmark]
    public bool Gradient() => _chain.MoveNext();

    protected void Start(Action<ModelBuilder> definition)
    {
        long before = GC.GetTotalMemory(forceFullCollection: true);
        Model model = Model.Define(definition);
        ModelPoint start = model.FindStart(new Rng(1));
        double[] gradient = new double[model.Block().Get(start).Length];
        Transition<Vec<double>> evaluate = Kernel.FromStepper<Vec<double>>("gradient", position => new Evaluator(position, gradient));
        _chain = Sampler.Stream(model, evaluate.Within(model.Block()), start, new RunOptions { Warmup = 0 }).GetEnumerator();
        _chain.MoveNext();
        Console.WriteLine(FormattableString.Invariant($"// The model and its chain hold {(GC.GetTotalMemory(forceFullCollection: true) - before) / 1e6:F2} MB."));
    }

    private sealed class Evaluator(Position<Vec<double>> position, double[] gradient) : Stepper<Vec<double>>(position)
    {
        protected override void Move(Rng rng) => Position.Target.LogDensity(Position.State.Span, gradient);
    }
}

/// <summary>A logistic regression on five columns.</summary>
public class RowScalingBenchmarks : GradientScaling
{
    private double[] _asLarge = [];

    [Params(10_000, 100_000, 1_000_000)]
    public int Rows { get; set; }

    /// <summary>What the caches and the memory allow: a sum of as many numbers as the data hold.</summary>
    [Benchmark]
    public double ReadOnce() => TensorPrimitives.Sum<double>(_asLarge);

    [GlobalSetup]
    public void Setup()
    {
        _asLarge = Data.Uniform(Rows * 6, 0, 1, seed: 3);
        var x = new Mat(Rows, 5, Data.Uniform(Rows * 5, -2, 2, seed: 1));
        double[] y = [.. Data.Uniform(Rows, 0, 2, seed: 2).Select(Math.Floor)];
        Start(m => m.Observe(Dist.BernoulliLogit(Expr.Dot(x, m.Sample("beta", Dist.Normal(0, 5), 5))), y));
    }
}

/// <summary>A regression with an intercept for each group of about ten rows, which come in no order.</summary>
public class GroupScalingBenchmarks : GradientScaling
{
    [Params(1_000, 10_000, 100_000)]
    public int Groups { get; set; }

    [Params("normal", "logistic")]
    public string Response { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        double[] x = Data.Uniform(10 * Groups, -2, 2, seed: 1), y = Data.Uniform(10 * Groups, 0, 2, seed: 2);
        int[] group = [.. Data.Uniform(10 * Groups, 0, Groups, seed: 3).Select(u => (int)u)];
        Start(m =>
        {
            Expr intercept = m.Sample("mu", Dist.Normal(0, 5)) + m.Sample("tau", Dist.HalfNormal(1)) * m.Sample("z", Dist.Normal(0, 1), Groups);
            Expr predictor = intercept[group] + m.Sample("beta", Dist.Normal(0, 5)) * x;
            m.Observe(
                Response == "normal" ? Dist.Normal(predictor, m.Sample("sigma", Dist.HalfNormal(1))) : Dist.BernoulliLogit(predictor),
                Response == "normal" ? y : Array.ConvertAll(y, Math.Floor));
        });
    }
}
