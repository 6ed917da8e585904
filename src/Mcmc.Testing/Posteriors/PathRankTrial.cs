namespace Mcmc.Testing;

/// <summary>The truth is put at a random place in a path, whose past is made by the reversal. The place is then independent of the path.</summary>
internal sealed class PathRankTrial<TState, TData>(GivenData<TState, TData> kernel, Panel<Joint<TState, TData>> panel, LawOptions options)
    : RankTrial<TState, TData>(kernel, panel, options)
{
    protected override int Length => Steps;

    protected override IEnumerable<(TState State, double LogDensity)> Sample(Joint<TState, TData> truth, Rng rng)
    {
        // A kernel that does not know its reversal is held to being its own.
        Transition<TState> forward = Kernel.Tuned(truth, rng), backward = forward.TryReverse() ?? forward;
        if (forward.RemembersAnywhere)
        {
            throw FaultException.InReference($"A path cannot be run both ways by a kernel that hides a momentum. Use Laws.TwoSample.");
        }

        int place = rng.Integer(Steps + 1);
        return Walk(Steppers.Frozen(backward, truth.Posterior, truth.Parameters), place, rng)
            .Concat(Walk(Steppers.Frozen(forward, truth.Posterior, truth.Parameters), Steps - place, rng));
    }

    // Ties are not broken at random: each contrast is averaged over the tied ranks, which has the same mean and less noise.
    protected override (double Location, double Spread, double Extremes) Compare(double truth, ReadOnlySpan<double> sample)
    {
        int below = 0, above = 0;
        foreach (double value in sample)
        {
            below += Order(value, truth) < 0 ? 1 : 0;
            above += Order(value, truth) > 0 ? 1 : 0;
        }

        double n = Steps, tied = n + 1 - below - above, centre = (below - above) / n;
        double square = centre * centre + (tied * tied - 1) / (3 * n * n), meanSquare = (n + 2) / (3 * n);
        int endsReached = (below == 0 ? 1 : 0) + (above == 0 ? 1 : 0);
        return (centre, square - meanSquare, endsReached / tied - 2 / (n + 1));
    }
}
