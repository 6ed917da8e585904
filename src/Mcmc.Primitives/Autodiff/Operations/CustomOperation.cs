namespace Mcmc;

/// <summary>Writes the result at <paramref name="x"/> to <paramref name="y"/>, which starts as zeros.</summary>
public delegate void VectorFunction(ReadOnlySpan<double> x, Span<double> y);

/// <summary>Writes to <paramref name="dx"/>, which starts as zeros, the transposed Jacobian at x times <paramref name="dy"/>. The result at x is y.</summary>
public delegate void VectorDerivative(ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> dy, Span<double> dx);

/// <summary>A user's operation. With three arguments, x, y and dy, it is its own derivative.</summary>
internal sealed class CustomOperation(VectorFunction function, VectorDerivative derivative) : Operation
{
    public override void Run(ref Call call)
    {
        call.Result().Clear();
        if (call.Node.Args.Length == 1)
        {
            function(call.Argument(0), call.Result());
        }
        else
        {
            derivative(call.Argument(0), call.Argument(1), call.Argument(2), call.Result());
        }
    }

    public override Expr Backpropagate(Expr node, int argument, Adjoint adjoint) =>
        adjoint.IfTaken(Expr.Node(this, node.Args[0].Shape, [node.Args[0], node, adjoint.Value.Fill(node.Shape)]));
}
