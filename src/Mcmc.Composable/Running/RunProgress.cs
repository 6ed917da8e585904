namespace Mcmc;

/// <summary>How far one chain has come.</summary>
public sealed record RunProgress
{
    /// <summary>The chain, counted from 0.</summary>
    public int Chain { get; init; }

    /// <summary>The number of chains in the run.</summary>
    public int Chains { get; init; }

    /// <summary>The steps taken, warm-up included.</summary>
    public long Iteration { get; init; }

    /// <summary>The steps that the chain will take in all; <see cref="long.MaxValue"/> for an endless stream.</summary>
    public long Iterations { get; init; }

    /// <summary>Whether the chain is still in warm-up.</summary>
    public bool IsWarmup { get; init; }

    /// <summary>The divergences that its kernels have reported since warm-up.</summary>
    public long Divergences { get; init; }
}
