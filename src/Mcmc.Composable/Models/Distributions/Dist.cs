namespace Mcmc;

/// <summary>
/// A distribution in a model. Its parameters are numbers, data or expressions; those of a distribution of one number may
/// be arrays, with a value for each element. They are checked when it is used, so that an error can name the variable.
/// </summary>
public abstract partial class Dist
{
    private protected Dist(string name, Parameter[] parameters, Expr[] arguments)
    {
        for (int i = 0; i < arguments.Length; i++)
        {
            Expr.NotNull(arguments[i], parameters[i].Name);
        }

        (Name, Parameters, Arguments) = (name, parameters, arguments);
    }

    internal string Name { get; }

    internal Parameter[] Parameters { get; }

    internal Expr[] Arguments { get; }

    /// <summary>The least shape that a variable can have.</summary>
    internal virtual Shape Shape => Algebra.CommonShape(Arguments);

    /// <summary>0, 1 or 2 for a distribution of a number, a vector or a matrix.</summary>
    internal virtual int EventRank => 0;

    internal abstract Support Support { get; }

    internal virtual bool IsProper => true;

    /// <summary>About where the unconstrained coordinate of each element lies, and how widely; null if that is not known.</summary>
    internal virtual (Expr Location, Expr Scale)? LocationAndScale => null;

    /// <summary>Why no parameter can have this prior; null if one can.</summary>
    internal virtual string? WhyNoPrior => null;

    /// <summary>The distributions that this one is made of.</summary>
    internal virtual IEnumerable<Dist> Parts => [];

    /// <summary>The parameters and bounds of this distribution and of its parts.</summary>
    internal IEnumerable<Expr> Inputs => Arguments.Concat(Support.Bounds).Concat(Parts.SelectMany(part => part.Inputs));

    /// <summary>The log density at x: one for each element, or for each row if this is a distribution of vectors.</summary>
    /// <remarks>It is minus infinity outside the support, and the limit at its ends.</remarks>
    public Expr LogDensity(Expr x)
    {
        Shape shape = Shape.Broadcast(Shape, Expr.NotNull(x).Shape);
        Check(shape);
        return Noted(x, this is Univariate each && each.CanWait(x)
            ? Expr.Node(each.Family.AsOneNode!, Shape.Scalar, [x, .. Arguments])
            : CheckedDensity(EventRank == 0 ? x : x.Fill(shape)));
    }

    /// <summary>This distribution, given that the value is from lower to upper. The bounds may depend on parameters, and either may be left out.</summary>
    public Dist Truncated(Expr? lower = null, Expr? upper = null) => Truncate(Interval.Between(lower, upper));

    /// <summary>For data that are recorded as a bound when they lie beyond it. Where an element has no bound, give infinity.</summary>
    public Dist Censored(Expr? lower = null, Expr? upper = null) => new CensoredDist(AsUnivariate(nameof(Censored)), Interval.Between(lower, upper));

    /// <summary>A vector of draws from this distribution, given that they are in ascending order.</summary>
    public Dist Ordered() => new OrderedDist(this);

    /// <summary>The distribution's name.</summary>
    public override string ToString() => Name;

    /// <summary>The log density at a value that is known to be in the support.</summary>
    internal abstract Expr Density(Expr x);

    /// <summary>The sum of the log density of data, by any shorter way that there is.</summary>
    internal virtual Expr? Shortcut(Expr data, ModelOptions options) => null;

    /// <summary>A graph that draws a value anew at each run.</summary>
    internal abstract Expr Draw(Shape shape);

    /// <summary>Like <see cref="Draw"/>, but it gives the coordinates, where a value could round onto a bound. Null for most.</summary>
    internal virtual Expr? DrawCoordinates(Shape shape) => null;

    /// <summary>The log density at any value.</summary>
    internal virtual Expr CheckedDensity(Expr x)
    {
        Support support = Support;
        Expr density = Density(x);
        if (support.IsReal)
        {
            return density;
        }

        // At an end of the support, a formula is NaN only where a vanishing factor has met a pole, and won.
        density = Expr.Where(support.IsAtEnd(x), Logs.Within(Expr.Equal(density, density), density), density);
        Expr isFraction = support.IsDiscrete ? Expr.Floor(x) < x : Expr.Zero;
        Expr outside = support.Closure.Outside(x) + isFraction + Expr.Equal(Expr.Abs(x), double.PositiveInfinity);
        return Expr.Where(SumOfEachEvent(1 - Expr.Equal(x, x)), double.NaN, Expr.Where(SumOfEachEvent(outside), double.NegativeInfinity, density));
    }

    /// <summary>Refuses parameters that do not fit a variable of this shape, and constant ones that are outside their range.</summary>
    internal virtual void Check(Shape shape)
    {
        for (int i = 0; i < Arguments.Length; i++)
        {
            if (EventRank == 0 && this is Univariate && !Arguments[i].Shape.Fills(shape))
            {
                throw new ArgumentException($"it is {shape}, but {Parameters[i].Name} of {Name} is {Arguments[i].Shape}.");
            }

            CheckConstant(Parameters[i], Arguments[i]);
        }

        if (!Shape.Fills(shape))
        {
            throw new ArgumentException($"it is {shape}, but {Name} gives {Shape}.");
        }
    }

    private protected virtual Dist Truncate(Interval limits) => new TruncatedDist(AsUnivariate(nameof(Truncated)), limits);

    private protected void CheckBounds(Interval bounds, Shape shape)
    {
        foreach (Expr bound in bounds.Bounds)
        {
            if (!bound.Shape.Fills(shape))
            {
                throw new ArgumentException($"it is {shape}, but a bound of {Name} is {bound.Shape}.");
            }

            CheckConstant(new("a bound", Domain.Any), bound);
        }

        if (bounds is ({ IsConstant: true } lower, { IsConstant: true } upper) && (bounds.IsWhole ? lower <= upper : lower < upper) is var fits
            && fits.Values.IndexOf(0) is var index and >= 0)
        {
            throw new ArgumentException($"the lower bound{fits.Shape.Subscript(index)} of {Name} must be below the upper bound.");
        }
    }

    private void CheckConstant(Parameter parameter, Expr argument)
    {
        for (int k = 0; argument.IsConstant && k < argument.Size; k++)
        {
            double value = argument.Values[k];
            string? requirement = parameter.Domain switch
            {
                Domain.Any or Domain.Link => double.IsNaN(value) ? "a number" : null,
                _ when !double.IsFinite(value) => "finite",
                Domain.Positive when value <= 0 => "positive",
                Domain.NonNegative when value < 0 => "zero or more",
                Domain.Probability when value is < 0 or > 1 => "between 0 and 1",
                Domain.Count when value < 0 || !double.IsInteger(value) => "a whole number, zero or more",
                Domain.Whole when !double.IsInteger(value) => "a whole number",
                _ => null,
            };
            if (requirement is not null)
            {
                throw new ArgumentException(Text.Invariant($"{parameter.Name}{argument.Shape.Subscript(k)} of {Name} must be {requirement}, but is {value}."));
            }
        }
    }

    private Expr SumOfEachEvent(Expr x) => EventRank == 0 ? x : EventRank == 1 ? SumOfEachRow(x) : Expr.Sum(x);

    private Univariate AsUnivariate(string form) =>
        this as Univariate ?? throw new InvalidOperationException($"{form} applies to a plain distribution of one number, and {Name} is not one.");
}
