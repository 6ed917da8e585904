using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>y[k] = x[indices[k]], where the indices are the second argument. One that is not in range gives NaN.</summary>
internal sealed unsafe class Pick : Operation
{
    public static readonly Pick Instance = new();

    public override int Extent(Expr node) => node.Size;

    public override bool StreamsInput(Expr node, int argument) => argument == 1;

    [MethodImpl(AggressiveOptimization)]
    public override void Run(ref Call call)
    {
        ReadOnlySpan<double> x = call.Argument(0);
        double* indices = call.In[1], y = call.Out[0];
        for (int k = 0; k < call.Count; k++)
        {
            int index = double.ConvertToIntegerNative<int>(indices[k]);
            y[k] = (uint)index < (uint)x.Length && index == indices[k] ? x[index] : double.NaN;
        }
    }

    public override Expr? Backpropagate(Expr node, int argument, Adjoint adjoint) =>
        argument == 1 ? null : adjoint.Through(node.Shape, dy => Expr.Node(PutBack.Transpose, node.Args[0].Shape, [dy, node.Args[1]]));

    private sealed class PutBack : Operation
    {
        public static readonly PutBack Transpose = new();

        public override int Extent(Expr node) => node.Args[1].Size;

        public override bool StreamsOutput(int output) => false;

        [MethodImpl(AggressiveOptimization)]
        public override void Run(ref Call call)
        {
            Span<double> y = call.Result();
            if (call.Start == 0)
            {
                y.Clear();
            }

            for (int k = 0; k < call.Count; k++)
            {
                int index = double.ConvertToIntegerNative<int>(call.In[1][k]);
                if ((uint)index < (uint)y.Length)
                {
                    y[index] += call.In[0][k];
                }
            }
        }
    }
}
