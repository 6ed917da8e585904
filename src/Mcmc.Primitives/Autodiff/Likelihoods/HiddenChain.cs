namespace Mcmc;

/// <summary>
/// The log likelihood of each of some series under a hidden Markov chain. The arguments are the first state's probabilities,
/// the transition matrix or one for each step, and the log density of the data with a row for each state and the series end to end.
/// </summary>
internal sealed class HiddenChain : Operation
{
    private static readonly HiddenChain Instance = new();

    public static Expr LogLikelihoods(Expr initial, Expr transition, Expr logs, int series) =>
        Expr.Node(Instance, Shape.Vector(series), [initial, transition, logs]);

    /// <summary>A draw of the states given the data, with a row for each series.</summary>
    public static Expr DrawStates(Expr initial, Expr transition, Expr logs, int series) =>
        Expr.Node(new States(), Shape.Matrix(series, logs.Columns / series), [initial, transition, logs]);

    public override object CreateState(Expr node, Func<Expr, object?> stateOf) => new ForwardBackward(node);

    public override void Run(ref Call call) => ((ForwardBackward)call.State!).Filter(call).CopyTo(call.Result());

    public override Expr?[] BackpropagateAll(Expr node, IReadOnlySet<Expr> wanted, Adjoint adjoint) => TapeReversal.Shares(node, adjoint);

    private sealed class States : Drawing
    {
        public override object CreateState(Expr node, Func<Expr, object?> stateOf) => new ForwardBackward(node);

        public override void Run(ref Call call, Rng rng) => ((ForwardBackward)call.State!).Draw(call, rng);
    }
}
