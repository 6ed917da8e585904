namespace Mcmc;

/// <summary>The summed log likelihood of outcomes 0 or 1, given their log odds. Its second output is the derivative by those.</summary>
internal sealed unsafe class LogisticLikelihood : Reduction
{
    private static readonly LogisticLikelihood Instance = new();

    public static Expr Of(Expr outcomes, Expr logits) => Expr.Node(Instance, Shape.Scalar, [outcomes, logits]);

    public override int Outputs(Expr node) => 2;

    public override void Run(ref Call call)
    {
        bool gradient = call.Out[1] is not null;
        Span<double> logits = new(call.In[1], call.Count), work = gradient ? new(call.Out[1], call.Count) : logits;
        logits.CopyTo(work);
        call.Accumulate(default(LogisticResponse).Evaluate(new(call.In[0], call.Count), work, gradient, LaneWidth.Widest));
    }

    public override Expr? Backpropagate(Expr node, int argument, Adjoint adjoint) => argument == 0 ? null : adjoint.Times(node.Part(1, node.Args[1].Shape));
}
