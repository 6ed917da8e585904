namespace Mcmc;

/// <summary>A function of one element of each argument, which also writes the derivatives that are asked for.</summary>
internal delegate double ScalarFunction(ReadOnlySpan<double> arguments, Partials slopes);

/// <summary>
/// A node for a function with no SIMD form, whose value and slopes share their work. The first arguments, as many as
/// <paramref name="differentiable"/>, have slopes. The others are data, or repeat one of those in another form.
/// </summary>
internal sealed unsafe class PointwiseFunction(int differentiable, ScalarFunction function) : Operation
{
    /// <summary>Whether the last argument says which elements are wanted. The others are NaN, with no slope, and cost next to nothing.</summary>
    public bool IsOnRequest { get; init; }

    public override bool IsPointwise => true;

    public Expr Of(params Expr[] args) => Expr.Node(this, Algebra.Conform(args), args);

    public override int Outputs(Expr node) => 1 + differentiable;

    public override Expr? Backpropagate(Expr node, int argument, Adjoint adjoint) =>
        argument < differentiable ? (adjoint with { IsGuarded = true }).Times(node.Part(1 + argument, node.Shape)) : null;

    public override void Run(ref Call call)
    {
        Span<double> arguments = stackalloc double[call.Node.Args.Length], slopes = stackalloc double[differentiable];
        int wanted = 0;
        for (int i = 0; i < differentiable; i++)
        {
            wanted |= call.Out[1 + i] is null ? 0 : 1 << i;
        }

        for (int i = 0; IsOnRequest && i <= differentiable; i++)
        {
            new Span<double>(call.Out[i], call.Out[i] is null ? 0 : call.Count).Fill(i == 0 ? double.NaN : 0);
        }

        for (int k = 0; k < call.Count; k++)
        {
            if (IsOnRequest && call.Element(arguments.Length - 1, k) == 0)
            {
                continue;
            }

            for (int i = 0; i < arguments.Length; i++)
            {
                arguments[i] = call.Element(i, k);
            }

            slopes.Clear();
            call.Out[0][k] = function(arguments, new(slopes, wanted));
            for (int i = 0; i < differentiable; i++)
            {
                if (call.Out[1 + i] is not null)
                {
                    call.Out[1 + i][k] = slopes[i];
                }
            }
        }
    }
}
