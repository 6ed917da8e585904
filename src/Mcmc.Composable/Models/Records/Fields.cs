namespace Mcmc;

/// <summary>
/// Copies some of a state's numbers to their place among all the values. False if the state has another shape. With no values it only checks.
/// </summary>
internal delegate bool Reading<in TState>(TState state, Span<double> values);

/// <summary>The state as the function of <c>Target.Define</c> sees it: <c>s[lens]</c> is a part, as an expression.</summary>
public sealed class Fields<TState>
{
    private readonly TState _example;
    private readonly List<Quantity> _variables;
    private readonly Action<Reading<TState>> _add;
    private readonly Action _noteCondition;
    private readonly Dictionary<object, object> _read = new(ReferenceEqualityComparer.Instance);

    internal Fields(TState example, List<Quantity> variables, Action<Reading<TState>> add, Action noteCondition) =>
        (_example, _variables, _add, _noteCondition) = (example, variables, add, noteCondition);

    private delegate bool Copy<in TPart>(TPart part, Shape shape, Span<double> destination);

    /// <summary>A number.</summary>
    public Expr this[Lens<TState, double> lens] => Read(lens, _ => Shape.Scalar, (x, shape, to) => CopyReals(new(in x), shape, to));

    /// <summary>A whole number, which may serve as an index.</summary>
    public Expr this[Lens<TState, int> lens] => Read(lens, _ => Shape.Scalar, (i, shape, to) => CopyIntegers(new(in i), shape, to));

    /// <summary>A vector. Its length is a part of the shape.</summary>
    public Expr this[Lens<TState, Vec<double>> lens] => Read(lens, x => Shape.Vector(x.Length), (x, shape, to) => CopyReals(x.Span, shape, to));

    /// <summary>A vector of whole numbers, which may serve as indices. Its length is a part of the shape.</summary>
    public Expr this[Lens<TState, Vec<int>> lens] => Read(lens, x => Shape.Vector(x.Length), (x, shape, to) => CopyIntegers(x.Span, shape, to));

    /// <summary>An array. Its length is a part of the shape.</summary>
    public Expr this[Lens<TState, double[]> lens] => Read(lens, x => Shape.Vector(x.Length), (x, shape, to) => CopyReals(x, shape, to));

    /// <summary>An array of whole numbers. Its length is a part of the shape.</summary>
    public Expr this[Lens<TState, int[]> lens] => Read(lens, x => Shape.Vector(x.Length), (x, shape, to) => CopyIntegers(x, shape, to));

    /// <summary>A matrix. Its size is a part of the shape.</summary>
    public Expr this[Lens<TState, Mat> lens] =>
        Read(lens, x => Shape.Matrix(x.Rows, x.Columns), (x, shape, to) => x.Rows == shape.Rows && CopyReals(x.Span, shape, to));

    /// <summary>A plain value of the state, on which the function may branch. It is a part of the shape, so it should take few values.</summary>
    public TValue Known<TValue>(Func<TState, TValue> value)
    {
        ArgumentNullException.ThrowIfNull(value);
        TValue known = value(_example);
        _add((state, _) => Contents.AreSame(value(state), known));
        _noteCondition();
        return known;
    }

    /// <summary>Whether the state is of a case. That is a part of the shape.</summary>
    public bool Is<TCase>(Case<TState, TCase> where) => Known((where ?? throw new ArgumentNullException(nameof(where))).Contains);

    /// <summary>The contents of the case that the state is of.</summary>
    /// <exception cref="InvalidOperationException">The state is of another case. Ask <see cref="Is"/> first.</exception>
    public Fields<TCase> As<TCase>(Case<TState, TCase> where) => Is(where)
        ? Once(where, () => new Fields<TCase>(
            where.Get(_example), _variables, reading => _add((state, values) => reading(where.Get(state), values)), _noteCondition))
        : throw new InvalidOperationException($"{Text.Of(_example)} is not of the case {where.Name}. Ask Is before As.");

    private static bool CopyReals(ReadOnlySpan<double> numbers, Shape shape, Span<double> destination) =>
        numbers.Length == shape.Size && (destination.IsEmpty || numbers.TryCopyTo(destination));

    private static bool CopyIntegers(ReadOnlySpan<int> numbers, Shape shape, Span<double> destination)
    {
        for (int i = 0; i < Math.Min(numbers.Length, destination.Length); i++)
        {
            destination[i] = numbers[i];
        }

        return numbers.Length == shape.Size;
    }

    private T Once<T>(object key, Func<T> make)
        where T : class => (T)(_read.GetValueOrDefault(key) ?? (_read[key] = make()));

    private Expr Read<TPart>(Lens<TState, TPart> lens, Func<TPart, Shape> shapeOf, Copy<TPart> copy)
    {
        ArgumentNullException.ThrowIfNull(lens);
        return Once(lens, () =>
        {
            Shape shape = shapeOf(lens.Get(_example));
            int offset = _variables.Count == 0 ? 0 : _variables[^1].Offset + _variables[^1].Shape.Size;
            _add((state, values) => copy(lens.Get(state), shape, values.IsEmpty ? [] : values.Slice(offset, shape.Size)));
            if (shape.Size == 0)
            {
                return Expr.Constant([], shape);
            }

            _variables.Add(new(Text.Invariant($"{lens.Name} ({_variables.Count})"), Expr.Input(shape), Dist.Flat()) { Offset = offset });
            _variables[^1].Node.Label(lens.Name, isDiscrete: (Contents.ElementOf(typeof(TPart)) ?? typeof(TPart)) == typeof(int));
            return _variables[^1].Node;
        });
    }
}
