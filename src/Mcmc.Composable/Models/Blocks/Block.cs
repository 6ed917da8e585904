namespace Mcmc;

/// <summary>
/// Some variables as one vector: their values, or their unconstrained coordinates. Setting it holds the other variables'
/// values fixed, not their coordinates, so blocks of either kind can be mixed even where bounds depend on parameters.
/// </summary>
internal sealed class Block
{
    private readonly Dictionary<Quantity, Expr> _values = [];
    private readonly Dictionary<Quantity, int> _indices = [];
    private readonly int[] _starts;
    private readonly Quantity[] _constrained, _dependants, _bystanders;
    private readonly Lazy<Routine> _constrain, _unconstrain;
    private readonly int _size, _valueCount;

    // Where the block lies in a point if it is the values of one variable, as in a Gibbs draw, and otherwise -1.
    private readonly int _plainOffset;

    public Block(Layout layout, Quantity[] variables, bool isUnconstrained)
    {
        (Layout, Variables, _starts) = (layout, variables, new int[variables.Length + 1]);
        _constrained = Array.FindAll(variables, variable => isUnconstrained && variable.CoordinateOffset >= 0);
        for (int i = 0; i < variables.Length; i++)
        {
            _starts[i + 1] = _starts[i] + (IsTransformed ? variables[i].Support!.Dimension(variables[i].Shape) : variables[i].Shape.Size);
        }

        Input = Expr.Input(Shape.Vector(_starts[^1]));
        (_size, _valueCount) = (Input.Size, layout.Values.Size);
        _plainOffset = variables.Length == 1 && !IsTransformed ? variables[0].Offset : -1;
        LogJacobians = new Expr[variables.Length];
        for (int i = 0; i < variables.Length; i++)
        {
            _indices[variables[i]] = i;
            Support support = IsTransformed ? variables[i].Support! : Interval.Real;
            (_values[variables[i]], LogJacobians[i]) = support.Constrain(PartOf(variables[i]), variables[i].Shape);
        }

        // Coordinates that are kept for a variable go out of date when it or its bounds are set by other means.
        Quantity[] keepers = Array.FindAll(layout.Variables, variable => variable.CoordinateOffset >= 0 && !(IsTransformed && Holds(variable)));
        List<Expr> ofBounds = Graph.Order(keepers.SelectMany(variable => variable.Support!.Bounds));
        HashSet<Expr> moved = Graph.Dependents(ofBounds, variables.Select(variable => variable.Node));
        _dependants = Array.FindAll(keepers, variable => Holds(variable) || variable.Support!.Bounds.Any(moved.Contains));
        _bystanders = [.. keepers.Except(_dependants)];
        _constrain = new(() => Compiler.Compile([layout.Values], [Input], Bind([.. _constrained.Select(v => v.Support!.Interior(v.Node))])));
        _unconstrain = new(() => layout.Compile(Expr.Concat([.. variables.Select(variable => variable.Support!.Unconstrain(variable.Node))])));
    }

    public Layout Layout { get; }

    public Quantity[] Variables { get; }

    /// <summary>The input that stands for the block's vector.</summary>
    public Expr Input { get; }

    public Expr[] LogJacobians { get; }

    /// <summary>Whether the vector is anything but the values themselves.</summary>
    public bool IsTransformed => _constrained.Length > 0;

    public string Name => Variables.Length <= 8
        ? string.Join(", ", Variables.Select(variable => variable.Name))
        : Text.Invariant($"{Variables[0].Name} and {Variables.Length - 1} more");

    public bool Holds(Quantity variable) => _values.ContainsKey(variable);

    /// <summary>Where a variable begins in the block's vector.</summary>
    public int StartOf(Quantity variable) => _starts[_indices[variable]];

    /// <summary>A variable's part of <see cref="Input"/>.</summary>
    public Expr PartOf(Quantity variable) => Input[StartOf(variable).._starts[_indices[variable] + 1]];

    /// <summary>The roots in terms of the block's vector and the values of the other variables.</summary>
    public Expr[] Bind(Expr[] roots) => Layout.Bind(roots, _values.GetValueOrDefault);

    /// <summary>The same in terms of <see cref="Layout.Numbers"/>, with the logs of distances from bounds taken from coordinates.</summary>
    public Expr[] BindCarryingLogs(Expr[] roots)
    {
        Dictionary<Expr, Quantity> bounded = Layout.Variables.Where(variable => variable.CoordinateOffset >= 0).ToDictionary(variable => variable.Node);
        var logs = new CarriedLogs((node, toUpper) => bounded.TryGetValue(node, out Quantity? variable) ? GapOf(variable, toUpper) : null);
        Expr ValueOf(Quantity variable) => _values.GetValueOrDefault(variable) ?? Layout.Numbers.View(variable.Offset, variable.Shape);
        return Layout.Bind(bounded.Count > 0 ? logs.Rewrite(roots) : roots, ValueOf);
    }

