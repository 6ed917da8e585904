namespace Mcmc;

/// <summary>The prior times a power of the likelihood. It belongs to one replica, which changes the power and then moves its position.</summary>
public interface ITempered<TState>
{
    /// <summary>The target at the present power, which is 1 at first.</summary>
    Target<TState> Target { get; }

    /// <summary>Whether the power 0 gives a distribution, without which there is no evidence.</summary>
    bool HasPrior { get; }

    /// <summary>An independent draw from the prior, or null if there is none.</summary>
    Func<Rng, TState>? DrawPrior { get; }

    /// <summary>Sets the power of the likelihood, from 0 to 1.</summary>
    void SetPower(double power);

    /// <summary>The term that the power multiplies. It is minus infinity where the prior is zero, and may be NaN.</summary>
    double LogLikelihood(TState state);
}
