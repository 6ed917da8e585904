namespace Mcmc;

/// <summary>
/// One node that stands for a formula on each element, until a rewrite puts the formula in its place. A loop of 100,000 like terms
/// is then rolled up before any is written out, where the collector would spend seconds on the nodes of them all.
/// </summary>
internal sealed class Deferred(string name, Func<Expr[], Expr> formula) : Operation
{
    public override bool IsPointwise => true;

    /// <summary>The graph with every formula written out.</summary>
    public static Expr Expand(Expr root)
    {
        List<Expr> order = Graph.Order([root]);
        Dictionary<Expr, Expr> images = [];
        foreach (Expr node in order.SkipWhile(node => node.Operation is not Deferred))
        {
            images[node] = node.Operation is Deferred ? node.Operation.Rebuild(node, Array.ConvertAll(node.Args, ImageOf)) : Graph.Rebuild(node, images);
        }

        return ImageOf(root);

        Expr ImageOf(Expr node) => images.GetValueOrDefault(node, node);
    }

    public override Expr Rebuild(Expr node, Expr[] args) => formula(args);

    public override void Run(ref Call call) => throw new System.Diagnostics.UnreachableException($"{name} was not written out.");
}
