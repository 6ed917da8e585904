namespace Mcmc.Testing;

public static partial class Reference
{
    /// <summary>The reference for an ensemble of so many walkers, each with this distribution. A few more than the dimension are enough.</summary>
    public static Reference<Ensemble<TState>> ForWalkers<TState>(this Reference<TState> reference, int walkers)
    {
        ArgumentNullException.ThrowIfNull(reference);
        ArgumentOutOfRangeException.ThrowIfLessThan(walkers, 2);
        return new(
            reference.Target.ForWalkers(), rng => Ensemble.Init(walkers, _ => reference.Draw(rng)), Text.Invariant($"{walkers} walkers on {reference.Name}"))
        {
            TemperedDraw = reference.TemperedDraw is { } draw ? (power, rng) => Ensemble.Init(walkers, _ => draw(power, rng)) : null,
        };
    }

    /// <summary>The reference for a state with an independent momentum, on which to test a kernel before it is given to <c>Kernel.Lift</c>.</summary>
    public static Reference<(TState, TMomentum)> Zip<TState, TMomentum>(this Reference<TState> reference, Reference<TMomentum> momentum)
    {
        ArgumentNullException.ThrowIfNull(reference);
        ArgumentNullException.ThrowIfNull(momentum);
        var target = new IndependentPair<TState, TMomentum>(reference.Target, momentum.Target);
        return new(target, rng => (reference.Draw(rng), momentum.Draw(rng)), $"{reference.Name} with {momentum.Name}")
        {
            States = [.. reference.States.SelectMany(_ => momentum.States, (state, other) => (state, other))],
        };
    }

    /// <summary>
    /// The reference for an estimate of this one's density. Seeds are drawn by rejection, in proportion to their estimates.
    /// A biased estimate then fails a law, as a wrong kernel does.
    /// </summary>
    /// <param name="exact">The distribution that the values should have.</param>
    /// <param name="estimated">The target, from <c>Target.Estimated</c>.</param>
    /// <param name="logBound">The most by which a log estimate can exceed the exact log density.</param>
    public static Reference<Seeded<TState>> EstimatedBy<TState>(this Reference<TState> exact, Target<Seeded<TState>> estimated, double logBound)
    {
        const int MostTries = 1_000_000;
        ArgumentNullException.ThrowIfNull(exact);
        ArgumentNullException.ThrowIfNull(estimated);
        Require.Finite(logBound);
        Seeded<TState> Draw(Rng rng)
        {
            TState value = exact.Draw(rng);
            double logDensity = exact.Target.LogDensity(value);
            for (int tries = 0; tries < MostTries; tries++)
            {
                Seeded<TState> state = Seeded.At(value, rng);
                double excess = estimated.LogDensity(state) - logDensity;
                if (excess > logBound + 1e-9)
                {
                    throw new ArgumentException(Text.Invariant($"At {Text.Of(value)} a log estimate exceeds the log density by {excess:G4}, above logBound."));
                }

                if (rng.BernoulliLog(excess - logBound))
                {
                    return state;
                }
            }

            throw new ArgumentException($"At {Text.Of(value)} no estimate came near logBound. Give the two targets the same constant.");
        }

        return new(estimated, Draw, $"an estimate of {exact.Name}");
    }
}
