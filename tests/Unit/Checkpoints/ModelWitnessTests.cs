using System.Buffers.Binary;
using System.Text;

namespace Mcmc.Tests;

/// <summary>In each model the change is hidden while a rare indicator is off, so the log densities along the chain do not show it.</summary>
public sealed class ModelWitnessTests : CheckpointFolder
{
    private static readonly double[] Y = [5, -5, 5, -5];

    private static readonly Dictionary<string, Func<bool, Expr, Expr>> Means = new()
    {
        ["predictor"] = (isOther, c) => c * (isOther ? new[] { 1.0, -1, 1, -1 } : [1, 1, 1, 1]),
        ["constant"] = (isOther, c) => c + (isOther ? 1 : 2),
        ["function"] = (isOther, c) => isOther ? Expr.Sin(c) : Expr.Cos(c),
        ["index"] = (isOther, c) => Expr.Concat(c, c * c, 3)[isOther ? new[] { 0, 2, 1, 1 } : [0, 1, 2, 1]],
        ["matrix"] = (isOther, c) => Expr.Dot(Mat.Init(4, 2, (i, j) => isOther && i == 3 ? 7 : i + j), Expr.Concat(c, c * c)),
        ["scan"] = (isOther, c) => Expr.Scan(c, Y, (h, y) => Expr.Tanh(h * y) + (isOther ? 1 : 2)).Slice(1, 4),
    };

    public static IEnumerable<object[]> Changes => from name in Means.Keys from isElsewhere in new[] { false, true } select new object[] { name, isElsewhere };

    [Theory]
    [MemberData(nameof(Changes))]
    public void A_hidden_change_is_refused_here_and_by_another_build(string change, bool isElsewhere)
    {
        Run(c => Means[change](false, c), Y, 2);
        if (isElsewhere)
        {
            PretendAnotherBuild();
        }

        AssertRefused("a predictor, a constant or a formula has changed", () => Run(c => Means[change](true, c), Y, 4));
        Assert.True(Run(c => Means[change](false, c), Y, 4).IsComplete);
    }

    [Fact]
    public void A_last_digit_counts_only_where_the_checkpoint_was_made()
    {
        double[] other = [5, -5, Math.BitIncrement(5), -5];
        Run(c => c * Y, Y, 2);
        AssertRefused("observed values have changed", () => Run(c => c * Y, other, 4));
        AssertRefused("a predictor", () => Run(c => c * other, Y, 4));
        PretendAnotherBuild();
        AssertRefused("observed values have changed", () => Run(c => c * Y, [-5, 5, 5, -5], 4));
        Assert.True(Run(c => c * other, other, 4).IsComplete);
    }

    [Fact]
    public void The_names_of_data_and_the_order_of_terms_are_no_part_of_a_model()
    {
        static Model With(params (string Name, double Value)[] data) => Model.Define(m =>
        {
            Expr mu = m.Sample("mu", Dist.Normal(0, 1));
            Array.ForEach(data, datum => m.Observe(datum.Name, Dist.Normal(mu, 1), datum.Value));
        });
        With(("a", 1), ("b", 2)).Sample(Saved(2, 5));
        Assert.True(With(("c", 2), ("d", 1)).Sample(Saved(4, 5)).IsComplete);
    }

    private Trace<ModelPoint> Run(Func<Expr, Expr> mean, double[] y, int draws)
    {
        Model model = Model.Define(m => m.Observe("y", Dist.Normal(m.Sample("g", Dist.Bernoulli(1e-9)) * mean(m.Sample("c", Dist.Normal(0, 1))), 1), y));
        return Sampler.Run(model, Kernel.Identity<ModelPoint>(), model.DrawPrior(new Rng(1)), Saved(draws, 0) with { Chains = 1 });
    }

    private void PretendAnotherBuild()
    {
        byte[] state = File.ReadAllBytes(FileOf("chain-0.state"));
        state[state.AsSpan().IndexOf(Encoding.Unicode.GetBytes(Origin.Build))] ^= 1;
        BinaryPrimitives.WriteUInt32LittleEndian(state.AsSpan(^4), Bytes.Checksum(state.AsSpan(..^4)));
        File.WriteAllBytes(FileOf("chain-0.state"), state);
    }
}
