namespace Mcmc;

/// <summary>A function threw while a chain ran. That exception is the inner one, and the draws so far are kept here.</summary>
public sealed class SamplingException : Exception, IRunFailure
{
    internal SamplingException(int chain, long iteration, string kernelPath, string state, Exception cause)
        : this(Text.Invariant($"Chain {chain} failed at iteration {iteration} in {kernelPath}{state}"), chain, iteration, kernelPath, cause)
    {
    }

    internal SamplingException(string where, int chain, long iteration, string kernelPath, Exception cause)
        : base($"{where}: {cause.Message}", cause) =>
        (Chain, Iteration, KernelPath) = (chain, iteration, kernelPath);

    /// <summary>The chain, or in SMC the particle, counted from 0.</summary>
    public int Chain { get; }

    /// <summary>The step that failed, counted from 1 with warm-up included; 0 if the chain failed at its start. In SMC, the stage.</summary>
    public long Iteration { get; }

    /// <summary>The names from the root of the kernel's tree to the kernel that was running.</summary>
    public string KernelPath { get; }

    /// <summary>
    /// The trace so far, of the type that the run would have returned. It is null if no chain had started,
    /// and for a stream, which has already handed its draws over.
    /// </summary>
    public Draws? Draws { get; internal set; }

    void IRunFailure.Hold(Draws draws) => Draws = draws;
}
