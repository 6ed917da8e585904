namespace Mcmc;

/// <summary>How far one chain is through its warm-up. Every stepper of the chain reads the same clock.</summary>
internal sealed class WarmupClock(int iterations)
{
    public int Iterations { get; } = iterations;

    /// <summary>The warm-up iterations that are complete.</summary>
    public int Done { get; set; }

    public bool IsRunning => Done < Iterations;
}
