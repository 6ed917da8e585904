namespace Mcmc;

/// <summary>Makes pseudo-priors.</summary>
public static class PseudoPrior
{
    /// <summary>A distribution for a model's parameters while the chain is in another model. The closer to their posterior, the better.</summary>
    /// <param name="model">The states of the model.</param>
    /// <param name="draw">rng => its parameters.</param>
    /// <param name="logDensity">parameters => their normalised log density.</param>
    public static PseudoPrior<TState> Of<TState, TCase>(Case<TState, TCase> model, Func<Rng, TCase> draw, Func<TCase, double> logDensity)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(draw);
        ArgumentNullException.ThrowIfNull(logDensity);
        return new(model.Name, model.Contains, rng => model.Make(draw(rng)), state => logDensity(model.Get(state)));
    }
}

/// <summary>One model of a Carlin-Chib sampler. Make one with <see cref="PseudoPrior"/>.</summary>
public sealed class PseudoPrior<TState>
{
    internal PseudoPrior(string name, Func<TState, bool> contains, Func<Rng, TState> draw, Func<TState, double> logDensity) =>
        (Name, Contains, Draw, LogDensity) = (name, contains, draw, logDensity);

    internal string Name { get; }

    internal Func<TState, bool> Contains { get; }

    internal Func<Rng, TState> Draw { get; }

    internal Func<TState, double> LogDensity { get; }

    /// <summary>The model's name.</summary>
    public override string ToString() => Name;
}
