namespace Mcmc;

/// <summary>The options that <see cref="Kernel.Nuts"/>, <see cref="Kernel.Hmc"/> and <see cref="Kernel.Mala"/> share.</summary>
public abstract record GradientOptions
{
    private protected GradientOptions()
    {
    }

    /// <summary>
    /// The size of a leapfrog step, in units of the metric. If it is given nothing is tuned,
    /// and the metric is the identity unless that is given too.
    /// </summary>
    public double? StepSize { get; init => field = value is { } size ? Require.Positive(size, nameof(StepSize)) : null; }

    /// <summary>The metric. If it is given it is kept; by default warm-up learns it.</summary>
    public Metric? Metric { get; init; }

    /// <summary>Whether a learnt metric takes in the correlations that seem worth their cost; true by default. If not, it is diagonal.</summary>
    public bool LearnCorrelations { get; init; } = true;

    /// <summary>
    /// The mean acceptance statistic for which the step size is tuned, strictly between 0 and 1. Higher means smaller steps.
    /// By default it is 0.574 for MALA. For NUTS and HMC it is 0.8, which warm-up raises as far as 0.95 if it meets large
    /// energy errors, and which NUTS moves between 0.7 and 0.9 to suit its trajectories.
    /// </summary>
    public double? TargetAcceptance
    {
        get;
        init
        {
            if (value is { } rate && !(rate > 0 && rate < 1))
            {
                Require.Fail(nameof(TargetAcceptance), "strictly between 0 and 1", rate);
            }

            field = value;
        }
    }
}
