namespace Mcmc;

/// <summary>The values of a parameter that are not refused. Limits are let through, because exp can round to them.</summary>
internal enum Domain
{
    Any,
    Real,

    /// <summary>A log or log odds, whose infinities are a mean or a probability at its limit.</summary>
    Link,
    Positive,
    NonNegative,
    Probability,
    Count,
    Whole,
    UpperBound,
}

/// <summary>A parameter's public name and its domain, for error messages.</summary>
internal readonly record struct Parameter(string Name, Domain Domain)
{
    public static Parameter Unused => new("unused", Domain.Any);

    public string GradientName => $"d{char.ToUpperInvariant(Name[0])}{Name[1..]}";

    /// <summary>Throws at the first value outside the domain. Only an upper bound reads <paramref name="lower"/>.</summary>
    public void Check(Operand values, Operand lower = default)
    {
        int count = values.IsSpan || Domain != Domain.UpperBound ? values.Count : lower.Count;
        for (int i = 0; i < count; i++)
        {
            double value = values[i];
            string? requirement = Domain switch
            {
                Domain.Real when double.IsNaN(value) => "a number",
                Domain.Positive when !(value >= 0) => "positive",
                Domain.Probability when !(value >= 0 && value <= 1) => "between 0 and 1",
                Domain.Count when !(value >= 0 && double.IsInteger(value)) => "a whole number, zero or more",
                Domain.UpperBound when !(value >= lower[i]) => Text.Invariant($"above the lower bound {lower[i]}"),
                _ => null,
            };
            if (requirement is not null)
            {
                string subject = values.IsSpan ? Text.Invariant($"{Name}[{i}]") : Name;
                throw new ArgumentOutOfRangeException(Name, Text.Invariant($"{subject} must be {requirement}, but is {value}."));
            }
        }
    }
}
