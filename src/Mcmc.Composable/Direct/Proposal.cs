namespace Mcmc;

/// <summary>Makes proposals.</summary>
public static class Proposal
{
    /// <summary>The distribution with these independent draws and this log density, constant and all.</summary>
    public static Proposal<TState> Of<TState>(Func<Rng, TState> draw, Func<TState, double> logDensity)
    {
        ArgumentNullException.ThrowIfNull(draw);
        ArgumentNullException.ThrowIfNull(logDensity);
        return new(draw, logDensity);
    }
}

/// <summary>A distribution that can be both drawn from and evaluated, for rejection and importance sampling.</summary>
public sealed class Proposal<TState> : Target<TState>
{
    private readonly Func<Rng, TState> _draw;
    private readonly Func<TState, double> _logDensity;

    internal Proposal(Func<Rng, TState> draw, Func<TState, double> logDensity) => (_draw, _logDensity) = (draw, logDensity);

    /// <summary>An independent draw.</summary>
    public TState Draw(Rng rng) => _draw(rng ?? throw new ArgumentNullException(nameof(rng)));

    /// <inheritdoc/>
    public override double LogDensity(TState state) => _logDensity(state);

    /// <summary>
    /// A change of variables: the distribution of the state whose coordinates have this one, with the Jacobian in its density.
    /// A normal through <c>Bijection.Log</c> is a log-normal.
    /// </summary>
    public Proposal<TOuter> Through<TOuter>(Bijection<TOuter, TState> bijection)
    {
        ArgumentNullException.ThrowIfNull(bijection);
        return new(rng => bijection.Inverse(_draw(rng)), state =>
        {
            TState coordinates = bijection.Forward(state);
            double logJacobian = bijection.LogJacobian(coordinates);
            return double.IsFinite(logJacobian) ? _logDensity(coordinates) - logJacobian : double.NegativeInfinity;
        });
    }

    /// <summary>A draw with its log(target / proposal), which is finite or minus infinity.</summary>
    internal (TState State, double LogRatio) DrawFor(Target<TState> target, Rng rng)
    {
        TState state = _draw(rng);
        double logTarget = target.LogDensity(state), logProposal = _logDensity(state);
        double logRatio = double.IsNegativeInfinity(logTarget) ? logTarget : logTarget - logProposal;
        if (logRatio < double.PositiveInfinity)
        {
            return (state, logRatio);
        }

        const string Advice = "The target must be minus infinity outside its support, and the proposal's density must be that of its draws.";
        string densities = Text.Invariant($"the log density of the target is {logTarget} and that of the proposal is {logProposal}");
        throw new ArgumentException($"At the draw {Text.Of(state)} {densities}, so they have no finite ratio. {Advice}");
    }
}
