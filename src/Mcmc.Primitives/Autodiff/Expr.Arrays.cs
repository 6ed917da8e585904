namespace Mcmc;

public sealed partial class Expr
{
    /// <summary>An element of a vector, or a row of a matrix.</summary>
    public Expr this[int index] => View(InRange(index, Length, nameof(index)) * Columns, Rank == 2 ? Shape.Vector(Columns) : Shape.Scalar);

    /// <summary>An element of a matrix.</summary>
    public Expr this[int row, int column] =>
        View(InRange(row, AsMatrix("Two indices").Length, nameof(row)) * Columns + InRange(column, Columns, nameof(column)), Shape.Scalar);

    /// <summary>The elements of a vector, or the rows of a matrix, at these indices: <c>effect[group]</c>.</summary>
    public Expr this[int[] indices]
    {
        get
        {
            ArgumentNullException.ThrowIfNull(indices);
            for (int i = 0; i < indices.Length; i++)
            {
                if (Rank == 0 || (uint)indices[i] >= (uint)Length)
                {
                    InRange(indices[i], Length, Text.Invariant($"indices[{i}]"));
                }
            }

            return Rank == 2
                ? Arrange(Shape.Matrix(indices.Length, Columns), (i, j) => indices[i] * Columns + j)
                : Arrange(Shape.Vector(indices.Length), (i, _) => indices[i]);
        }
    }

    /// <summary>The elements or rows at indices that may depend on discrete parameters: <c>mean[label]</c>. One out of range gives NaN.</summary>
    public Expr this[Expr indices]
    {
        get
        {
            if (NotNull(indices).Rank == 2 || Rank == 0)
            {
                const string Rule = "Indices must be a number or a vector, and pick from a vector or a matrix";
                throw new ArgumentException($"{Rule}, but {indices.Shape} picks from {Shape}.", nameof(indices));
            }

            if (indices.IsConstant)
            {
                int[] whole = Array.ConvertAll(indices.Values.ToArray(), index => double.IsInteger(index)
                    ? (int)index
                    : throw new ArgumentException(Text.Invariant($"An index must be a whole number, but is {index}."), nameof(indices)));
                return indices.IsScalar ? this[whole[0]] : this[whole];
            }

            if (Rank == 1)
            {
                return Node(Pick.Instance, indices.Shape, [this, indices]);
            }

            Expr across = Enumerable.Range(0, Columns).ToArray();
            Expr flat = indices.IsScalar ? indices * Columns + across : indices.Reshape(indices.Length, 1) * Columns + across.Reshape(1, Columns);
            return Node(Pick.Instance, flat.Shape, [this, flat]);
        }
    }

    /// <summary>One vector of all the elements of the parts, in order. Matrices are read row by row.</summary>
    public static Expr Concat(params Expr[] parts)
    {
        ArgumentNullException.ThrowIfNull(parts);
        return parts.Length >= Rolling.LeastTerms && Array.TrueForAll(parts, part => part is { IsScalar: true }) ? Rolling.Concat(parts) : Join(parts);
    }

    /// <summary>The sum of all elements.</summary>
    public static Expr Sum(Expr x) => Algebra.Sum(NotNull(x));

    /// <summary>The mean of all elements.</summary>
    public static Expr Mean(Expr x) => Sum(x) / x.Size;

    /// <summary>The log of the sum of exp(x) over all elements, without overflow.</summary>
    public static Expr LogSumExp(Expr x) => NotNull(x).IsScalar ? x : Node(LogSumExpOperation.Instance, Shape.Scalar, [x]);

    /// <summary>exp(x), scaled to sum to 1.</summary>
    public static Expr Softmax(Expr x) => Exp(x - LogSumExp(x));

    /// <summary>The running totals of a vector.</summary>
    public static Expr CumulativeSum(Expr x) => Recurrence.Forward.Of(One, NotNull(x).AsVector(nameof(CumulativeSum)), Zero).Slice(1, x.Length);

    /// <summary>Consecutive elements of a vector, or rows of a matrix. C# also writes it <c>x[1..]</c>.</summary>
    public Expr Slice(int start, int length) => Rank == 0 || start < 0 || length < 0 || start > Length - length
        ? throw new ArgumentOutOfRangeException(nameof(start), Text.Invariant($"A slice of {length} from index {start} does not lie within {Shape}."))
        : View(start * Columns, Shape with { Rows = length });

    /// <summary>The same elements as a matrix, filled row by row.</summary>
    public Expr Reshape(int rows, int columns) => rows >= 0 && columns >= 0 && (long)rows * columns == Size
        ? View(0, Shape.Matrix(rows, columns))
        : throw new ArgumentException(Text.Invariant($"A {rows} x {columns} matrix cannot be made of {Shape}."), nameof(rows));

    internal Expr View(int offset, Shape shape) =>
        shape == Shape ? this
        : IsConstant ? Constant(Values.Slice(offset, shape.Size), shape)
        : Code == Code.View ? Args[0].View(Offset + offset, shape)
        : Patchwork.Within(this, offset, shape) ?? Node(Marker.View, shape, [this], offset);

    /// <summary>The parts end to end, each computed as it was written.</summary>
    internal static Expr Join(Expr[] parts)
    {
        int[] offsets = new int[parts.Length];
        int length = 0;
        for (int i = 0; i < parts.Length; i++)
        {
            offsets[i] = length;
            length = checked(length + NotNull(parts[i]).Size);
        }

        return Patchwork.Of(Shape.Vector(length), offsets, [.. parts]);
    }

    /// <summary>Views of consecutive parts of this, in these shapes.</summary>
    internal Expr[] Cut(IEnumerable<Shape> shapes)
    {
        int end = 0;
        return [.. shapes.Select(shape => View((end += shape.Size) - shape.Size, shape))];
    }

    /// <summary>This repeated to a shape that it fills.</summary>
    internal Expr Fill(Shape shape) =>
        shape == Shape ? this
        : Size == 1 ? Node(Formulas.Of(Code.Fill), shape, [View(0, Shape.Scalar)])
        : Rank == 2 && Columns == 1 ? Arrange(shape, (i, _) => i)
        : Arrange(shape, (_, j) => j);

    /// <summary>The array whose element (i, j) is this one's element source(i, j), counted row by row.</summary>
    internal Expr Arrange(Shape shape, Func<int, int, int> source)
    {
        int[] indices = new int[shape.Size];
        bool consecutive = indices.Length > 0;
        for (int k = 0; k < indices.Length; k++)
        {
            indices[k] = source(k / shape.Columns, k % shape.Columns);
            consecutive &= indices[k] == indices[0] + k;
        }

        // A gather of a gather is one gather.
        (Expr whole, int offset) = Code == Code.View ? (Args[0], Offset) : (this, 0);
        return consecutive ? View(indices[0], shape)
            : whole.Operation is Gather inner ? whole.Args[0].Arrange(shape, (i, j) => inner.Indices[offset + indices[i * shape.Columns + j]])
            : Node(new Gather(indices), shape, [this]);
    }

    internal Expr AsVector(string user) => Rank == 1 ? this : throw new ArgumentException($"{user} needs a vector, but is given {Shape}.");

    private int InRange(int index, int length, string name) => Rank > 0 && (uint)index < (uint)length
        ? index
        : throw new ArgumentOutOfRangeException(name, Text.Invariant($"{name} is {index}, which is outside {Shape}. Indices start at 0."));
}
