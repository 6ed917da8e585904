namespace Mcmc;

/// <summary>The name of a parameter of a <see cref="DistFamily"/>, and its range. A constant outside the range is refused by that name.</summary>
public sealed class DistParameter
{
    private DistParameter(string name, Domain domain)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Rule = new(name, domain);
    }

    internal Parameter Rule { get; }

    /// <summary>Any finite number.</summary>
    public static DistParameter Real(string name) => new(name, Domain.Real);

    /// <summary>A log or log odds. It may be infinite, for a mean or a probability at its limit.</summary>
    public static DistParameter Link(string name) => new(name, Domain.Link);

    /// <summary>A finite number above zero.</summary>
    public static DistParameter Positive(string name) => new(name, Domain.Positive);

    /// <summary>A finite number, zero or more.</summary>
    public static DistParameter NonNegative(string name) => new(name, Domain.NonNegative);

    /// <summary>A number from 0 to 1.</summary>
    public static DistParameter Probability(string name) => new(name, Domain.Probability);

    /// <summary>A whole number, zero or more.</summary>
    public static DistParameter Count(string name) => new(name, Domain.Count);

    /// <summary>A whole number of either sign.</summary>
    public static DistParameter Whole(string name) => new(name, Domain.Whole);

    /// <summary>The parameters of another family, for one that is made from it.</summary>
    internal static DistParameter[] Like(Parameter[] parameters) => Array.ConvertAll(parameters, rule => new DistParameter(rule.Name, rule.Domain));
}
