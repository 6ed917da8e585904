using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>Puts <see cref="IDensity.Careful"/> in the place of a plain value whose terms have cancelled. The plain slopes stand.</summary>
internal sealed unsafe class CarefulDensity<TDensity> : Operation
    where TDensity : struct, IDensity
{
    private static readonly CarefulDensity<TDensity> Instance = new();

    public override bool IsPointwise => true;

    /// <summary>Whether any value of the first parameter calls for care.</summary>
    public static bool IsNeeded(Operand a) =>
        double.IsFinite(TDensity.PlainLimit) && (a.IsSpan ? LaneLoop.Run(new CountAbove(a.Span), a.Count).Value > 0 : a.Value > TDensity.PlainLimit);

    public static double Refine(double plain, double x, double a, double b, double c) =>
        a > TDensity.PlainLimit && double.IsFinite(plain) && TDensity.Careful(x, a, b, c) is var careful && double.IsFinite(careful) ? careful : plain;

    /// <summary>The same in a graph. It adds no node where the first parameter is known to be small.</summary>
    public static Expr Of(Expr plain, Expr x, Expr[] parameters)
    {
        Expr[] args = [plain, x, parameters[0], parameters.ElementAtOrDefault(1) ?? Expr.Zero, parameters.ElementAtOrDefault(2) ?? Expr.Zero];
        return Instance.Rebuild(plain, args);
    }

    public override Expr Rebuild(Expr node, Expr[] args) =>
        args[2].IsConstant && !IsNeeded(args[2].Values) ? args[0] : Expr.Node(this, Algebra.Conform(args), args);

    public override Expr? Backpropagate(Expr node, int argument, Adjoint adjoint) => argument == 0 ? adjoint.Value : null;

    public override void Run(ref Call call)
    {
        bool isOneValue = call.Node.Args[2].IsScalar;
        if (!call.Node.Args[0].IsScalar && !IsNeeded(new ReadOnlySpan<double>(call.In[2], isOneValue ? 1 : call.Count)))
        {
            new ReadOnlySpan<double>(call.In[0], call.Count).CopyTo(new(call.Out[0], call.Count));
            return;
        }

        for (int k = 0; k < call.Count; k++)
        {
            call.Out[0][k] = Refine(call.Element(0, k), call.Element(1, k), call.Element(2, k), call.Element(3, k), call.Element(4, k));
        }
    }

    /// <summary>TensorPrimitives.Max, which minds NaN and the sign of zero, added 40% to a Poisson's sum.</summary>
    private readonly ref struct CountAbove(ReadOnlySpan<double> values) : ILoopBody
    {
        private readonly ref double _values = ref MemoryMarshal.GetReference(values);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Step<T>(nuint index, ref Sums<T> sums)
            where T : struct, ILanes<T> => sums.Value += (T.Load(in _values, index) > TDensity.PlainLimit) & 1.0;
    }
}
