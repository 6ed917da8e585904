namespace Mcmc;

public static partial class Kernel
{
    /// <summary>Moves each walker in turn by a Metropolis-Hastings proposal that may look at the others.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="propose">
    /// (walker, others, rng) => the proposal, and the logarithm of its Hastings ratio and Jacobian. The others are a view of a buffer: do not keep it.
    /// </param>
    public static Transition<Ensemble<TState>> EnsembleMove<TState>(
        string name, Func<TState, Vec<TState>, Rng, (TState Proposal, double LogCorrection)> propose)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(propose);
        return new EnsembleMove<TState>(name, propose);
    }
}

internal sealed record EnsembleMove<TState>(string Label, Func<TState, Vec<TState>, Rng, (TState Proposal, double LogCorrection)> Proposal)
    : Transition<Ensemble<TState>>
{
    public bool IsBackward { get; init; }

    /// <summary>Refuses walkers from which the move could never reach the whole space.</summary>
    public Action<string, Vec<TState>>? RequireSpread { get; init; }

    public override string Name => IsBackward ? $"{Label}, backward" : Label;

    protected override KernelSignature KernelSignature => new("ensemble move", ("name", Label), ("backward", IsBackward));

    protected override bool Tunes => false;

    protected override Transition<Ensemble<TState>> Reverse() => this with { IsBackward = !IsBackward };

    protected override Stepper<Ensemble<TState>> Start(Position<Ensemble<TState>> position)
    {
        RequireSpread?.Invoke(Name, position.State.Walkers);
        return new Sweep(this, position);
    }

    private sealed class Sweep(EnsembleMove<TState> kernel, Position<Ensemble<TState>> position) : Stepper<Ensemble<TState>>(position)
    {
        private readonly Target<TState> _target = EnsembleTarget<TState>.OfOneWalker(kernel, position.Target);
        private double[] _logDensities = [];
        private long _seenVersion = -1;

        protected override void Move(Rng rng)
        {
            TState[] walkers = Position.State.Walkers.ToArray();
            if (Position.Version != _seenVersion)
            {
                _logDensities = Array.ConvertAll(walkers, walker => Checked(_target.LogDensity(walker)));
            }

            // The others keep their order whichever way the sweep runs, so that its reversal makes the same proposals.
            int last = walkers.Length - 1;
            TState[] others = kernel.IsBackward ? walkers[..last] : walkers[1..];
            for (int visit = 0; visit <= last; visit++)
            {
                int i = kernel.IsBackward ? last - visit : visit;
                (TState proposal, double logCorrection) = kernel.Proposal(walkers[i], Vec.Own(others), rng);
                double logDensity = Checked(_target.LogDensity(proposal));
                if (Accept(logDensity - _logDensities[i] + Checked(logCorrection), rng))
                {
                    (walkers[i], _logDensities[i]) = (proposal, logDensity);
                }

                if (visit < last)
                {
                    others[kernel.IsBackward ? i - 1 : i] = walkers[i];
                }
            }

            Position.MoveTo(new(Vec.Own(walkers)), _logDensities.Sum());
            _seenVersion = Position.Version;
        }
    }
}
