using System.Diagnostics;

namespace Mcmc.Benchmarks;

internal static class Timing
{
    /// <summary>The least milliseconds of one call, over calls that go on for so many seconds, and at least three.</summary>
    public static double Least(Action work, double seconds = 0.3)
    {
        double least = double.PositiveInfinity;
        var all = Stopwatch.StartNew();
        for (int calls = 0; calls < 3 || all.Elapsed.TotalSeconds < seconds; calls++)
        {
            long start = Stopwatch.GetTimestamp();
            work();
            least = Math.Min(least, 1e3 * (Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency);
        }

        return least;
    }

    /// <summary>Defines a model and computes its first gradient. The action computes it again.</summary>
    public static (Action Gradient, double Milliseconds) Ready(Action<ModelBuilder> definition)
    {
        var clock = Stopwatch.StartNew();
        Model model = Model.Define(definition);
        ModelPoint point = model.DrawPrior(new Rng(1));
        Conditional<ModelPoint, Vec<double>> target = model.ConditionalOf(model.Block());
        target.Given(point);
        double[] x = [.. model.Block().Get(point)], gradient = new double[x.Length];
        return double.IsFinite(target.LogDensity(x, gradient))
            ? (() => target.LogDensity(x, gradient), clock.Elapsed.TotalMilliseconds)
            : throw new InvalidOperationException("The density is not finite, so its time would mean nothing.");
    }
}
