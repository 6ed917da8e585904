using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Records a model while the function given to <see cref="Model.Define"/> runs.</summary>
public sealed partial class ModelBuilder
{
    private readonly List<Quantity> _quantities = [];
    private readonly List<Term> _terms = [];
    private readonly HashSet<string> _names = [], _observedNames = [];
    private readonly Inspector _inspector = new();
    private readonly ModelOptions _options;
    private (string? Source, string Stem) _lastNamed = (null, StemOf(null));
    private int _factors;
    private bool _isFinished;

    internal ModelBuilder(ModelOptions options) => _options = options;

    /// <summary>A parameter with this prior, in the shape that the prior's own parameters have. The support gives its transform and Jacobian.</summary>
    public Expr Sample(string name, Dist prior) => Declare(name, prior, () => prior.Shape);

    /// <summary>A vector of independent parameters, or, if the prior is of vectors, a matrix with this many rows.</summary>
    public Expr Sample(string name, Dist prior, int length) => Declare(name, prior, () => prior.EventRank == 1
        ? Shape.Matrix(AtLeastOne(length), prior.Shape.Rank == 2 ? prior.Shape.Columns : prior.Shape.Rows)
        : Shape.Vector(AtLeastOne(length)));

    /// <summary>A matrix of independent parameters.</summary>
    public Expr Sample(string name, Dist prior, int rows, int columns) => Declare(name, prior, () => Shape.Matrix(AtLeastOne(rows), AtLeastOne(columns)));

    /// <summary>Gives a quantity a name and columns in the trace, and returns it. It costs the sampler nothing.</summary>
    public Expr Record(string name, Expr value)
    {
        ArgumentNullException.ThrowIfNull(value);
        Claim(name, _names);
        About(name, () => _inspector.Inspect(value, "its value"));
        _quantities.Add(new(name, value, null));
        return value;
    }

    /// <summary>Records a quantity with an element or a row for each group, under their labels. Arithmetic on labelled parameters has them anyway.</summary>
    public Expr Record(string name, Expr value, Groups groups)
    {
        ArgumentNullException.ThrowIfNull(groups);
        if (Expr.NotNull(value).IsScalar || value.Length != groups.Count)
        {
            throw new ArgumentException(Text.Invariant($"In '{name}': it is {value.Shape}, but there are {groups.Count} groups."), nameof(groups));
        }

        Record(name, value).GivenLabels ??= groups.Labels;
        _quantities[^1].Labels = groups.Labels;
        return value;
    }

    /// <summary>Adds the likelihood of data.</summary>
    /// <param name="distribution">The distribution of the data.</param>
    /// <param name="data">A number, a vector or a matrix.</param>
    /// <param name="source">Left out. The data are named after the C# variable that holds them, or else y, with a number added to a repeated name.</param>
    public void Observe(Dist distribution, Expr data, [CallerArgumentExpression(nameof(data))] string? source = null)
    {
        _lastNamed = _lastNamed.Source == source ? _lastNamed : (source, StemOf(source));
        string stem = _lastNamed.Stem;
        string name = stem;
        for (int number = _observedNames.Count; _observedNames.Contains(name); number++)
        {
            name = Text.Invariant($"{stem}_{number}");
        }

        Observe(name, distribution, data);
    }

    /// <summary>Adds the likelihood of data, under the name that errors and predictions will use.</summary>
    public void Observe(string name, Dist distribution, Expr data) => AddObservation(name, distribution, data, allowsGaps: false);

    /// <summary>Adds the sum of any expression to the log density. It counts as likelihood.</summary>
    public void Factor(Expr logDensity)
    {
        ArgumentNullException.ThrowIfNull(logDensity);
        string name = Text.Invariant($"factor {_factors++}");
        Claim(name, _observedNames);
        Expr rolled = Rolling.Sum(logDensity);
        try
        {
            About(name, () => _inspector.Inspect(rolled, "its value"));
        }
        catch (ArgumentException) when (rolled != logDensity)
        {
            // An index into what was rolled up would not be the user's.
            About(name, () => _inspector.Inspect(logDensity, "its value"));
            throw;
        }

        _terms.Add(Term.Factor(name, rolled));
    }

    internal ModelDensity Finish()
    {
        _isFinished = true;
        _quantities.ForEach(quantity => quantity.Labels ??= quantity.Node.FindLabels());
        var layout = new Layout([.. _quantities]);
        _inspector.Symmetry.Run(layout.Variables);
        return layout.Variables.Length > 0 ? new(layout, [.. _terms], _options) : throw new ArgumentException("The model has no parameter. Add one with Sample.");
    }

    private static string StemOf(string? source) =>
        source?.Split('[')[0].Split('.')[^1] is [var first, ..] word && word != "new" && char.IsLetter(first) && word.All(IsOfName) ? word : "y";

    private static bool IsOfName(char c) => char.IsLetterOrDigit(c) || c == '_';

    private static int AtLeastOne(int length) => length > 0 ? length : throw new ArgumentException(Text.Invariant($"its length must be at least 1, but is {length}."));

    private void About(string name, Action work)
    {
        _inspector.Context = $"In '{name}': ";
        try
        {
            work();
        }
        catch (ArgumentException error)
        {
            throw new ArgumentException(_inspector.Context + error.Message, error);
        }
    }

    private void AddObservation(string name, Dist distribution, Expr data, bool allowsGaps)
    {
        ArgumentNullException.ThrowIfNull(distribution);
        ArgumentNullException.ThrowIfNull(data);
        Claim(name, _observedNames);
        About(name, () =>
        {
            if (!data.IsConstant)
            {
                const string Advice = "Use Factor(distribution.LogDensity(x)), with any Jacobian that x needs.";
                throw new ArgumentException("observed data cannot depend on parameters. " + Advice);
            }

            _inspector.Inspect(distribution, data.Shape);
            if (!allowsGaps && data.Values.IndexOf(double.NaN) is var index and >= 0)
            {
                throw new ArgumentException($"{name}{data.Shape.Subscript(index)} must be finite, but is NaN. If it is missing, use ObserveWithGaps.");
            }

            _terms.Add(Term.Observed(name, distribution, data, _options, allowsGaps ? GapMask.In(distribution, data) : null));
        });
    }

    private Expr Declare(string name, Dist prior, Func<Shape> shape)
    {
        ArgumentNullException.ThrowIfNull(prior);
        Claim(name, _names);
        About(name, () =>
        {
            var variable = new Quantity(name, Expr.Input(shape()), prior);
            _inspector.Inspect(prior, variable.Shape);
            _inspector.Admit(variable);
            variable.Node.Label(name, variable.IsDiscrete);
            _quantities.Add(variable);
            _terms.Add(Term.Prior(variable));
        });
        return _quantities[^1].Node;
    }

    private void Claim(string name, HashSet<string> taken)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (_isFinished)
        {
            throw new InvalidOperationException($"'{name}' cannot be added, as the model is already defined.");
        }

        if (!taken.Add(name))
        {
            throw new ArgumentException($"The name '{name}' is used twice.", nameof(name));
        }
    }
}
