namespace Mcmc;

/// <summary>Options of <see cref="Kernel.Mala"/>.</summary>
public sealed record MalaOptions : GradientOptions;

public static partial class Kernel
{
    /// <summary>
    /// The Metropolis-adjusted Langevin algorithm. With step size h, metric C and gradient g, it proposes from the normal with
    /// mean x + h² C g / 2 and covariance h² C. The target must have a gradient. Warm-up learns the step size and the metric.
    /// </summary>
    public static Transition<Vec<double>> Mala(MalaOptions? options = null) => new Mala(options ?? new MalaOptions());
}

/// <summary>One leapfrog step is the Langevin proposal, and its loss of energy is the log Hastings ratio (Neal 2011, section 5.2).</summary>
internal sealed record Mala(GradientOptions Options) : GradientKernel(Options)
{
    /// <summary>The best rate in many dimensions (Roberts and Rosenthal 1998).</summary>
    public override double UsualAcceptance => 0.574;

    public override bool CanDiverge => false;

    protected override string Algorithm => nameof(Mala);

    public override ITrajectory MakeTrajectory(Leapfrog leapfrog) => new MetropolisTrajectory(leapfrog, meanSteps: 1);
}
