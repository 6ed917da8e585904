namespace Mcmc;

/// <summary>How far one chain is through its warm-up. Every stepper of the chain reads the same clock.</summary>
internal sealed class WarmupClock(int iterations)
{
    public int Iterations { get; } = iterations;

    /// <summary>The warm-up iterations that are complete.</summary>
    public int Done { get; set; }

    /// <summary>How far back the chain's kernels are taken, if it warmed up before they were replaced.</summary>
    public int ReplacementsUndone { get; init; }

    public double AcceptanceCeiling { get; set; } = 1;

    public bool IsRunning => Done < Iterations;
}
