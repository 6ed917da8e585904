using Mcmc.Testing;

namespace Mcmc.Tests;

public class StaticInitialiserTests
{
    [Fact]
    public async Task Work_in_a_static_field_finishes_with_the_same_draws()
    {
        string[] inside = await Task.Run(() => Fields.Results).WaitAsync(TimeSpan.FromMinutes(2));
        Assert.Equal(Fields.Work(threads: 2), inside[..(inside.Length / 2)]);
        Assert.Equal(Fields.Work(threads: 1), inside[(inside.Length / 2)..]);
    }

    private static class Fields
    {
        public static readonly double[] Data = [1.5];
        public static readonly string[] Results = [.. Work(threads: 1), .. Work(threads: 4)];

        public static string[] Work(int threads)
        {
            RunOptions options = new() { Warmup = 50, Draws = 20, Threads = threads };
            Target<double> target = Target.Posterior((double x) => -x * x / 2, x => LogDensities.Normal(Data[0], x, 1), rng => rng.Normal());
            Reference<double> reference = Reference.Of(target, rng => rng.Normal(Data[0] / 2, Math.Sqrt(0.5)));
            Model large = Scaled(rows: 300_000);
            Transition<ModelPoint> walk = Kernel.RandomWalk(0.001).Within(large.Scalar("x"));
            Transition<double> deep = Enumerable.Range(0, 600).Aggregate(Kernel.Slice(), (kernel, _) => kernel.Repeat(1));
            return
            [
                Sampler.Run(target, Kernel.Slice(), 0.0, options).Summary().ToString(),
                Scaled(rows: 1).Sample(options).Summary().ToString(),

                // A lone chain shares a long loop with the idle cores.
                $"{Sampler.Run(large, walk, large.DrawPrior(new(1)), options with { Chains = 1, Warmup = 0 }).Last[0]}",
                $"{Sampler.Stream(target, deep, 0.0, options).Last()}",
                $"{Sampler.Smc(target, Kernel.Slice(), new() { Particles = 200, Threads = threads }).LogEvidence}",
                Laws.Check(Kernel.Slice(), reference, new() { Effort = 0.002, Threads = threads }).ToString(),
            ];
        }

        private static Model Scaled(int rows) => Model.Define(m =>
        {
            Vec<double> ones = Vec.Init(rows, _ => 1.0);
            m.Observe(Dist.Normal(Expr.Map(m.Sample("x", Dist.Normal(0, 1)) * ones, x => x * Data[0], _ => Data[0]), 1), ones);
        });
    }
}
