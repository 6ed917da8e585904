namespace Mcmc;

/// <summary>Independent draws from a normal that matches the posterior at its top, in unconstrained coordinates. They are one chain.</summary>
public sealed class LaplaceApproximation : Draws
{
    // The share of effective draws below which the normal is off by more than about 0.6 sd in some direction.
    private const double LeastEfficiency = 0.7;

    private readonly Lazy<StoredColumns> _columns;
    private readonly int _modes;

    /// <summary>The log ratios are those of the posterior to the normal, at each draw.</summary>
    internal LaplaceApproximation(ModelPoint centre, double logEvidence, ModelPoint[] points, double[] logRatios, int modes)
    {
        (Centre, LogEvidence, _modes) = (centre, logEvidence, modes);
        Efficiency = double.IsFinite(LogWeights.Normalise(logRatios)) ? LogWeights.Ess(logRatios) / points.Length : 0;
        _columns = new(() => ColumnFinder.Find<ModelPoint>([points]));
    }

    /// <summary>The point at the centre of the normal. For a parameter with bounds it differs from the mode, as the density has the Jacobian.</summary>
    public ModelPoint Centre { get; }

    /// <summary>Laplace's estimate of the log of the marginal likelihood.</summary>
    public double LogEvidence { get; }

    /// <summary>The share of the draws that would count if they were weighted to the posterior.</summary>
    internal double Efficiency { get; }

    private protected override IColumns Columns => _columns.Value;

    private protected override IColumns Statistics { get; } = new StoredColumns([], _ => []);

    private protected override Predicate<string> MayBeConstant => _ => true;

    /// <summary>The summary, which warns if the normal is a poor match.</summary>
    public override string ToString() => Summary().ToString();

    private protected override IEnumerable<string> Warnings()
    {
        if (_modes > 1)
        {
            yield return Text.Invariant($"The posterior has at least {_modes} modes that matter, and the normal covers only one. Use Sample.");
        }

        if (Efficiency < LeastEfficiency)
        {
            yield return Text.Invariant($"The normal is a rough match: weighted to the posterior, {Efficiency:0%} of its draws would count. Use Sample.");
        }
    }
}
