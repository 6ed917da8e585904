using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// A family's log density as a graph with a node for each of its terms. A term that reads only data is thus computed once,
/// and one that reads only numbers once a run.
/// </summary>
internal static class DensityTerm
{
    private const int Shape = 0, Scale = 1, Prepared = 2, Variate = 3;

    public static Expr LogDensity<TDensity>(Expr x, Expr[] parameters)
        where TDensity : struct, IDensity
    {
        Expr Term(int term, Expr variate, Slots reads, Expr prepared)
        {
            Expr Read(int i) => i < parameters.Length && ((int)reads >> i & 1) != 0 ? parameters[i] : Expr.One;
            Expr[] args = [variate, Read(0), Read(1), Read(2), prepared];
            return reads == Slots.None ? Expr.Zero : Expr.Node(Of<TDensity>.Terms[term], Algebra.Conform(args), args);
        }

        Expr normaliser = Term(Shape, Expr.One, TDensity.ShapeReads, Expr.One) + Term(Scale, Expr.One, TDensity.ScaleReads, Expr.One);
        return Term(Variate, x, Slots.A | Slots.B | Slots.C, Term(Prepared, Expr.One, TDensity.ScaleReads, Expr.One)) + normaliser;
    }

    /// <summary>The arguments are x, a, b, c and the prepared value. Outputs 1 to 4 are the derivatives by the first four.</summary>
    private sealed unsafe class Of<TDensity>(int term) : Operation
        where TDensity : struct, IDensity
    {
        public static readonly Of<TDensity>[] Terms = [new(Shape), new(Scale), new(Prepared), new(Variate)];

        public override bool IsPointwise => true;

        public override int Outputs(Expr node) => 5;

        // A component of a mixture has no weight outside its support, where its derivatives may be NaN.
        public override Expr? Backpropagate(Expr node, int argument, Adjoint adjoint) => term == Prepared || argument == 4
            ? null
            : (adjoint with { IsGuarded = adjoint.IsGuarded || !adjoint.Value.IsConstant }).Times(node.Part(1 + argument, node.Shape));

        [MethodImpl(AggressiveOptimization)]
        public override void Run(ref Call call)
        {
            bool gradient = ((nint)call.Out[1] | (nint)call.Out[2] | (nint)call.Out[3] | (nint)call.Out[4]) != 0;
            var body = new Body(call.In, call.Out, call.Singles, term, gradient);
            if (call.Count == 1)
            {
                Unsafe.SkipInit(out Sums<Lanes64> unused);
                body.Step(0, ref unused);
            }
            else
            {
                RunLanes(body, call.Count);
            }
        }

        [MethodImpl(NoInlining)]
        private static void RunLanes(in Body body, int count) => LaneLoop.Run(body, count);

        private readonly struct Body(double** input, double** output, int singles, int term, bool gradient) : ILoopBody
        {
            [MethodImpl(AggressiveInlining)]
            public void Step<T>(nuint index, ref Sums<T> sums)
                where T : struct, ILanes<T>
            {
                T a = Read<T>(1, index), b = Read<T>(2, index), c = Read<T>(3, index);
                Sums<T> result = term == Variate
                    ? default(TDensity).Kernel(Read<T>(0, index), a, b, c, Read<T>(4, index), gradient)
                    : Normaliser(a, b, c, term, gradient);
                Write(0, result.Value, index);
                if (gradient)
                {
                    Write(1, result.X, index);
                    Write(2, result.A, index);
                    Write(3, result.B, index);
                    Write(4, result.C, index);
                }
            }

            [MethodImpl(NoInlining | AggressiveOptimization)]
            private static Sums<T> Normaliser<T>(T a, T b, T c, int term, bool gradient)
                where T : struct, ILanes<T>
            {
                if (term == Shape)
                {
                    return TDensity.ShapeTerm(a, b, gradient);
                }

                Sums<T> scale = TDensity.ScaleTerm(a, b, c, out T prepared);
                return term == Scale ? scale : new() { Value = prepared };
            }

            [MethodImpl(AggressiveInlining)]
            private T Read<T>(int i, nuint index)
                where T : struct, ILanes<T> => (singles >> i & 1) != 0 ? *input[i] : Call.Load<T>(input[i] + index);

            [MethodImpl(AggressiveInlining)]
            private void Write<T>(int i, T value, nuint index)
                where T : struct, ILanes<T>
            {
                if (output[i] is not null)
                {
                    Call.Store(value, output[i] + index);
                }
            }
        }
    }
}
