using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>An operation that streams its arguments into one number.</summary>
internal abstract class Reduction : Operation
{
    public sealed override int Extent(Expr node) => node.Args[0].Size;

    public sealed override bool StreamsOutput(int output) => output > 0;
}

/// <summary>The sum of one array, or of the products of two.</summary>
internal sealed unsafe class SumOfProducts : Reduction
{
    public static readonly SumOfProducts Instance = new();

    [MethodImpl(AggressiveOptimization)]
    public override void Run(ref Call call) => call.Run<Pass>();

    public override Expr? Backpropagate(Expr node, int argument, Adjoint adjoint) =>
        node.Args.Length == 1 ? adjoint.Value
        : node.Args[0] != node.Args[1] ? adjoint.Times(node.Args[1 - argument])
        : argument == 0 ? 2 * adjoint.Times(node.Args[0]) : null;

    public override Expr Rebuild(Expr node, Expr[] args) => Algebra.Sum(args.Length == 1 ? args[0] : args[0] * args[1]);

    /// <summary>
    /// Without <paramref name="products"/> it is the sum of a. Each quarter has a total of its own, which hides the latency of
    /// addition, and the last takes what is left over. <see cref="ChainEmitter"/> adds in the same order.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    internal static double Total<T>(double* a, double* b, int count, bool products)
        where T : struct, ILanes<T>
    {
        T first = default, second = default, third = default, last = default;
        nint quarter = (count >> 2) & -T.Count, twice = 2 * quarter, thrice = 3 * quarter;
        for (double* x = a, y = b; x < a + quarter; x += T.Count, y += T.Count)
        {
            first = Add(first, x, y, products);
            second = Add(second, x + quarter, y + quarter, products);
            third = Add(third, x + twice, y + twice, products);
            last = Add(last, x + thrice, y + thrice, products);
        }

        nint i = 4 * quarter;
        for (; i <= count - T.Count; i += T.Count)
        {
            last = Add(last, a + i, b + i, products);
        }

        last = i < count ? T.Where(Call.First<T>(count - (int)i), Add(last, a + i, b + i, products), last) : last;
        return T.Sum(first + second + third + last);
    }

    [MethodImpl(AggressiveInlining)]
    private static T Add<T>(T sum, double* a, double* b, bool products)
        where T : struct, ILanes<T> => products ? T.MultiplyAdd(Call.Load<T>(a), Call.Load<T>(b), sum) : sum + Call.Load<T>(a);

    private readonly struct Pass : IPass
    {
        [MethodImpl(AggressiveInlining)]
        static void IPass.Run<T>(ref Call call) => call.Accumulate(call.Out - call.In == 2
            ? Total<T>(call.In[0], call.In[1], call.Count, products: true)
            : Total<T>(call.In[0], null, call.Count, products: false));
    }
}

/// <summary>A sum of logs as the log of a product. Exponents are added apart from the fractions, so nothing overflows.</summary>
internal sealed unsafe class SumOfLogs : Reduction
{
    public static readonly SumOfLogs Instance = new();

    [MethodImpl(AggressiveOptimization)]
    public override void Run(ref Call call) => call.Run<Pass>();

    public override Expr Backpropagate(Expr node, int argument, Adjoint adjoint) => adjoint.Times(1 / node.Args[0]);

    public override Expr Rebuild(Expr node, Expr[] args) => Algebra.Sum(Expr.Log(args[0]));

    private static double OneByOne(ReadOnlySpan<double> x)
    {
        double sum = 0;
        foreach (double element in x)
        {
            sum += Math.Log(element);
        }

        return sum;
    }

    private readonly struct Pass : IPass
    {
        private const double SmallestNormal = 2.2250738585072014e-308, TwoToThe52 = 4503599627370496, Log2 = 0.6931471805599453;

        [MethodImpl(AggressiveInlining)]
        static void IPass.Run<T>(ref Call call)
        {
            T product = 1.0, exponents = TwoToThe52, ordinary = T.Equal(product, product);
            T fraction = BitConverter.Int64BitsToDouble(0x000FFFFFFFFFFFFF);
            double* source = call.In[0];
            int i = 0;
            for (int count = call.Count; i < count; i += T.Count)
            {
                T x = Call.Load<T>(source + i);
                x = count - i < T.Count ? T.Where(Call.First<T>(count - i), x, 1.0) : x;
                ordinary &= (x >= SmallestNormal) & (x <= double.MaxValue);
                product *= (x & fraction) | 1.0;
                exponents = T.AddBits(exponents, T.ShiftFromExponent(x));
            }

            call.Accumulate(T.All(ordinary)
                ? T.Sum(T.MultiplyAdd(exponents - (TwoToThe52 + 1023.0 * (i / T.Count)), Log2, Lanes.Log(product)))
                : OneByOne(new(source, call.Count)));
        }
    }
}

/// <summary>The log of the sum of exp(x). Its second output is the gradient.</summary>
internal sealed unsafe class LogSumExpOperation : Operation
{
    public static readonly LogSumExpOperation Instance = new();

    public override int Outputs(Expr node) => 2;

    public override void Run(ref Call call)
    {
        ReadOnlySpan<double> x = call.Argument(0);
        Span<double> gradient = new(call.Out[1], call.Out[1] is null ? 0 : x.Length);
        *call.Out[0] = LogSumExpLoop.Run(x, gradient);

        // An impossible state of a hidden Markov model has no weight, and must not spoil the gradient of the others.
        if (double.IsNegativeInfinity(*call.Out[0]))
        {
            gradient.Clear();
        }
    }

    public override Expr Backpropagate(Expr node, int argument, Adjoint adjoint) => adjoint.Times(node.Part(1, node.Args[0].Shape));
}
