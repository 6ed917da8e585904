namespace Mcmc;

/// <summary>
/// A number, vector or matrix that may depend on parameters. Working with one records what is to be computed, and the
/// record is later run with its gradient. Numbers and arrays convert to it, and are copied when they do.
/// </summary>
/// <remarks>
/// Arithmetic is element by element. A number goes with any shape, a vector with each row of a matrix, and a matrix of one
/// column with each column. Other shapes must be equal. Whatever depends on data alone is computed at once.
/// </remarks>
public sealed partial class Expr
{
    internal static readonly Expr MinusOne = Constant(-1);

    private static int _made;

    // Nodes are visited in about the order of their making, so tables that hash this stay in the cache. A race only repeats a hash.
    private readonly int _serial = _made++;

    // A constant that is one number has no array until a pass asks for one.
    private readonly Numbers? _array;
    private readonly double _number;

    private Expr(double number) => (Shape, Args, Code, _number) = (Shape.Scalar, [], Code.Constant, number);

    private Expr(Operation? operation, Shape shape, Expr[] args, int offset, Numbers? data)
    {
        (Operation, Shape, Args, Offset, _array, Code) = (operation, shape, args, offset, data, operation?.Code ?? (data is null ? Code.Input : Code.Constant));
        for (int i = 0; i < args.Length && (shape.Rank == 0 || operation is Patchwork); i++)
        {
            Height = Math.Max(Height, args[i].Height + 1);
        }
    }

    /// <summary>The constant 0, from which F#'s <c>List.sum</c> starts.</summary>
    public static Expr Zero { get; } = Constant(0);

    /// <summary>The constant 1, from which F#'s <c>pown</c> starts.</summary>
    public static Expr One { get; } = Constant(1);

    /// <summary>The elements of a vector, the rows of a matrix, or 1 for a number.</summary>
    public int Length => Shape.Rows;

    /// <summary>The columns of a matrix, or 1 for a vector or a number.</summary>
    public int Columns => Shape.Columns;

    /// <summary>0 for a number, 1 for a vector and 2 for a matrix.</summary>
    public int Rank => Shape.Rank;

    /// <summary>Null for an input or a constant.</summary>
    internal Operation? Operation { get; }

    internal Code Code { get; }

    internal Shape Shape { get; }

    internal Expr[] Args { get; }

    /// <summary>Where a view begins, or which further output of its argument a part is.</summary>
    internal int Offset { get; }

    /// <summary>The longest chain of operations on single numbers that ends here.</summary>
    internal int Height { get; }

    /// <summary>The numbers of a constant, with room for a pass to read.</summary>
    internal Numbers Data => _array ?? Numbers.Of(Values, Shape);

    /// <summary>The last walk that has been here, for a walk over so many nodes that a set of them would cost too much. It may be overwritten.</summary>
    internal int Visitor { get; set; }

    internal int Size => Shape.Size;

    internal bool IsScalar => Shape.Rank == 0;

    internal bool IsConstant => Code == Code.Constant;

    internal ReadOnlySpan<double> Values =>
        _array is not null ? _array.Span : IsConstant ? new ReadOnlySpan<double>(in _number) : throw new InvalidOperationException("It is no constant.");

    /// <summary>A constant number.</summary>
    public static implicit operator Expr(double value) => Constant(value);

    /// <summary>A constant number.</summary>
    public static implicit operator Expr(int value) => Constant(value);

    /// <summary>A constant vector.</summary>
    public static implicit operator Expr(double[] values) => Constant(values ?? throw new ArgumentNullException(nameof(values)));

    /// <summary>A constant vector.</summary>
    public static implicit operator Expr(int[] values) => Constant(Array.ConvertAll(values, value => (double)value));

    /// <summary>A constant vector.</summary>
    public static implicit operator Expr(Vec<double> values) => Constant(values.Span);

    /// <summary>A constant matrix.</summary>
    public static implicit operator Expr(double[,] values) => Mat.From(values);

    /// <summary>A constant matrix.</summary>
    public static implicit operator Expr(Mat values) => Constant(values.Span, Shape.Matrix(values.Rows, values.Columns));

    /// <summary>The shape, and the value if it is a constant number.</summary>
    public override string ToString() => IsConstant && IsScalar ? Text.Of(Values[0]) : $"Expr ({Shape})";

    /// <inheritdoc/>
    public override int GetHashCode() => _serial;

    internal static Expr Input(Shape shape) => new(null, shape, [], 0, null);

    internal static Expr Constant(double value) => new(value);

    internal static Expr Constant(ReadOnlySpan<double> values) => Constant(values, Shape.Vector(values.Length));

    internal static Expr Constant(ReadOnlySpan<double> values, Shape shape) => shape.Rank == 0 ? new(values[0]) : Constant(Numbers.Of(values, shape), shape);

    internal static Expr Constant(Numbers data, Shape shape) => new(null, shape, [], 0, data);

    /// <summary>The operation on its arguments, as it stands, or its value if they are all constant.</summary>
    internal static Expr Node(Operation operation, Shape shape, Expr[] args, int offset = 0)
    {
        Expr node = Unfolded(operation, shape, args, offset);
        return operation.Code != Code.Draw && Array.TrueForAll(args, arg => arg.IsConstant) ? Folding.Evaluate(node) : node;
    }

    internal static Expr Unfolded(Operation operation, Shape shape, Expr[] args, int offset) => new(operation, shape, args, offset, null);

    /// <summary>Whether this is that constant number.</summary>
    internal bool Is(double value) => IsScalar && IsConstant && Values[0] == value;

    /// <summary>A further output of this node, which its operation computes along with the first.</summary>
    internal Expr Part(int output, Shape shape) => new(Marker.Part, shape, [this], output, null);

    /// <summary>The index of a constant's first element that is NaN or infinite, or -1.</summary>
    internal int FirstNonFinite()
    {
        ReadOnlySpan<double> values = Values;
        int index = 0;
        while (index < values.Length && double.IsFinite(values[index]))
        {
            index++;
        }

        return index < values.Length ? index : -1;
    }
}
