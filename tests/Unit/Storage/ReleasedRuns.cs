using System.Collections.Immutable;

namespace Mcmc.Tests;

/// <summary>Programs that version 0.1.0 ran to write the checkpoints in Version1Defaults. They use nothing newer, and must not change.</summary>
internal static class ReleasedRuns
{
    public static RunOptions Options => new() { Chains = 2, Threads = 1, Warmup = 200, Draws = 6, Seed = 1 };

    public static Model ModelOf(string name) => name switch
    {
        "hierarchy" => Model.Define(m =>
        {
            Expr mu = m.Sample("mu", Dist.Normal(0, 5)), tau = m.Sample("tau", Dist.LogNormal(1, 0.5));
            Expr theta = m.Sample("theta", Dist.Normal(mu, tau), 4);
            m.Observe("y", Dist.Normal(theta, 1), new[] { -3.0, 0.5, 2, 6 });
        }),
        "change" => Model.Define(m =>
        {
            Expr at = m.Sample("at", Dist.Uniform(0, 7)), early = m.Sample("early", Dist.Normal(0, 2)), late = m.Sample("late", Dist.Normal(0, 2));
            Expr mean = Expr.Where(Expr.Less(new[] { 1.0, 2, 3, 4, 5, 6 }, at), early, late);
            m.Observe("y", Dist.Normal(mean, 1), new[] { -0.5, 0.1, -0.2, 1.1, 0.7, 1.4 });
        }),
        _ => Model.Define(m =>
        {
            Expr size = m.Sample("size", Dist.Binomial(1500, 0.06)), counts = m.Sample("counts", Dist.Poisson(4), 3);
            m.Observe("caught", Dist.Binomial(size, 0.3), new[] { 25, 31, 28, 22, 30, 27, 26, 33, 24, 29, 28, 27 });
            m.Observe("seen", Dist.Normal(counts, 1.5), new[] { 2.0, 5, 7 });
        }),
    };

    public static Trace<Basket> Baskets(RunOptions options)
    {
        Serializer weights = Serializer.Of<Dictionary<string, double>>(
            (map, writer) => Array.ForEach([map["b"], map["a"]], writer.Write),
            reader => new() { ["b"] = reader.ReadDouble(), ["a"] = reader.ReadDouble() });
        Serializer items = Serializer.Of<ImmutableSortedSet<int>>(
            (set, writer) => Array.ForEach([set.Min, set.Max], writer.Write),
            reader => [reader.ReadInt32(), reader.ReadInt32()]);
        Transition<Basket> redraw = Kernel.Of<Basket>("redraw", (_, _, rng) =>
            new(new() { ["b"] = rng.Integer(100), ["a"] = -rng.Integer(100) }, [5 + rng.Integer(2), 10 + rng.Integer(2)]));
        Basket start = new(new() { ["b"] = 0, ["a"] = 0 }, [5, 10]);
        return Sampler.Run(Target.Of((Basket _) => 0), redraw, start, options with { Serializers = [weights, items] });
    }

    public sealed record Basket(Dictionary<string, double> Weights, ImmutableSortedSet<int> Items);
}
