namespace Mcmc.Testing;

/// <summary>Leads code down one branch, picked by a seed with no regard to the weights, and keeps its probability.</summary>
internal sealed class RandomBranch(long seed) : RandomSource
{
    private readonly Rng _rng = new(seed);

    public double Probability { get; private set; } = 1;

    public override bool MakesChoices => true;

    // Only a kernel with a memory gets here, since the walk down all its branches met no continuous draw.
    public override ulong NextBits()
    {
        Probability = double.NaN;
        return _rng.NextBits();
    }

    public override int Choose(ReadOnlySpan<double> weights)
    {
        int taken = _rng.Integer(weights.Length);
        while (weights[taken] == 0)
        {
            taken = (taken + 1) % weights.Length;
        }

        Probability *= weights[taken] / weights.ToArray().Sum();
        return taken;
    }

    public override int ChooseUniformly(int count)
    {
        Probability /= count;
        return _rng.Integer(count);
    }
}
