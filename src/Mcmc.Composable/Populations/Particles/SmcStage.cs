namespace Mcmc;

/// <summary>One stage of tempered SMC: particles are weighted for a higher power, resampled and moved.</summary>
public sealed class SmcStage
{
    internal SmcStage(double power, double ess, int moves, bool isMixed, KernelReport report) =>
        (Power, Ess, Moves, IsMixed, Report) = (power, ess, moves, isMixed, report);

    /// <summary>The power of the likelihood.</summary>
    public double Power { get; }

    /// <summary>The effective sample size of the weights, before resampling.</summary>
    public double Ess { get; }

    /// <summary>The steps of the kernel that each particle took.</summary>
    public int Moves { get; }

    /// <summary>The kernel as it was tuned for this stage, with what each node did.</summary>
    public KernelReport Report { get; }

    internal bool IsMixed { get; }

    /// <summary>The stage's figures on one line.</summary>
    public override string ToString() => Text.Invariant($"power {Power,-10:G4} ESS {Ess,-8:F0} moves {Moves,-5} acceptance {Report.Acceptance:F3}");
}
