namespace Mcmc;

// Reductions along the rows or columns of a matrix, and by group.
public sealed partial class Expr
{
    /// <summary>The sum of each row of a matrix, as a vector.</summary>
    public static Expr RowSums(Expr matrix) => Columnwise.IsNarrow(NotNull(matrix).AsMatrix(nameof(RowSums)))
        ? Columnwise.SumAcross(matrix, _ => One)
        : SumByGroup(matrix, matrix.RowOfEach(), Shape.Vector(matrix.Length));

    /// <summary>The sum of each column of a matrix, as a vector.</summary>
    public static Expr ColumnSums(Expr matrix) =>
        SumByGroup(matrix, NotNull(matrix).AsMatrix(nameof(ColumnSums)).ColumnOfEach(), Shape.Vector(matrix.Columns));

    /// <summary>The mean of each row of a matrix, as a vector.</summary>
    public static Expr RowMeans(Expr matrix) => RowSums(NotNull(matrix).AsMatrix(nameof(RowMeans))) / matrix.Columns;

    /// <summary>The mean of each column of a matrix, as a vector.</summary>
    public static Expr ColumnMeans(Expr matrix) => ColumnSums(NotNull(matrix).AsMatrix(nameof(ColumnMeans))) / matrix.Length;

    /// <summary>The log of the sum of exp(x) in each row of a matrix, without overflow.</summary>
    public static Expr RowLogSumExp(Expr matrix) => Columnwise.IsNarrow(NotNull(matrix).AsMatrix(nameof(RowLogSumExp)))
        ? LogAddExp([.. Enumerable.Range(0, matrix.Columns).Select(matrix.Column)])
        : LogSumExpByGroup(matrix, matrix.RowOfEach(), matrix.Length);

    /// <summary>The log of the sum of exp(x) in each column of a matrix, without overflow.</summary>
    public static Expr ColumnLogSumExp(Expr matrix) =>
        LogSumExpByGroup(matrix, NotNull(matrix).AsMatrix(nameof(ColumnLogSumExp)).ColumnOfEach(), matrix.Columns);

    /// <summary>exp(x), with each row scaled to sum to 1.</summary>
    public static Expr RowSoftmax(Expr matrix) => SoftmaxByGroup(matrix, NotNull(matrix).AsMatrix(nameof(RowSoftmax)).RowOfEach(), matrix.Length);

    /// <summary>exp(x), with each column scaled to sum to 1.</summary>
    public static Expr ColumnSoftmax(Expr matrix) =>
        SoftmaxByGroup(matrix, NotNull(matrix).AsMatrix(nameof(ColumnSoftmax)).ColumnOfEach(), matrix.Columns);

    /// <summary>The sum of the elements of a vector, or of the rows of a matrix, in each group. An empty group sums to 0.</summary>
    /// <param name="x">A vector or a matrix.</param>
    /// <param name="groups">The group of each element or row, from 0.</param>
    /// <param name="count">The number of groups.</param>
    public static Expr GroupSums(Expr x, int[] groups, int count)
    {
        ArgumentNullException.ThrowIfNull(groups);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        if (NotNull(x).IsScalar || x.Length != groups.Length)
        {
            throw new ArgumentException(Text.Invariant($"GroupSums is given {groups.Length} group numbers for {x.Shape}."), nameof(groups));
        }

        if (Array.FindIndex(groups, group => (uint)group >= (uint)count) is var stray and >= 0)
        {
            Require.Fail(Text.Invariant($"groups[{stray}]"), Text.Invariant($"from 0 to {count - 1}"), groups[stray]);
        }

        int[] places = Vec.Init(x.Size, k => groups[k / x.Columns] * x.Columns + k % x.Columns).ToArray();
        return SumByGroup(x, places, x.Rank == 2 ? Shape.Matrix(count, x.Columns) : Shape.Vector(count));
    }

    private static Expr SumByGroup(Expr x, int[] groups, Shape shape) => Node(new Scatter(groups), shape, [x]);

    /// <summary>The largest element of each group, exp(x) over the exp of that, and the sum of these in each group.</summary>
    private static (Expr Shifts, Expr Terms, Expr Sums) ShiftedExp(Expr x, int[] groups, int count)
    {
        Expr shifts = Node(new GroupMaximum(groups), Shape.Vector(count), [x]), terms = Exp(x - Node(new Gather(groups), x.Shape, [shifts]));
        return (shifts, terms, SumByGroup(terms, groups, shifts.Shape));
    }

    private static Expr LogSumExpByGroup(Expr x, int[] groups, int count)
    {
        // A group whose elements are all minus infinity has no weight, and must not spoil the gradient of the others.
        (Expr shifts, _, Expr sums) = ShiftedExp(x, groups, count);
        return shifts + Where(sums, Log(sums), double.NegativeInfinity);
    }

    private static Expr SoftmaxByGroup(Expr x, int[] groups, int count)
    {
        (_, Expr terms, Expr sums) = ShiftedExp(x, groups, count);
        return terms * Node(new Gather(groups), x.Shape, [1 / sums]);
    }

    private int[] RowOfEach() => Vec.Init(Size, k => k / Columns).ToArray();

    private int[] ColumnOfEach() => Vec.Init(Size, k => k % Columns).ToArray();
}
