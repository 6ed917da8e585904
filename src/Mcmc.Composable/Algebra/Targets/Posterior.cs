namespace Mcmc;

public static partial class Target
{
    /// <summary>A target that is a prior times a likelihood. Tempering then flattens the likelihood alone, and finds the evidence.</summary>
    /// <param name="logPrior">The log density of a proper prior, up to a constant.</param>
    /// <param name="logLikelihood">The log likelihood, with its constant if the evidence is wanted. It is not called where the prior is zero.</param>
    /// <param name="drawPrior">An independent draw from the prior. SMC needs one, and parallel tempering mixes faster with one.</param>
    public static Target<TState> Posterior<TState>(Func<TState, double> logPrior, Func<TState, double> logLikelihood, Func<Rng, TState>? drawPrior = null)
    {
        ArgumentNullException.ThrowIfNull(logPrior);
        ArgumentNullException.ThrowIfNull(logLikelihood);
        return Posterior(Of(logPrior), Of(logLikelihood), drawPrior);
    }

    /// <summary>A prior times a likelihood, each given as a target. It has a gradient if both have.</summary>
    /// <param name="prior">A proper prior, up to a constant.</param>
    /// <param name="likelihood">The likelihood, with its constant if the evidence is wanted. It is not evaluated where the prior is zero.</param>
    /// <param name="drawPrior">An independent draw from the prior. SMC needs one, and parallel tempering mixes faster with one.</param>
    public static Target<TState> Posterior<TState>(Target<TState> prior, Target<TState> likelihood, Func<Rng, TState>? drawPrior = null)
    {
        ArgumentNullException.ThrowIfNull(prior);
        ArgumentNullException.ThrowIfNull(likelihood);
        return new PowerPosterior<TState>(prior, likelihood, drawPrior, power: null);
    }
}

/// <summary>log prior + power * log likelihood. With no power it is the posterior itself, which never changes and can be shared.</summary>
internal sealed class PowerPosterior<TState>(Target<TState>? prior, Target<TState> likelihood, Func<Rng, TState>? drawPrior, double? power = 1)
    : SumTarget<TState>(prior, likelihood), ITempered<TState>
{
    public override double? Power => power;

    public Target<TState> Target => this;

    public bool HasPrior => First is not null;

    public Func<Rng, TState>? DrawPrior => drawPrior;

    protected override double Weight => power ?? 1;

    public void SetPower(double value) => power = value;

    public double LogLikelihood(TState state) => double.IsFinite(First?.LogDensity(state) ?? 0) ? Second.LogDensity(state) : double.NegativeInfinity;

    public override ITempered<TState> Temper() => new PowerPosterior<TState>(First, Second, drawPrior);
}
