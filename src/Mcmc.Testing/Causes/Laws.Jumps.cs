namespace Mcmc.Testing;

public static partial class Laws
{
    /// <summary>
    /// Whether a jump is well formed, in both directions: the opposite move undoes it, the noise has a density,
    /// the dimensions match, and its Jacobian agrees with finite differences. <see cref="DetailedBalance"/> checks the densities' constants.
    /// </summary>
    /// <param name="jump">The jump.</param>
    /// <param name="draw">rng => a state, from any distribution that covers the cases.</param>
    /// <param name="coordinates">The state's free coordinates, if they are not all the doubles that it stores, as with weights that sum to 1.</param>
    /// <param name="options">The seed and the effort.</param>
    public static Verdict Jump<TState>(Jump<TState> jump, Func<Rng, TState> draw, Lens<TState, Vec<double>>? coordinates = null, LawOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(jump);
        ArgumentNullException.ThrowIfNull(draw);
        Verdict Judge(RoundTrip<TState> trip, string subject) => trip.Explain(Points.Judge("The round trip", subject, options, rng => trip.Check(draw, rng)));
        Verdict there = Judge(new(jump.Forward, jump.Backward, coordinates), $"the jump '{jump.Name}'");
        if (!there.Holds)
        {
            return there;
        }

        Verdict back = Judge(new(jump.Backward, jump.Forward, coordinates), $"the way back of the jump '{jump.Name}'");
        return back.Holds ? there : back;
    }

    /// <summary>Whether a map, as given to <c>Kernel.Involutive</c>, is its own inverse, keeps the dimension, and has the Jacobian that is claimed.</summary>
    /// <param name="involution">(x, u) => (x', u').</param>
    /// <param name="logJacobian">(x, u) => log |det| of the map's derivative.</param>
    /// <param name="draw">rng => a pair (x, u), from any distribution.</param>
    /// <param name="options">The seed and the effort.</param>
    public static Verdict Involution<TState, TAuxiliary>(
        Func<TState, TAuxiliary, (TState, TAuxiliary)> involution,
        Func<TState, TAuxiliary, double> logJacobian,
        Func<Rng, (TState, TAuxiliary)> draw,
        LawOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(involution);
        ArgumentNullException.ThrowIfNull(logJacobian);
        ArgumentNullException.ThrowIfNull(draw);

        // The map is posed as a jump that is its own opposite, and whose noise is the second half of the pair last drawn.
        (TState State, TAuxiliary Auxiliary) pair = default;
        (TState, object?) Map(TState x, object? u) => involution(x, (TAuxiliary)u!);
        double LogJacobian((TState State, object? Noise) start, (TState, object?) _) => logJacobian(start.State, (TAuxiliary)start.Noise!);
        var move = new JumpMove<TState>("involution", _ => true, (_, _) => pair.Auxiliary, (_, _) => 0, Map, LogJacobian);
        var trip = new RoundTrip<TState>(move, move, null);
        return trip.Explain(Points.Judge("The round trip", "the involution", options, rng => trip.Check(_ => (pair = draw(rng)).State, rng)));
    }
}
