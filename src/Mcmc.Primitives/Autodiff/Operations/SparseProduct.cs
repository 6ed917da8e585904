namespace Mcmc;

/// <summary>A constant sparse matrix, given by its entries, times a vector. Its adjoint is the product with the transpose.</summary>
internal sealed unsafe class SparseProduct(int rows, int columns, int[] rowIndices, int[] columnIndices, double[] values) : Operation
{
    private readonly Lazy<SparseRows> _layout = new(() => SparseRows.Of(rows, rowIndices, columnIndices, values));
    private readonly Lazy<SparseProduct> _transpose = new(() => new(columns, rows, columnIndices, rowIndices, values));

    public int Rows => rows;

    public int Columns => columns;

    public int[] RowIndices => rowIndices;

    public int[] ColumnIndices => columnIndices;

    public double[] Values => values;

    public override int Extent(Expr node) => rows;

    public override bool StreamsInput(Expr node, int argument) => false;

    public override void Run(ref Call call)
    {
        new Span<double>(call.Out[0], call.Count).Clear();
        _layout.Value.AddProducts(call.Start / Call.StripLength, call.In[0], call.Out[0] - call.Start);
    }

    public override Expr Backpropagate(Expr node, int argument, Adjoint adjoint) => adjoint.Through(node.Shape, dy =>
        Expr.Node(_transpose.Value, node.Args[0].Shape, [dy]));
}
