namespace Mcmc;

/// <summary>A formula in a value and the parameters of its distribution, element by element. Any of them may be an array.</summary>
public delegate Expr DistFormula(Expr x, Expr[] parameters);

/// <summary>Draws one number, given one value of each parameter.</summary>
public delegate double DistDraw(ReadOnlySpan<double> parameters, Rng rng);

/// <summary>
/// A family of distributions of one number, as the built-in ones are defined. Its members can be priors and likelihoods,
/// and can be truncated, censored, mixed and predicted with. Gradients come from the formulas.
/// </summary>
public sealed class DistFamily
{
    /// <summary>A family with this name, whose formulas get these parameters in this order.</summary>
    public DistFamily(string name, params DistParameter[] parameters)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(parameters);
        Name = name;
        Parameters = Array.ConvertAll(parameters, parameter => (parameter ?? throw new ArgumentNullException(nameof(parameters))).Rule);
    }

    /// <summary>(x, parameters) => the log density or log probability, with all its constants. It need hold only within the support.</summary>
    public required DistFormula LogDensity { get; init; }

    /// <summary>parameters => the values that can occur. By default they are all real numbers.</summary>
    public Func<Expr[], DistSupport> Support { get; init; } = _ => DistSupport.Real;

    /// <summary>(parameters, rng) => a draw. Only an improper family goes without.</summary>
    public DistDraw? Draw { get; init; }

    /// <summary>
    /// (parameters, rng) => the unconstrained coordinate of a draw: its log above a bound, or its logit between two. A family with much
    /// mass within rounding of a bound gives this as well, so that a draw from a prior knows how near it is.
    /// </summary>
    public DistDraw? DrawCoordinate { get; init; }

    /// <summary>Whether the density has no finite integral, so that truncation adds no constant and there is nothing to draw.</summary>
    public bool IsImproper { get; init; }

    /// <summary>(x, parameters) => log P(X is at most x), within the support. Truncating and censoring need this or <see cref="LogTail"/>.</summary>
    public DistFormula? LogCdf { get; init; }

    /// <summary>(x, parameters) => log P(X is above x). Each of the two is found from the other if it is not given, less accurately far out.</summary>
    public DistFormula? LogTail { get; init; }

    /// <summary>(data, parameters, options) => a cheaper form of the sum of the log density over observed data, or null where there is none.</summary>
    public Func<Expr, Expr[], ModelOptions, Expr?>? LogLikelihood { get; init; }

    /// <summary>
    /// parameters => about where the values lie, and how widely, in the unconstrained coordinate: the value itself, its log above a bound,
    /// or its logit between two. With this the default sampler takes the funnel out of a hierarchy. A poor formula costs speed, and adds no bias.
    /// </summary>
    public Func<Expr[], (Expr Location, Expr Scale)>? LocationAndScale { get; init; }

    internal string Name { get; }

    internal Parameter[] Parameters { get; }

    /// <summary>The log density of x and the arguments as one node, if this is one of the <see cref="CommonFamilies"/>.</summary>
    internal Deferred? AsOneNode { get; set; }

    /// <summary>What its truncated members share.</summary>
    internal Truncation Truncation => field ??= new(this);

    /// <summary>The member of the family with these parameters.</summary>
    /// <exception cref="InvalidOperationException">The family has no <see cref="Draw"/>, and is not improper.</exception>
    public Dist Of(params Expr[] arguments)
    {
        ArgumentNullException.ThrowIfNull(arguments);
        if (arguments.Length != Parameters.Length)
        {
            throw new ArgumentException(Text.Invariant($"{Name} has {Parameters.Length} parameters, but is given {arguments.Length}."), nameof(arguments));
        }

        return Draw is not null || IsImproper
            ? new Univariate(CommonFamilies.For(this), [.. arguments])
            : throw new InvalidOperationException($"The family {Name} needs a Draw, or else IsImproper.");
    }

    /// <summary>The formula of one side, which may be the complement of the other's. Null if the family has neither.</summary>
    internal DistFormula? LogProbability(bool tail)
    {
        (DistFormula? wanted, DistFormula? other) = tail ? (LogTail, LogCdf) : (LogCdf, LogTail);
        return wanted ?? (other is null ? null : (x, p) => Logs.Complement(other(x, p)));
    }
}
