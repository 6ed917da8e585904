namespace Mcmc;

/// <summary>Reads a model's parameters from any draws, by name and label.</summary>
internal sealed class ParameterDraws
{
    private readonly Layout _layout;
    private readonly Draws _draws;
    private readonly HashSet<string> _columns;

    // The column of each value of a point; null for that of a new label.
    private readonly string?[] _sources;

    private ParameterDraws(Layout layout, Draws draws, bool allowsNew)
    {
        (_layout, _draws, _columns) = (layout, draws, [.. draws.ColumnNames]);
        _sources = [.. layout.Variables.SelectMany(variable => SourcesOf(variable, allowsNew))];
    }

    /// <summary>The points of a trace of this very model, or null for any other draws.</summary>
    public static IReadOnlyList<IReadOnlyList<ModelPoint>>? Own(Layout layout, Draws draws) =>
        draws is Trace<ModelPoint> trace && trace.Chains.All(chain => chain.Count == 0 || chain[0].Layout == layout) ? trace.Chains : null;

    /// <summary>The points, as [chain][draw]. Given a generator, it draws the elements with new labels from their prior; otherwise they are an error.</summary>
    public static IReadOnlyList<IReadOnlyList<ModelPoint>> Read(Layout layout, Draws draws, Rng? rng = null) =>
        Own(layout, draws) ?? new ParameterDraws(layout, draws, allowsNew: rng is not null).Points(rng);

    private static bool HasIndependentRows(Quantity variable) =>
        variable.Prior!.EventRank == 0 ? variable.Support is Interval : variable.Prior.EventRank < variable.Shape.Rank;

    private ModelPoint[][] Points(Rng? rng)
    {
        double[][] lengths = _draws.ColumnNames.Count > 0 ? _draws.Column(_draws.ColumnNames[0]) : [];
        ModelPoint[][] chains = [.. lengths.Select(chain => chain.Select(_ => new ModelPoint(_layout, new double[_sources.Length])).ToArray())];
        for (int offset = 0; offset < _sources.Length; offset++)
        {
            foreach ((int chain, double[] values) in (_sources[offset] is { } source ? _draws.Column(source) : []).Index())
            {
                for (int draw = 0; draw < values.Length; draw++)
                {
                    chains[chain][draw].Numbers[offset] = double.IsNaN(values[draw])
                        ? throw new ArgumentException(Text.Invariant($"The draws have no value of {_sources[offset]} at draw {draw} of chain {chain}."))
                        : values[draw];
                }
            }
        }

        if (!_sources.Contains(null))
        {
            return chains;
        }

        Expr all = Expr.Concat(Array.ConvertAll(_layout.Variables, variable => variable.Node));
        Routine complete = Compiler.Compile([], [_layout.Values], _layout.Bind([all], WithNewElements));
        return [.. chains.Select(chain => Array.ConvertAll(chain, point => new ModelPoint(_layout, _layout.Evaluate(complete, point, rng))))];
    }

    private Expr? WithNewElements(Quantity variable)
    {
        double[] isNew = [.. _sources.Skip(variable.Offset).Take(variable.Shape.Size).Select(source => source is null ? 1.0 : 0)];
        Expr known = _layout.Values.View(variable.Offset, variable.Shape);
        return isNew.Contains(1) ? Expr.Where(Expr.Constant(isNew, variable.Shape), Simulator.Draw(variable), known) : null;
    }

    private string?[] SourcesOf(Quantity variable, bool allowsNew)
    {
        string[] wanted = [.. Enumerable.Range(0, variable.Shape.Size).Select(element => Layout.ColumnName(variable, element))];
        string[] held = variable.Shape.Rank == 0 ? [.. wanted.Where(_columns.Contains)] : _draws.ElementsOf(variable.Name);
        if (held.Length == wanted.Length && Array.TrueForAll(wanted, _columns.Contains))
        {
            return wanted;
        }

        // Other gaps are gaps of other rows, about which the draws know nothing.
        if (variable.FillsGaps && allowsNew)
        {
            return new string?[wanted.Length];
        }

        if (held.Length == 0)
        {
            throw new KeyNotFoundException($"The draws lack the parameter '{variable.Name}'. {ColumnNames.Suggest(variable.Name, _draws.ColumnNames)}");
        }

        string?[] sources = Array.ConvertAll(wanted, name => _columns.Contains(name) ? name : null);
        string difference = $"The model has {ColumnNames.List(wanted, 6)}, but the draws have {ColumnNames.List(held, 6)}";
        return WhyNoMatch(variable, sources, held, allowsNew) is { } reason ? throw new ArgumentException($"{difference}. {reason}") : sources;
    }

    private static string? WhyNoMatch(Quantity variable, string?[] sources, string[] held, bool allowsNew)
    {
        const string GiveLabels = "Give Sample the Groups in both models, so that elements are known by label.";
        if (variable.Labels is null)
        {
            return GiveLabels;
        }

        if (!sources.Contains(null))
        {
            return null;
        }

        int columns = variable.Shape.Columns;
        bool areNumbered = held.Index().All(column => column.Item == variable.Name + variable.Shape.Subscript(column.Index));
        bool hasPartOfARow = sources.Chunk(columns).Any(row => row.Contains(null) && row.Any(source => source is not null));
        return !allowsNew ? "Only predictions can have new groups."
            : areNumbered && !variable.Labels.All(label => label.All(char.IsAsciiDigit)) ? GiveLabels
            : hasPartOfARow ? "Their rows differ in length."
            : !HasIndependentRows(variable) ? $"A new group cannot be drawn alone from {variable.Prior}. Fit the model with its label among the groups."
            : null;
    }
}
