namespace Mcmc;

/// <summary>The state of an operation that remembers its last run, and goes back through it by code of its own.</summary>
internal unsafe interface ITape
{
    /// <summary>Adds the derivatives by all the arguments, end to end, to a result of zeros. The call has the arguments of the run.</summary>
    void Reverse(ref Call call, double* y, double* dy);
}

/// <summary>The reverse pass of an operation whose state is an <see cref="ITape"/>. Its arguments are that node's, the node, and its adjoint.</summary>
internal sealed unsafe class TapeReversal : Operation
{
    private static readonly TapeReversal Instance = new();

    public static Expr?[] Shares(Expr node, Adjoint adjoint)
    {
        Shape shape = Shape.Vector(node.Args.Sum(arg => arg.Size));
        (Expr scale, Expr dy) = Algebra.Split(adjoint.Value.Fill(node.Shape));
        Expr all = Expr.Node(Instance, shape, [.. node.Args, node, dy]);
        return Array.ConvertAll(all.Cut(node.Args.Select(arg => arg.Shape)), share => adjoint.IfTaken(scale * share));
    }

    public override object? CreateState(Expr node, Func<Expr, object?> stateOf) => stateOf(node.Args[^2]);

    public override void Run(ref Call call)
    {
        int count = call.Node.Args.Length;
        call.Result().Clear();
        ((ITape)call.State!).Reverse(ref call, call.In[count - 2], call.In[count - 1]);
    }
}
