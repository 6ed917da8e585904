namespace Mcmc.Testing;

public static partial class Laws
{
    /// <summary>Finds a kernel's transition matrix on a finite space, by running it down every branch of its random choices.</summary>
    /// <param name="kernel">The kernel. If it tunes itself, it is frozen at its first settings.</param>
    /// <param name="target">The target.</param>
    /// <param name="states">Every state that the kernel can reach. Row i of the matrix is for the state at index i.</param>
    /// <exception cref="ArgumentException">
    /// The kernel makes a continuous draw, reaches a state that is not listed, has too many branches, or remembers earlier steps.
    /// </exception>
    public static ExactLaws<TState> Exact<TState>(Transition<TState> kernel, Target<TState> target, IEnumerable<TState> states)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        return new(kernel, new FiniteSpace<TState>(target, states));
    }
}
