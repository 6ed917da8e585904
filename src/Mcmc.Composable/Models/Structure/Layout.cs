namespace Mcmc;

/// <summary>A named value of a point: a variable, which is an input and is stored, or a recorded expression of the variables.</summary>
internal sealed class Quantity(string name, Expr node, Dist? prior)
{
    public string Name => name;

    public Expr Node => node;

    public Shape Shape => node.Shape;

    /// <summary>The distribution of a variable; null for a recorded quantity.</summary>
    public Dist? Prior => prior;

    public Support? Support => field ??= prior?.Support;

    /// <summary>The labels of its elements, or of its rows; null if they are numbered.</summary>
    public IReadOnlyList<string>? Labels { get; set; }

    /// <summary>Whether it stands in the gaps of one particular column of data.</summary>
    public bool FillsGaps { get; set; }

    /// <summary>Its place among the values, or if it is recorded, among the recorded numbers.</summary>
    public int Offset { get; set; }

    /// <summary>Where a point keeps its unconstrained coordinates; -1 if it has none apart from its value.</summary>
    public int CoordinateOffset { get; set; } = -1;

    public bool IsDiscrete => Support is { IsDiscrete: true };

    /// <summary>Whether a point with these numbers keeps its unconstrained coordinates.</summary>
    public bool HasCoordinatesIn(ReadOnlySpan<double> numbers) =>
        CoordinateOffset >= 0 && CoordinateOffset < numbers.Length && !double.IsNaN(numbers[CoordinateOffset]);
}

/// <summary>The names in a model's points, and where their numbers are: all values first, then the coordinates of those that are constrained.</summary>
internal sealed class Layout
{
    private readonly Quantity[] _quantities;
    private readonly Dictionary<string, Quantity> _byName;
    private readonly Dictionary<string, Block> _blocks = [];
    private readonly Lazy<Routine> _recorded;

    public Layout(Quantity[] quantities, bool hasCoordinates = true)
    {
        (_quantities, _byName) = (quantities, quantities.ToDictionary(quantity => quantity.Name));
        Variables = Array.FindAll(quantities, quantity => quantity.Prior is not null);
        int values = 0, recorded = 0;
        foreach (Quantity quantity in quantities)
        {
            ref int next = ref quantity.Prior is null ? ref recorded : ref values;
            (quantity.Offset, next) = (next, checked(next + quantity.Shape.Size));
        }

        (Values, Length) = (Expr.Input(Shape.Vector(values)), values);
        foreach (Quantity variable in Array.FindAll(Variables, variable => hasCoordinates && !variable.IsDiscrete && !variable.Support!.IsReal))
        {
            (variable.CoordinateOffset, Length) = (Length, Length + variable.Support!.Dimension(variable.Shape));
        }

        Numbers = Expr.Input(Shape.Vector(Length));
        _recorded = new(() => Compile(Expr.Concat([.. Recorded.Select(quantity => quantity.Node)])));
    }

    /// <summary>In the order of their definition, so each comes after those that its prior reads.</summary>
    public Quantity[] Variables { get; }

    public IEnumerable<Quantity> Recorded => _quantities.Where(quantity => quantity.Prior is null);

    /// <summary>The input that stands for all values.</summary>
    public Expr Values { get; }

    /// <summary>The input that stands for all values and then all coordinates. <see cref="Load"/> fills it.</summary>
    public Expr Numbers { get; }

    /// <summary>How many numbers a point holds if it keeps coordinates.</summary>
    public int Length { get; }

    public IReadOnlyList<string> ColumnNames => Volatile.Read(ref field) ?? Interlocked.CompareExchange(ref field, ListColumns(), null) ?? field;

    public static string ColumnName(Quantity quantity, int element) => quantity.Name + quantity switch
    {
        { Labels: null } => quantity.Shape.Subscript(element),
        { Shape.Rank: 1 } => $"[{quantity.Labels[element]}]",
        { Shape.Columns: int columns } => Text.Invariant($"[{quantity.Labels[element / columns]},{element % columns}]"),
    };

