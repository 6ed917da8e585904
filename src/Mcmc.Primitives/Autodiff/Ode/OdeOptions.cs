namespace Mcmc;

/// <summary>How <c>Expr.Ode</c> solves. Each step's error in y is held to about AbsoluteTolerance + RelativeTolerance |y|.</summary>
public sealed record OdeOptions
{
    /// <summary>The error allowed in a step, as a share of the state; 1e-6 by default.</summary>
    public double RelativeTolerance { get; init => field = Require.Positive(value, nameof(RelativeTolerance)); } = 1e-6;

    /// <summary>The error allowed in a step where the state is near zero; 1e-10 by default.</summary>
    public double AbsoluteTolerance { get; init => field = Require.Positive(value, nameof(AbsoluteTolerance)); } = 1e-10;

    /// <summary>A solve fails once it has tried this many steps, beside those that end at one of the times; 20,000 by default.</summary>
    public int MaxSteps { get; init => field = (int)Require.Positive(value, nameof(MaxSteps)); } = 20_000;

    /// <summary>Whether the implicit method is used from the start. By default it takes over once stiffness holds the steps back.</summary>
    public bool IsStiff { get; init; }
}
