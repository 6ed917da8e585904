namespace Mcmc;

/// <summary>A kernel that draws a momentum and follows Hamiltonian dynamics.</summary>
internal abstract record GradientKernel(GradientOptions Options) : Transition<Vec<double>>
{
    public sealed override string Name => (Options.StepSize, Options.Metric) switch
    {
        (null, null) => Algorithm,
        (null, { } metric) => $"{Algorithm}({metric})",
        ({ } size, null) => Text.Invariant($"{Algorithm}(step size {size:G4})"),
        ({ } size, { } metric) => Text.Invariant($"{Algorithm}(step size {size:G4}, {metric})"),
    };

    public sealed override bool IsReversible => true;

    /// <summary>The target acceptance, unless the options give one.</summary>
    public virtual double UsualAcceptance => 0.8;

    /// <summary>Whether a trajectory has many steps. With one, a huge energy error is no more than a rejection.</summary>
    public virtual bool CanDiverge => true;

    /// <summary>Whether a trajectory is a tree, with a depth to report.</summary>
    public virtual bool HasDepth => false;

    protected abstract string Algorithm { get; }

    protected sealed override KernelSignature KernelSignature => new(Algorithm.ToLowerInvariant(), ("options", Options))
    {
        TuningRevision = Tunes ? 2 : 0,
    };

    protected sealed override bool Tunes => Options.StepSize is null;

    public abstract ITrajectory MakeTrajectory(Leapfrog leapfrog);

    protected sealed override Stepper<Vec<double>> Start(Position<Vec<double>> position)
    {
        if (!position.Target.HasGradient)
        {
            throw new NotSupportedException(
                $"The kernel {Algorithm} needs a gradient, and its target has none. Define a Model, or write the gradient with " +
                "Target.Of((x, gradient) => ...), or for one part of a state with Within(lens, (state, x, gradient) => ...). " +
                "Kernel.VectorRandomWalk() and Kernel.Slice().EachSite() need no gradient.");
        }

        if (Options.Metric is { } metric && metric.Dimension != position.State.Length)
        {
            throw new ArgumentException(Text.Invariant(
                $"The metric of {Algorithm} has dimension {metric.Dimension}, but the state has length {position.State.Length}."));
        }

        return new GradientStepper(this, position);
    }
}
