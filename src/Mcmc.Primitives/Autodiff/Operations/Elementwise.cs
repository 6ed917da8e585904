using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>A formula on each element. On single numbers it is one instruction.</summary>
internal abstract class Elementwise(Code code) : Operation
{
    public sealed override Code Code => code;

    public sealed override bool IsPointwise => true;

    public abstract double Apply(double a, double b, double c);

    public sealed override Expr Rebuild(Expr node, Expr[] args) => code == Code.Fill ? args[0].Fill(node.Shape) : Algebra.Apply(code, args);

    public sealed override Expr? Pull(Expr node, int argument, Adjoint adjoint)
    {
        Expr a = node.Args[0];
        return code switch
        {
            Code.Where => argument == 0 ? null : argument == 1 ? Expr.Where(a, adjoint.Value, Expr.Zero) : Expr.Where(a, Expr.Zero, adjoint.Value),
            Code.Multiply when a == node.Args[1] => argument == 0 ? 2 * adjoint.Times(a) : null,
            Code.Floor or Code.Less or Code.LessOrEqual or Code.Equal => null,
            _ => adjoint.Times(Partial(node, a, node.Args[^1], argument == 0)),
        };
    }

    private Expr Partial(Expr y, Expr a, Expr b, bool first) => code switch
    {
        Code.Add or Code.Fill => Expr.One,
        Code.Subtract => first ? Expr.One : Expr.MinusOne,
        Code.Multiply or Code.Times => first ? b : a,
        Code.Divide => first ? 1 / b : -(y * (1 / b)),
        Code.Exp => y,
        Code.Log => 1 / a,
        Code.Sqrt => 0.5 / y,
        Code.Log1p => 1 / (1 + a),
        Code.Expm1 => Expr.Exp(a),
        Code.Log1pExp => Expr.Sigmoid(a),
        Code.Sigmoid => y * (1 - y),
        Code.Tanh => 1 - y * y,
        Code.LogGamma => Algebra.Apply(Code.Digamma, a),
        Code.NormalLogCdf => Algebra.Apply(Code.NormalHazard, a),
        Code.Abs => (a > 0) - (a < 0),
        Code.Max => first ? a >= b : a < b,
        _ => throw new NotSupportedException($"{code} has no derivative."),
    };
}

internal sealed unsafe class Elementwise<TFormula>(Code code) : Elementwise(code)
    where TFormula : struct, IFormula
{
    [MethodImpl(AggressiveOptimization)]
    public override double Apply(double a, double b, double c) => TFormula.Apply<Lanes64>(a, b, c).Value;

    [MethodImpl(AggressiveOptimization)]
    public override void Run(ref Call call) => call.Run<Pass>();

    private readonly struct Pass : IPass
    {
        /// <summary>
        /// One loop serves every mix of numbers and arrays, which keeps compilation short: a number is spread over one
        /// vector on the stack, and read again and again. An argument that the formula lacks is never read.
        /// </summary>
        [SkipLocalsInit]
        [MethodImpl(AggressiveInlining)]
        static void IPass.Run<T>(ref Call call)
        {
            double* a = call.In[0], b = TFormula.Arity > 1 ? call.In[1] : a, c = TFormula.Arity > 2 ? call.In[2] : a, y = call.Out[0];
            nint stepA = T.Count, stepB = T.Count, stepC = T.Count;
            T spreadA, spreadB, spreadC;
            if ((call.Singles & 1) != 0)
            {
                spreadA = *a;
                a = (double*)Unsafe.AsPointer(ref spreadA);
                stepA = 0;
            }

            if (TFormula.Arity > 1 && (call.Singles & 2) != 0)
            {
                spreadB = *b;
                b = (double*)Unsafe.AsPointer(ref spreadB);
                stepB = 0;
            }

            if (TFormula.Arity > 2 && (call.Singles & 4) != 0)
            {
                spreadC = *c;
                c = (double*)Unsafe.AsPointer(ref spreadC);
                stepC = 0;
            }

            for (double* end = y + call.Count; y < end; y += T.Count, a += stepA, b += stepB, c += stepC)
            {
                Call.Store(TFormula.Apply(Call.Load<T>(a), TFormula.Arity > 1 ? Call.Load<T>(b) : default, TFormula.Arity > 2 ? Call.Load<T>(c) : default), y);
            }
        }
    }
}
