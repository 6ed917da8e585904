using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// The standardised effect r = (c - m) p s t^2 + t z, where t = 1 / sqrt(1 + p s^2). It is standard normal in z if the effect m + s r
/// has a normal prior, and data that put it at c with the precision p. Written out as a graph, it takes three times as many calls.
/// </summary>
internal sealed unsafe class Shrinkage : Operation
{
    private const int Precision = 0, Anchor = 1, Centre = 2, Spread = 3, Noise = 4;
    private const int ByCentre = 1, BySpread = 2, ByNoise = 3;

    private static readonly Shrinkage Instance = new();

    public override bool IsPointwise => true;

    /// <summary>It has no derivative by the precision or the anchor.</summary>
    public static Expr Of(Expr precision, Expr anchor, Expr centre, Expr spread, Expr z) =>
        Expr.Node(Instance, precision.Shape, [precision, anchor, centre, spread, z]);

    /// <summary>The t of an effect. It has no derivative.</summary>
    public static Expr Factor(Expr effect) => effect.Part(ByNoise, effect.Shape);

    /// <summary>The derivative of log t by the spread, which is also that of the effect by the centre.</summary>
    public static Expr SlopeOfLogFactor(Expr effect) => effect.Part(ByCentre, effect.Shape);

    public override int Outputs(Expr node) => 4;

    public override Expr? Backpropagate(Expr node, int argument, Adjoint adjoint) =>
        argument < Centre ? base.Backpropagate(node, argument, adjoint) : adjoint.Times(node.Part(argument - Centre + ByCentre, node.Shape));

    [MethodImpl(AggressiveOptimization)]
    public override void Run(ref Call call)
    {
        if (call.Node.IsScalar)
        {
            RunOne(ref call);
        }
        else
        {
            call.Run<Pass>();
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void RunOne(ref Call call) => Pass.Run<Lanes64>(ref call);

    private readonly struct Pass : IPass
    {
        [MethodImpl(AggressiveInlining)]
        public static void Run<T>(ref Call call)
            where T : struct, ILanes<T>
        {
            for (int i = 0; i < call.Count; i += T.Count)
            {
                T p = Read<T>(call, Precision, i), s = Read<T>(call, Spread, i), gap = Read<T>(call, Anchor, i) - Read<T>(call, Centre, i);
                T square = 1 / T.MultiplyAdd(p * s, s, 1.0), t = T.Sqrt(square);
                T pull = p * s * square, noise = t * Read<T>(call, Noise, i);
                Write(call, 0, i, T.MultiplyAdd(gap, pull, noise));
                Write(call, ByCentre, i, -pull);
                Write(call, BySpread, i, gap * p * square * (2 * square - 1) - pull * noise);
                Write(call, ByNoise, i, t);
            }
        }

        [MethodImpl(AggressiveInlining)]
        private static T Read<T>(in Call call, int argument, int index)
            where T : struct, ILanes<T> => (call.Singles >> argument & 1) != 0 ? *call.In[argument] : Call.Load<T>(call.In[argument] + index);

        [MethodImpl(AggressiveInlining)]
        private static void Write<T>(in Call call, int output, int index, T value)
            where T : struct, ILanes<T>
        {
            if (call.Out[output] is not null)
            {
                Call.Store(value, call.Out[output] + index);
            }
        }
    }
}
