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
            Model model = Model.Define(m => m.Observe(Dist.Normal(Expr.Map(m.Sample("x", Dist.Normal(0, 1)), x => x * Data[0], _ => Data[0]), 1), Data));
            Transition<double> deep = Enumerable.Range(0, 600).Aggregate(Kernel.Slice(), (kernel, _) => kernel.Repeat(1));
            return
            [
                Sampler.Run(target, Kernel.Slice(), 0.0, options).Summary().ToString(),
                model.Sample(options).Summary().ToString(),
                $"{Sampler.Stream(target, deep, 0.0, options).Last()}",
                $"{Sampler.Smc(target, Kernel.Slice(), new() { Particles = 200, Threads = threads }).LogEvidence}",
                Laws.Check(Kernel.Slice(), reference, new() { Effort = 0.002, Threads = threads }).ToString(),
            ];
        }
    }
}
