namespace Mcmc;

public static partial class Kernel
{
    /// <summary>
    /// Metropolis-Hastings on a state that holds a momentum or a direction. It keeps going while it accepts, and turns round when it rejects,
    /// so it satisfies skew detailed balance (Turitsyn, Chertkov and Vucelja 2011). <see cref="Lift"/> hides the momentum.
    /// </summary>
    /// <param name="propose">(x, target, rng) => y. The target is there for its gradient.</param>
    /// <param name="flip">Turns the momentum round. It must be its own inverse, and leave the log density as it is.</param>
    /// <param name="logProposal">
    /// (from, to) => log q(to | from). Null if the way from flip(y) to flip(x) is as likely as that from x to y, as for leapfrog steps.
    /// </param>
    public static Transition<TState> SkewMetropolis<TState>(
        Func<TState, Target<TState>, Rng, TState> propose, Func<TState, TState> flip, Func<TState, TState, double>? logProposal = null)
    {
        ArgumentNullException.ThrowIfNull(propose);
        ArgumentNullException.ThrowIfNull(flip);
        return new SkewMetropolis<TState>(propose, flip, logProposal);
    }
}

/// <summary>Its reversal is the same kernel between two flips.</summary>
internal sealed record SkewMetropolis<TState>(
    Func<TState, Target<TState>, Rng, TState> Proposal, Func<TState, TState> Flip, Func<TState, TState, double>? LogProposal) : Transition<TState>
{
    public bool IsBackward { get; init; }

    public override string Name => IsBackward ? "SkewMetropolis(backward)" : "SkewMetropolis";

    protected override KernelSignature KernelSignature => new("skew metropolis", ("backward", IsBackward));

    protected override bool Tunes => false;

    protected override Transition<TState> Reverse() => this with { IsBackward = !IsBackward };

    protected override Stepper<TState> Start(Position<TState> position)
    {
        double logDensity = position.Target.LogDensity(position.State), flipped = position.Target.LogDensity(Flip(position.State));
        if (double.IsFinite(logDensity) && !(Math.Abs(flipped - logDensity) <= 1e-9 * (1 + Math.Abs(logDensity))))
        {
            string change = Text.Invariant($"at {Text.Of(position.State)} it goes from {logDensity} to {flipped}");
            throw new ArgumentException($"The flip of {Name} must leave the log density as it is, but {change}.");
        }

        return new Traveller(this, position);
    }

    private sealed class Traveller(SkewMetropolis<TState> kernel, Position<TState> position) : Stepper<TState>(position)
    {
        protected override void Move(Rng rng)
        {
            TState from = kernel.IsBackward ? kernel.Flip(Position.State) : Position.State;
            TState to = kernel.Proposal(from, Position.Target, rng);
            double current = CurrentLogDensity, logDensity = Evaluate(to), logRatio = logDensity - current;
            if (kernel.LogProposal is { } logProposal && logDensity > double.NegativeInfinity)
            {
                logRatio += Checked(logProposal(kernel.Flip(to), kernel.Flip(from)) - logProposal(from, to));
            }

            if (Accept(logRatio, rng))
            {
                Position.MoveTo(kernel.IsBackward ? kernel.Flip(to) : to, logDensity);
            }
            else
            {
                Position.MoveTo(kernel.Flip(Position.State), current);
            }
        }
    }
}
