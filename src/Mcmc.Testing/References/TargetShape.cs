namespace Mcmc.Testing;

/// <summary>The kinds of ready-made continuous target. Each brings out other faults.</summary>
public enum TargetShape
{
    /// <summary>A normal distribution. As a vector, its elements are correlated and differ in scale.</summary>
    Gaussian,

    /// <summary>Gamma distributions, on the positive numbers.</summary>
    Skewed,

    /// <summary>Beta distributions, between 0 and 1.</summary>
    Bounded,

    /// <summary>Student's t, from 5 degrees of freedom down to the Cauchy distribution.</summary>
    HeavyTailed,

    /// <summary>Two normal modes of unequal weight and width.</summary>
    Multimodal,

    /// <summary>Neal's funnel: the first element sets the scale of the others. It needs two dimensions or more.</summary>
    Funnel,
}
