using static Mcmc.Expr;
using static Mcmc.Tests.Primitives.OperationTests;

namespace Mcmc.Tests.Primitives;

/// <summary>Reductions along rows, along columns and by group, and sparse products, against plain code.</summary>
public class GroupTests
{
    private static readonly Dictionary<string, (Func<Expr, Expr> OfRows, Func<Expr, Expr> OfColumns, Func<double[], double[]> Plain)> Reductions = new()
    {
        ["sums"] = (RowSums, ColumnSums, x => [x.Sum()]),
        ["means"] = (RowMeans, ColumnMeans, x => [x.Average()]),
        ["log sum exp"] = (RowLogSumExp, ColumnLogSumExp, x => [Math.Log(x.Sum(Math.Exp))]),
        ["softmax"] = (RowSoftmax, x => Transpose(ColumnSoftmax(x)), x => [.. x.Select(v => Math.Exp(v) / x.Sum(Math.Exp))]),
    };

    public static TheoryData<string> Names => [.. Reductions.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Reductions_along_rows_and_columns(string name) => ForEach([1, 3, 40, Call.StripLength + 3], (rows, rng) =>
    {
        var (ofRows, ofColumns, plain) = Reductions[name];
        foreach (int columns in new[] { 1, 3, 20 })
        {
            int[] reversed = [.. Enumerable.Range(0, rows).Reverse()];
            Check(rows * columns, x => ofRows(x.Reshape(rows, columns)), x => x.Chunk(columns).SelectMany(plain), rng);
            Check(rows * columns, x => ofRows(x.Reshape(rows, columns)[reversed]), x => x.Chunk(columns).Reverse().SelectMany(plain), rng);
            Check(rows * columns, x => ofColumns(Transpose(x.Reshape(rows, columns))), x => x.Chunk(columns).SelectMany(plain), rng);
        }
    });

    [Fact]
    public void Logs_of_sums_neither_overflow_nor_mind_an_impossible_row()
    {
        double[,] shifts = { { 1000, 1000 }, { -1000, -1000 }, { double.NegativeInfinity, double.NegativeInfinity } };
        var function = ExprFunction.Of(2, x => RowLogSumExp(x + shifts));
        Slopes.AssertNear([1000 + Math.Log(2), -1000 + Math.Log(2), double.NegativeInfinity], function.Evaluate([0, 0]));
        Slopes.AssertNear([0.5, 0.5, 0.5, 0.5, 0, 0], function.Jacobian([0, 0]).Span.ToArray());
    }

    [Fact]
    public void Sums_by_group() => ForEach([1, 7, 100, 2 * Call.StripLength + 5], (n, rng) =>
    {
        foreach (int[] groups in new[] { Vec.Init(n, _ => rng.Integer(5)), Vec.Init(n, i => 5 * i / n) }.Select(each => each.ToArray()))
        {
            IEnumerable<double> Plain(double[] x, int columns) =>
                Enumerable.Range(0, 6 * columns).Select(k => x.Where((_, i) => groups[i / columns] == k / columns && i % columns == k % columns).Sum());
            Check(n, x => GroupSums(x, groups, 6), x => Plain(x, 1), rng);
            Check(2 * n, x => GroupSums(x.Reshape(n, 2), groups, 6), x => Plain(x, 2), rng);
            Check(6, x => Exp(x)[groups], x => groups.Select(group => Math.Exp(x[group])), rng);
        }
    });

    [Fact]
    public void A_sparse_matrix_times_a_vector() => ForEach([1, 5, 60, 2 * Call.StripLength + 5], (rows, rng) =>
    {
        int columns = rows + 2;
        int[] i = [.. Vec.Init(3 * rows, _ => rng.Integer(rows))], j = [.. Vec.Init(3 * rows, _ => rng.Integer(columns))];
        double[] values = [.. Vec.Init(3 * rows, _ => rng.Normal())];
        ILookup<int, int> entries = Enumerable.Range(0, values.Length).ToLookup(k => i[k]);
        var sparse = new SparseMat(rows, columns, i, j, values);
        Check(columns, x => Exp(sparse.Times(x)), x => Enumerable.Range(0, rows).Select(row => Math.Exp(entries[row].Sum(k => values[k] * x[j[k]]))), rng);
        Check(2, SparseMat.From(Mat.From(new double[,] { { 0, 2 }, { 0, 0 }, { 3, 1 } })).Times, x => [2 * x[1], 0, 3 * x[0] + x[1]], rng);
    });

    [Fact]
    public void Wrong_shapes_and_indices_are_named()
    {
        Expr three = new double[3];
        Blocks.Refused<ArgumentException>(() => RowSums(three), "RowSums", "a vector of 3");
        Blocks.Refused<ArgumentException>(() => GroupSums(three, [0, 1], 2), "2 group numbers", "a vector of 3");
        Blocks.Refused<ArgumentException>(() => GroupSums(three, [0, 2, 1], 2), "groups[1]");
        Blocks.Refused<ArgumentException>(() => new SparseMat(2, 2, [0], [2], [1]), "columnIndices[0]");
        Blocks.Refused<ArgumentException>(() => new SparseMat(2, 2, [0], [1], [double.NaN]), "values[0]");
        Blocks.Refused<ArgumentException>(() => new SparseMat(2, 2, [0], [1], [1]).Times(three), "2 x 2", "a vector of 3");
    }
}
