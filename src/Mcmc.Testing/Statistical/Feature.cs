namespace Mcmc.Testing;

/// <summary>What a contrast reads of one statistic: its score, or the centred square of that, which measures spread.</summary>
/// <param name="Name">The statistic's name.</param>
/// <param name="Index">Its place in the panel.</param>
/// <param name="IsSpread">Whether the square is meant.</param>
internal sealed record Feature(string Name, int Index, bool IsSpread = false)
{
    public Feature Spread => this with { IsSpread = true };

    /// <summary>The factor that turns its values back into normal scores, or their squares.</summary>
    public double Unit => IsSpread ? Scale.LargestScore * Scale.LargestScore : Scale.LargestScore;

    public double[] Of(Scored[] batch) => IsSpread ? batch[Index].Spreads : batch[Index].Scores;

    public override string ToString() => IsSpread ? $"the spread of {Name}" : Name;
}
