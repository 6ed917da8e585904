namespace Mcmc;

public static partial class Kernel
{
    /// <summary>The Metropolis kernel, for a proposal that is as likely from x to y as from y to x.</summary>
    /// <param name="propose">(x, rng) => y.</param>
    public static Transition<TState> Metropolis<TState>(Func<TState, Rng, TState> propose)
    {
        ArgumentNullException.ThrowIfNull(propose);
        return new MetropolisHastings<TState>(nameof(Metropolis), propose, null);
    }

    /// <summary>The Metropolis-Hastings kernel, for any proposal with a known density.</summary>
    /// <param name="propose">(x, rng) => y.</param>
    /// <param name="logProposal">(from, to) => log q(to | from), with every term that depends on either.</param>
    public static Transition<TState> MetropolisHastings<TState>(Func<TState, Rng, TState> propose, Func<TState, TState, double> logProposal)
    {
        ArgumentNullException.ThrowIfNull(propose);
        ArgumentNullException.ThrowIfNull(logProposal);
        return new MetropolisHastings<TState>(nameof(MetropolisHastings), propose, logProposal);
    }

    /// <summary>Accepts by Barker's (Boltzmann's) rule, r / (1 + r), in place of min(1, r).</summary>
    /// <param name="propose">(x, rng) => y.</param>
    /// <param name="logProposal">(from, to) => log q(to | from); null for a symmetric proposal.</param>
    public static Transition<TState> Barker<TState>(Func<TState, Rng, TState> propose, Func<TState, TState, double>? logProposal = null)
    {
        ArgumentNullException.ThrowIfNull(propose);
        return new MetropolisHastings<TState>(nameof(Barker), propose, logProposal) { UsesBarkerRule = true };
    }

    /// <summary>Proposes from one fixed distribution. It mixes well only if that has tails at least as heavy as the target's.</summary>
    /// <param name="propose">rng => y.</param>
    /// <param name="logProposal">y => log q(y), up to a constant.</param>
    public static Transition<TState> Independence<TState>(Func<Rng, TState> propose, Func<TState, double> logProposal)
    {
        ArgumentNullException.ThrowIfNull(propose);
        ArgumentNullException.ThrowIfNull(logProposal);
        return new MetropolisHastings<TState>(nameof(Independence), (_, rng) => propose(rng), (_, to) => logProposal(to));
    }
}

internal sealed record MetropolisHastings<TState>(string Label, Func<TState, Rng, TState> Proposal, Func<TState, TState, double>? LogProposal)
    : Transition<TState>
{
    public bool UsesBarkerRule { get; init; }

    public override string Name => Label;

    public override bool IsReversible => true;

    protected override KernelSignature KernelSignature => new("metropolis-hastings", ("barker", UsesBarkerRule));

    protected override bool Tunes => false;

    protected override Stepper<TState> Start(Position<TState> position) =>
        LogProposal is null && !UsesBarkerRule ? new Symmetric(Proposal, position) : new General(this, position);

    private sealed class Symmetric(Func<TState, Rng, TState> proposal, Position<TState> position) : Stepper<TState>(position)
    {
        protected override void Move(Rng rng) => Propose(proposal(Position.State, rng), 0, rng);
    }

    private sealed class General(MetropolisHastings<TState> kernel, Position<TState> position) : Stepper<TState>(position)
    {
        protected override void Move(Rng rng)
        {
            TState from = Position.State, to = kernel.Proposal(from, rng);
            double logDensity = Evaluate(to);
            double logRatio = logDensity - CurrentLogDensity;

            // The proposal's density need not be defined from a point outside the support.
            if (kernel.LogProposal is { } logProposal && logDensity > double.NegativeInfinity)
            {
                logRatio += Checked(logProposal(to, from) - logProposal(from, to));
            }

            // log(r / (1 + r)) = -log(1 + 1 / r).
            if (Accept(kernel.UsesBarkerRule ? -Special.Log1pExp(-logRatio) : logRatio, rng))
            {
                Position.MoveTo(to, logDensity);
            }
        }
    }
}
