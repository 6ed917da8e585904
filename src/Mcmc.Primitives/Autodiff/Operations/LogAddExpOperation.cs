using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// log(exp(a) + exp(b) + ...) of arrays of one shape, for each element or summed: the work of a mixture. Output k + 1 is the
/// weight of argument k. The sum takes the log of a product, and two arguments need only one exp.
/// </summary>
internal sealed unsafe class LogAddExpOperation(bool summed) : Operation
{
    public static readonly LogAddExpOperation Each = new(false), Summed = new(true);

    public override bool IsPointwise => !summed;

    public override int Extent(Expr node) => node.Args[0].Size;

    public override bool StreamsOutput(int output) => !summed || output > 0;

    public override int Outputs(Expr node) => 1 + node.Args.Length;

    public override int ScratchLength(Expr node) => Math.Min(Extent(node), Call.StripLength);

    public override Expr Backpropagate(Expr node, int argument, Adjoint adjoint) => adjoint.Times(node.Part(1 + argument, node.Args[0].Shape));

    public override void Run(ref Call call)
    {
        if (summed && call.Node.Args.Length == 2)
        {
            call.Run<SumOfTwo>();
        }
        else
        {
            call.Run<Many>();
        }
    }

    private readonly struct SumOfTwo : IPass
    {
        [MethodImpl(NoInlining | AggressiveOptimization)]
        static void IPass.Run<T>(ref Call call)
        {
            double* first = call.In[0], second = call.In[1], small = call.Scratch;
            int count = call.Count;

            // The exps have a pass of their own: short loops let the processor overlap more iterations.
            for (nint i = 0; i < count; i += T.Count)
            {
                T gap = T.Abs(Call.Load<T>(first + i) - Call.Load<T>(second + i));
                Call.Store(Lanes.OrdinaryExp(-gap) & (gap < Lanes.OrdinaryExpLimit), small + i);
            }

            bool wantsWeights = call.Out[1] is not null || call.Out[2] is not null;
            double* firstWeight = call.Out[1] is null ? small : call.Out[1], secondWeight = call.Out[2] is null ? small : call.Out[2];
            T sum = default, product = 1.0;
            for (nint i = 0; i < count; i += T.Count)
            {
                T a = Call.Load<T>(first + i), b = Call.Load<T>(second + i), e = Call.Load<T>(small + i);
                T secondWins = ~(a >= b) & T.Equal(a, a), larger = T.Where(secondWins, b, a), factor = 1.0 + e;
                if (count - i < T.Count)
                {
                    T real = Call.First<T>(count - (int)i);
                    (larger, factor) = (larger & real, T.Where(real, factor, 1.0));
                }

                sum += larger;
                product *= factor;
                if (wantsWeights)
                {
                    T greater = 1.0 / factor, lesser = e * greater;
                    Call.Store(T.Where(secondWins, lesser, greater), firstWeight + i);
                    Call.Store(T.Where(secondWins, greater, lesser), secondWeight + i);
                }
            }

            call.Accumulate(T.Sum(sum + Lanes.Log(product)));
        }
    }

    private readonly struct Many : IPass
    {
        [MethodImpl(NoInlining | AggressiveOptimization)]
        static void IPass.Run<T>(ref Call call)
        {
            const double LargeProduct = 1e250;
            int terms = call.Node.Args.Length, count = call.Count;
            bool isSummed = call.Node.IsScalar;
            double** input = call.In, weights = call.Out + 1;
            T sum = default, product = 1.0;
            for (int i = 0; i < count; i += T.Count)
            {
                T shift = double.NegativeInfinity, total = default;
                for (int k = 0; k < terms; k++)
                {
                    T x = Call.Load<T>(input[k] + i);
                    shift = T.Where(x > shift, x, shift);
                }

                shift &= T.Abs(shift) <= double.MaxValue;
                for (int k = 0; k < terms; k++)
                {
                    T e = Lanes.Exp(Call.Load<T>(input[k] + i) - shift);
                    total += e;
                    Call.Store(e, (weights[k] is null ? call.Scratch : weights[k]) + i);
                }

                T inverse = (1.0 / total) & (total > 0.0);
                for (int k = 0; k < terms; k++)
                {
                    double* weight = (weights[k] is null ? call.Scratch : weights[k]) + i;
                    Call.Store(Call.Load<T>(weight) * inverse, weight);
                }

                if (!isSummed)
                {
                    Call.Store(shift + Log(total), call.Out[0] + i);
                    continue;
                }

                T real = Call.First<T>(count - i);
                sum += shift & real;
                product *= T.Where(real, total, 1.0);
                if (T.Any(product > LargeProduct))
                {
                    (sum, product) = (sum + Log(product), 1.0);
                }
            }

            if (isSummed)
            {
                call.Accumulate(T.Sum(sum + Log(product)));
            }
        }

        [MethodImpl(NoInlining | AggressiveOptimization)]
        private static T Log<T>(T x)
            where T : struct, ILanes<T> => Lanes.Log(x);
    }
}