    public double[] Get(ModelPoint point)
    {
        ReadOnlySpan<double> numbers = Layout.NumbersOf(point);
        return _plainOffset >= 0 ? numbers.Slice(_plainOffset, _size).ToArray() : Gather(point, numbers);
    }

    public ModelPoint Set(ModelPoint point, ReadOnlySpan<double> part)
    {
        Require.Length(part.Length, _size, nameof(part));
        ReadOnlySpan<double> before = Layout.NumbersOf(point);
        if (_plainOffset < 0 || before.Length > _valueCount)
        {
            return SetWithCoordinates(point, before, part);
        }

        double[] numbers = before.ToArray();
        part.CopyTo(numbers.AsSpan(_plainOffset));
        return new(Layout, numbers);
    }

    private double[] Gather(ModelPoint point, ReadOnlySpan<double> numbers)
    {
        double[] x = IsKnown(numbers) ? new double[Input.Size] : Layout.Evaluate(_unconstrain.Value, point);
        for (int i = 0; i < Variables.Length; i++)
        {
            int offset = OffsetOf(Variables[i]);
            if (offset == Variables[i].Offset || Variables[i].HasCoordinatesIn(numbers))
            {
                numbers.Slice(offset, _starts[i + 1] - _starts[i]).CopyTo(x.AsSpan(_starts[i]));
            }
        }

        return x;
    }

    private ModelPoint SetWithCoordinates(ModelPoint point, ReadOnlySpan<double> before, ReadOnlySpan<double> part)
    {
        if (!IsKnown(before) && part.SequenceEqual(Get(point)))
        {
            return point;
        }

        bool hasCoordinates = IsTransformed || KeepsCoordinates(before);
        before = hasCoordinates ? before : before[..Layout.Values.Size];
        double[] numbers = new double[hasCoordinates ? Layout.Length : before.Length];
        before.CopyTo(numbers);
        numbers.AsSpan(before.Length).Fill(double.NaN);
        for (int i = 0; i < Variables.Length; i++)
        {
            part[_starts[i].._starts[i + 1]].CopyTo(numbers.AsSpan(OffsetOf(Variables[i])));
        }

        if (IsTransformed)
        {
            Machine machine = _constrain.Value.Rent();
            Layout.ValuesOf(point).CopyTo(machine.Input(0));
            part.CopyTo(machine.Input(1));
            machine.Run();
            for (int i = 0; i < _constrained.Length; i++)
            {
                machine.Output(i).CopyTo(numbers.AsSpan(_constrained[i].Offset));
            }

            machine.Return();
        }

        for (int i = 0; hasCoordinates && i < _dependants.Length; i++)
        {
            numbers[_dependants[i].CoordinateOffset] = double.NaN;
        }

        return new(Layout, numbers);
    }

    /// <summary>From the block's own vector, or from coordinates that the point may keep and that this block leaves in date.</summary>
    private (Expr Bound, Expr LogGap)? GapOf(Quantity variable, bool toUpper)
    {
        Support support = variable.Support!;
        if (Holds(variable))
        {
            int index = Array.IndexOf(Variables, variable);
            return IsTransformed ? support.Gap(Input[_starts[index].._starts[index + 1]], variable.Shape, toUpper) : null;
        }

        Expr kept = Layout.Numbers.View(variable.CoordinateOffset, Shape.Vector(support.Dimension(variable.Shape)));
        if (_dependants.Contains(variable) || support.Gap(kept, variable.Shape, toUpper) is not var (bound, logGap))
        {
            return null;
        }

        Expr isKept = Expr.Equal(kept[0], kept[0]);
        return (bound, Expr.Where(isKept, logGap, toUpper ? Logs.OfDistance(variable.Node, bound) : Expr.Log(variable.Node - bound)));
    }

    private int OffsetOf(Quantity variable) => IsTransformed && variable.CoordinateOffset >= 0 ? variable.CoordinateOffset : variable.Offset;

    /// <summary>Whether any coordinates stay in date when this block is set.</summary>
    private bool KeepsCoordinates(ReadOnlySpan<double> numbers)
    {
        for (int i = 0; i < _bystanders.Length && numbers.Length == Layout.Length; i++)
        {
            if (_bystanders[i].HasCoordinatesIn(numbers))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsKnown(ReadOnlySpan<double> numbers)
    {
        foreach (Quantity variable in _constrained)
        {
            if (!variable.HasCoordinatesIn(numbers))
            {
                return false;
            }
        }

        return true;
    }
}
