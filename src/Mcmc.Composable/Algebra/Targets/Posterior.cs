using System.Buffers;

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
    : Target<TState>, ITempered<TState>
{
    private const int MostOnStack = 256;

    public override bool HasGradient => likelihood.HasGradient && prior is not { HasGradient: false };

    public override double? Power => power;

    public Target<TState> Target => this;

    public bool HasPrior => prior is not null;

    public Func<Rng, TState>? DrawPrior => drawPrior;

    public void SetPower(double value) => power = value;

    public double LogLikelihood(TState state) => double.IsFinite(prior?.LogDensity(state) ?? 0) ? likelihood.LogDensity(state) : double.NegativeInfinity;

    public override double LogDensity(TState state)
    {
        double logPrior = prior?.LogDensity(state) ?? 0;
        return NeedsLikelihood(logPrior) ? logPrior + (power ?? 1) * likelihood.LogDensity(state) : logPrior;
    }

    public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
    {
        gradient.Clear();
        double logPrior = prior?.LogDensity(x, gradient) ?? 0, weight = power ?? 1;
        if (!NeedsLikelihood(logPrior))
        {
            return logPrior;
        }

        double[]? rented = x.Length > MostOnStack ? ArrayPool<double>.Shared.Rent(x.Length) : null;
        Span<double> slopes = rented is null ? stackalloc double[x.Length] : rented.AsSpan(0, x.Length);
        double logLikelihood = likelihood.LogDensity(x, slopes);
        for (int i = 0; i < slopes.Length; i++)
        {
            gradient[i] += weight * slopes[i];
        }

        if (rented is not null)
        {
            ArrayPool<double>.Shared.Return(rented);
        }

        return logPrior + weight * logLikelihood;
    }

    public override ITempered<TState> Temper() => new PowerPosterior<TState>(prior, likelihood, drawPrior);

    // At the power 0 the target is the whole prior, even where the likelihood is zero.
    private bool NeedsLikelihood(double logPrior) => power != 0 && double.IsFinite(logPrior);
}
