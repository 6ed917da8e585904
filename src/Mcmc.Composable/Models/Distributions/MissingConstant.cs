namespace Mcmc;

/// <summary>
/// A zero that stands in a log density for a constant that cannot be computed, so that a run can warn of it, however the density
/// was used. Its arguments are what the constant depends on. If those are all data it does no harm, and folds away.
/// </summary>
internal sealed class MissingConstant(string warning) : Operation
{
    private string Warning => warning;

    public static Expr Of(string warning, IEnumerable<Expr> arguments) => Expr.Node(new MissingConstant(warning), Shape.Scalar, [.. arguments]);

    public static IEnumerable<string> WarningsIn(IEnumerable<Expr> roots) =>
        Graph.Order(roots).Select(node => node.Operation).OfType<MissingConstant>().Select(missing => missing.Warning).Distinct();

    public override void Run(ref Call call) => call.Result().Clear();

    public override Expr? Backpropagate(Expr node, int argument, Adjoint adjoint) => null;
}