    public Quantity Find(string name) => _byName.GetValueOrDefault(name ?? throw new ArgumentNullException(nameof(name)))
        ?? throw new KeyNotFoundException($"Nothing is named '{name}'. The names are {Vec.From(_byName.Keys)}.");

    /// <summary>The one block of these variables, so that what is compiled for it is shared.</summary>
    public Block BlockOf(Quantity[] variables, bool isUnconstrained)
    {
        string key = (isUnconstrained ? "u" : "n") + string.Join('\0', variables.Select(variable => variable.Name));
        lock (_blocks)
        {
            return _blocks.GetValueOrDefault(key) ?? (_blocks[key] = new Block(this, variables, isUnconstrained));
        }
    }

    /// <summary>The roots with each variable read from <see cref="Values"/>, unless <paramref name="value"/> gives it another expression.</summary>
    public Expr[] Bind(Expr[] roots, Func<Quantity, Expr?>? value = null) =>
        Graph.Substitute(roots, Array.ConvertAll(Variables, variable => (variable.Node, value?.Invoke(variable) ?? Values.View(variable.Offset, variable.Shape))));

    /// <summary>A routine from all values to the outputs.</summary>
    public Routine Compile(params Expr[] outputs) => Compiler.Compile([], [Values], Bind(outputs));

    /// <summary>A point with these values, whose coordinates are not yet known.</summary>
    public ModelPoint PointAt(ReadOnlySpan<double> values) => new(this, values.ToArray());

    public ReadOnlySpan<double> ValuesOf(ModelPoint point) => NumbersOf(point)[..Values.Size];

    public ReadOnlySpan<double> NumbersOf(ModelPoint point) => (point ?? throw new ArgumentNullException(nameof(point))).Layout == this
        ? point.Numbers
        : throw new ArgumentException("The point belongs to another model.", nameof(point));

    /// <summary>Copies a point's numbers, with NaN for the coordinates that it does not keep.</summary>
    public void Load(ModelPoint point, Span<double> numbers)
    {
        NumbersOf(point).CopyTo(numbers);
        numbers[point.Numbers.Length..].Fill(double.NaN);
    }

    /// <summary>The first output of a routine from <see cref="Compile"/>.</summary>
    public double[] Evaluate(Routine routine, ModelPoint point, Rng? rng = null)
    {
        Machine machine = Run(routine, point, rng);
        double[] result = machine.Output(0).ToArray();
        machine.Return();
        return result;
    }

    public ReadOnlySpan<double> Read(Quantity quantity, ModelPoint point) =>
        (quantity.Prior is null ? Evaluate(_recorded.Value, point) : NumbersOf(point)).Slice(quantity.Offset, quantity.Shape.Size);

    public void WriteColumns(ModelPoint point, Span<double> columns)
    {
        Machine? machine = _quantities.Length > Variables.Length ? Run(_recorded.Value, point, null) : null;
        ReadOnlySpan<double> recorded = machine is null ? [] : machine.Output(0);
        foreach (Quantity quantity in _quantities)
        {
            (quantity.Prior is null ? recorded : point.Numbers).Slice(quantity.Offset, quantity.Shape.Size).CopyTo(columns);
            columns = columns[quantity.Shape.Size..];
        }

        machine?.Return();
    }

    /// <summary>A rented machine that has run on the point.</summary>
    private Machine Run(Routine routine, ModelPoint point, Rng? rng)
    {
        Machine machine = routine.Rent();
        ValuesOf(point).CopyTo(machine.Input(0));
        machine.Run(rng);
        return machine;
    }

    private List<string> ListColumns()
    {
        List<string> names = [];
        foreach (Quantity quantity in _quantities)
        {
            for (int i = 0; i < quantity.Shape.Size; i++)
            {
                names.Add(ColumnName(quantity, i));
            }
        }

        return names;
    }
}
