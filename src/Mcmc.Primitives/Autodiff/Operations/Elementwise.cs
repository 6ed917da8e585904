using System.Reflection;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>A formula on each element. On single numbers it is one instruction.</summary>
internal abstract class Elementwise(Code code) : Operation
{
    public sealed override Code Code => code;

    public sealed override bool IsPointwise => true;

    public abstract double Apply(double a, double b, double c);

    /// <summary>A static method of three numbers, or of three of the widest vectors, for straight code to call.</summary>
    public abstract MethodInfo MethodFor(Type operand);

    public sealed override Expr Rebuild(Expr node, Expr[] args) => code == Code.Fill ? args[0].Fill(node.Shape) : Algebra.Apply(code, args);

    public sealed override Expr? Backpropagate(Expr node, int argument, Adjoint adjoint)
    {
        Expr a = node.Args[0];
        return code switch
        {
            Code.Where => argument == 0 ? null : argument == 1 ? Expr.Where(a, adjoint.Value, Expr.Zero) : Expr.Where(a, Expr.Zero, adjoint.Value),
            Code.Multiply when a == node.Args[1] => argument == 0 ? 2 * adjoint.Times(a) : null,

            // A probability of 0 that nothing picks or weighs has a log of minus infinity, which must not spoil the gradient.
            Code.Log when !adjoint.Value.IsConstant || adjoint.Value.Values.Contains(0) => (adjoint with { IsGuarded = true }).Times(1 / a),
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

        // As for Abs, the slope at the kink is 0. A distance or a dose of exactly 0 would otherwise give 0 times infinity.
        Code.Sqrt => Expr.Where(y, 0.5 / y, Expr.Zero),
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

    public override MethodInfo MethodFor(Type operand) => Formulas.IsCheap(Code)
        ? GetType().GetMethod(nameof(Inlined))!.MakeGenericMethod(operand == typeof(double) ? typeof(Lanes64) : ChainEmitter.Lanes, operand)
        : GetType().GetMethod(nameof(Called))!;

    [MethodImpl(AggressiveInlining)]
    public static TRaw Inlined<T, TRaw>(TRaw a, TRaw b, TRaw c)
        where T : struct, ILanes<T>
        where TRaw : struct =>
        Unsafe.BitCast<T, TRaw>(TFormula.Apply(Unsafe.BitCast<TRaw, T>(a), Unsafe.BitCast<TRaw, T>(b), Unsafe.BitCast<TRaw, T>(c)));

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static double Called(double a, double b, double c) => TFormula.Apply<Lanes64>(a, b, c).Value;

    [MethodImpl(AggressiveOptimization)]
    public override void Run(ref Call call) => call.Run<Pass>();

    private readonly struct Pass : IPass
    {
        /// <summary>
        /// One loop serves every mix of numbers and arrays, which keeps compilation short: a number is spread over
        /// vectors on the stack, and read again and again. Arithmetic is unrolled, as counting would cost it as much again.
        /// </summary>
        [SkipLocalsInit]
        [MethodImpl(AggressiveInlining)]
        static void IPass.Run<T>(ref Call call)
        {
            bool unrolls = TFormula.Arity > 1 && call.Count >= 4 * T.Count;
            Unsafe.SkipInit(out Spread<T> spreadA);
            Unsafe.SkipInit(out Spread<T> spreadB);
            Unsafe.SkipInit(out Spread<T> spreadC);
            nint stepA = (~call.Singles & 1) * T.Count, stepB = (~call.Singles >> 1 & 1) * T.Count, stepC = (~call.Singles >> 2 & 1) * T.Count;
            double* a = stepA != 0 ? call.In[0] : spreadA.Fill(*call.In[0], unrolls);
            double* b = TFormula.Arity < 2 ? null : stepB != 0 ? call.In[1] : spreadB.Fill(*call.In[1], unrolls);
            double* c = TFormula.Arity < 3 ? null : stepC != 0 ? call.In[2] : spreadC.Fill(*call.In[2], unrolls);
            double* y = call.Out[0], end = y + call.Count;
            if (unrolls)
            {
                for (double* last = end - 4 * T.Count; y <= last; y += 4 * T.Count, a += 4 * stepA, b += 4 * stepB, c += 4 * stepC)
                {
                    One<T>(a, b, c, y, 0);
                    One<T>(a, b, c, y, T.Count);
                    One<T>(a, b, c, y, 2 * T.Count);
                    One<T>(a, b, c, y, 3 * T.Count);
                }
            }

            for (; y < end; y += T.Count, a += stepA, b += stepB, c += stepC)
            {
                One<T>(a, b, c, y, 0);
            }
        }

        [MethodImpl(AggressiveInlining)]
        private static void One<T>(double* a, double* b, double* c, double* y, int i)
            where T : struct, ILanes<T>
        {
            T second = TFormula.Arity > 1 ? Call.Load<T>(b + i) : default, third = TFormula.Arity > 2 ? Call.Load<T>(c + i) : default;
            Call.Store(TFormula.Apply(Call.Load<T>(a + i), second, third), y + i);
        }
    }
}

/// <summary>Room on the stack for a number in every lane of up to four vectors.</summary>
[InlineArray(4)]
internal unsafe struct Spread<T>
    where T : struct, ILanes<T>
{
    private T _first;

    [MethodImpl(AggressiveInlining)]
    public double* Fill(double value, bool all)
    {
        T lanes = _first = value;
        if (all)
        {
            this[1] = this[2] = this[3] = lanes;
        }

        return (double*)Unsafe.AsPointer(ref _first);
    }
}
