namespace Mcmc;

/// <summary>A target that can tell cheaply whether a state is one that it allows at all.</summary>
internal interface IKnowsSupport<in TState>
{
    /// <exception cref="InvalidOperationException">It is not. The message names the value and what it must be.</exception>
    void RequireInSupport(TState state);
}
