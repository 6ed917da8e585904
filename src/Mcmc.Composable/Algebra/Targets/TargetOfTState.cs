namespace Mcmc;

/// <summary>The distribution to sample, known by its log density up to a constant. Make one with <see cref="Target"/>.</summary>
public abstract class Target<TState>
{
    /// <summary>Whether the state is a <c>Vec&lt;double&gt;</c> and the gradient can be computed.</summary>
    public virtual bool HasGradient => false;

    /// <summary>
    /// Null, unless this is a tempered target or derives from one: then the power that the likelihood now has.
    /// Whatever was written for the untempered target alone, such as a Gibbs draw, is wrong there.
    /// </summary>
    public virtual double? Power => null;

    /// <summary>The log density, up to a constant; minus infinity outside the support.</summary>
    public abstract double LogDensity(TState state);

    /// <summary>The log density at the vector <paramref name="x"/>, with its gradient written to <paramref name="gradient"/>.</summary>
    /// <exception cref="NotSupportedException"><see cref="HasGradient"/> is false.</exception>
    public virtual double LogDensity(ReadOnlySpan<double> x, Span<double> gradient) => throw new NotSupportedException(
        "The target has no gradient. Use a Model, Target.Define, Target.Of((x, gradient) => ...) or Within(lens, (state, x, gradient) => ...).");

    /// <summary>
    /// A new conditional of one part, for one chain. It is as cheap as the lens can make it, and has a gradient if the lens passes one on.
    /// A target that wraps another overrides this to hand on the conditionals of that one.
    /// </summary>
    public virtual Conditional<TState, TPart> ConditionalOf<TPart>(Lens<TState, TPart> lens) =>
        (lens ?? throw new ArgumentNullException(nameof(lens))).ConditionOn(this);

    /// <summary>A new tempered form, for one replica. A target that does not split is all likelihood.</summary>
    public virtual ITempered<TState> Temper() => new PowerPosterior<TState>(null, this, null);
}
