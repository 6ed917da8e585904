using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// h[t + 1] = a[t] h[t] + b[t] from a given h[0], or backwards, h[t] = a[t] h[t + 1] + b[t] from a given last h.
/// Each is the adjoint of the other. The arguments are a, which may be one number, b and the given h.
/// </summary>
internal sealed unsafe class Recurrence(bool isForward) : Operation
{
    public static readonly Recurrence Forward = new(true), Backward = new(false);

    public Expr Of(Expr a, Expr b, Expr given) => Expr.Node(this, Shape.Vector(b.Length + 1), [a, b, given]);

    [MethodImpl(AggressiveOptimization)]
    public override void Run(ref Call call)
    {
        int left = call.Node.Length - 1;
        nint step = isForward ? 1 : -1, first = isForward ? 0 : left - 1, stepA = (call.Singles & 1) != 0 ? 0 : step;
        double* a = call.In[0] + (stepA == 0 ? 0 : first), b = call.In[1] + first, y = call.Out[0] + (isForward ? 0 : left);
        double h = *y = *call.In[2];

        // Two steps at a time halve the chain of operations that wait for one another.
        for (; left >= 2; left -= 2, a += 2 * stepA, b += 2 * step, y += 2 * step)
        {
            y[step] = double.MultiplyAddEstimate(*a, h, *b);
            y[2 * step] = h = double.MultiplyAddEstimate(a[stepA] * *a, h, double.MultiplyAddEstimate(a[stepA], *b, b[step]));
        }

        if (left == 1)
        {
            y[step] = double.MultiplyAddEstimate(*a, h, *b);
        }
    }

    public override Expr Backpropagate(Expr node, int argument, Adjoint adjoint)
    {
        int steps = node.Length - 1, before = isForward ? 0 : 1, after = 1 - before;
        (Expr scale, Expr dh) = Algebra.Split(adjoint.Value.Fill(node.Shape));
        Expr total = (isForward ? Backward : Forward).Of(adjoint.Finite(node.Args[0]), dh.Slice(before, steps), dh[after * steps]);
        if (argument > 0)
        {
            return scale * (argument == 1 ? total.Slice(after, steps) : total[before * steps]);
        }

        Expr slopes = (adjoint with { Value = total.Slice(after, steps) }).Times(node.Slice(before, steps));
        return scale * (node.Args[0].IsScalar ? Expr.Sum(slopes) : slopes);
    }
}
