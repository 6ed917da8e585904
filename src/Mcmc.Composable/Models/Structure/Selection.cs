namespace Mcmc;

/// <summary>Some elements of an array, as a vector. The choice is moved down to the data, so that the other elements are not computed.</summary>
internal sealed class Selection(int[] indices)
{
    private readonly Dictionary<Expr, Expr> _done = [];
    private readonly Shape _shape = Shape.Vector(indices.Length);

    /// <summary>The indices count row by row. A number stands for all elements, and stays as it is.</summary>
    public Expr Of(Expr array) => array.IsScalar ? array : _done.GetValueOrDefault(array) ?? (_done[array] = DeepStack.Guard(() => Select(array)));

    private Expr Select(Expr node) => node.Operation switch
    {
        _ when node.IsConstant => Expr.Constant(Array.ConvertAll(indices, index => node.Values[index])),
        { Code: Code.Fill } => node.Args[0].Fill(_shape),
        { IsPointwise: true } operation => operation.Rebuild(node, Array.ConvertAll(node.Args, Of)),
        RandomDraw draw => Expr.Node(draw, _shape, Array.ConvertAll(node.Args, Of)),
        Gather gather => Expr.Node(new Gather(Array.ConvertAll(indices, index => gather.Indices[index])), _shape, node.Args),
        DataProduct product => Expr.Dot(product.Matrix[indices], node.Args[0]),
        _ => node.Arrange(_shape, (i, _) => indices[i]),
    };
}
