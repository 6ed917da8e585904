using BenchmarkDotNet.Attributes;

namespace Mcmc.Benchmarks;

/// <summary>A step of NUTS on the group means of a hierarchy: in a record under Target.Define, against the same Model.</summary>
public class RecordBenchmarks
{
    private const int Steps = 200;
    private IEnumerator<ModelPoint> _model = null!;
    private IEnumerator<Hier> _record = null!;

    [Params(8, 100, 1000)]
    public int Groups { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var rng = new Rng(1);
        double[] y = [.. Enumerable.Range(0, Groups).Select(_ => rng.Normal(0, 1.5))];
        Model model = Model.Define(m => m.Observe(Dist.Normal(m.Sample("theta", Dist.Normal(0, m.Sample("tau", Dist.Gamma(3, 3))), Groups), 1), y));
        var (tau, theta) = (Lens.Field((Hier s) => s.Tau), Lens.Field((Hier s) => s.Theta));
        Target<Hier> target = Target.Define<Hier>(s => Dist.Gamma(3, 3).LogDensity(s[tau])
            + Expr.Sum(Dist.Normal(0, s[tau]).LogDensity(s[theta])) + Expr.Sum(Dist.Normal(s[theta], 1).LogDensity(y)));

        // One start and one seed, so that both take the same steps.
        ModelPoint start = model.DrawPrior(rng);
        var options = new RunOptions { Warmup = 300 };
        _model = Sampler.Stream(model, Kernel.Nuts().Within(model.Block("theta")), start, options).GetEnumerator();
        _record = Sampler.Stream(target, Kernel.Nuts().Within(theta), new Hier(start.Scalar("tau"), start.Vector("theta")), options).GetEnumerator();
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Steps)]
    public int InModel() => Advance(_model);

    [Benchmark(OperationsPerInvoke = Steps)]
    public int InRecord() => Advance(_record);

    private static int Advance<T>(IEnumerator<T> chain) => Enumerable.Range(0, Steps).Count(_ => chain.MoveNext());

    private sealed record Hier(double Tau, Vec<double> Theta);
}
