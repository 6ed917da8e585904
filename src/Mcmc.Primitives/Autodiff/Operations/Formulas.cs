using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>A function of up to three numbers, written once for every width.</summary>
internal interface IFormula
{
    static virtual int Arity => 1;

    static abstract T Apply<T>(T a, T b, T c)
        where T : struct, ILanes<T>;
}

/// <summary>The formula of each elementwise code.</summary>
internal static class Formulas
{
    private static readonly Elementwise[] Operations =
    [
        new Elementwise<Add>(Code.Add),
        new Elementwise<Subtract>(Code.Subtract),
        new Elementwise<Multiply>(Code.Multiply),
        new Elementwise<Divide>(Code.Divide),
        new Elementwise<MultiplyAdd>(Code.MultiplyAdd),
        new Elementwise<MultiplySubtract>(Code.MultiplySubtract),
        new Elementwise<SubtractProduct>(Code.SubtractProduct),
        new Elementwise<MultiplyThree>(Code.MultiplyThree),
        new Elementwise<AddScaledSquare>(Code.AddScaledSquare),
        new Elementwise<Exp>(Code.Exp),
        new Elementwise<Log>(Code.Log),
        new Elementwise<Sqrt>(Code.Sqrt),
        new Elementwise<Log1p>(Code.Log1p),
        new Elementwise<Expm1>(Code.Expm1),
        new Elementwise<Log1pExp>(Code.Log1pExp),
        new Elementwise<Sigmoid>(Code.Sigmoid),
        new Elementwise<Tanh>(Code.Tanh),
        new Elementwise<LogGamma>(Code.LogGamma),
        new Elementwise<Digamma>(Code.Digamma),
        new Elementwise<NormalLogCdf>(Code.NormalLogCdf),
        new Elementwise<NormalHazard>(Code.NormalHazard),
        new Elementwise<Abs>(Code.Abs),
        new Elementwise<Floor>(Code.Floor),
        new Elementwise<Max>(Code.Max),
        new Elementwise<Less>(Code.Less),
        new Elementwise<LessOrEqual>(Code.LessOrEqual),
        new Elementwise<Equal>(Code.Equal),
        new Elementwise<Where>(Code.Where),
        new Elementwise<Times>(Code.Times),
        new Elementwise<Fill>(Code.Fill),
    ];

    public static Elementwise Of(Code code) => Operations[(int)code];

    /// <summary>Whether the code is a formula of a few instructions, where fetching and storing the numbers is most of the work.</summary>
    public static bool IsCheap(Code code) => code is < Code.Exp or Code.Sqrt or (>= Code.Abs and <= Code.Fill);

    [MethodImpl(AggressiveInlining)]
    private static T HyperbolicTangent<T>(T x)
        where T : struct, ILanes<T>
    {
        T e = Lanes.Expm1(-2.0 * T.Abs(x));
        return T.Where(x < 0.0, e, -e) / (2.0 + e);
    }

    [MethodImpl(AggressiveInlining)]
    private static T SlopeOfNormalLogCdf<T>(T x)
        where T : struct, ILanes<T>
    {
        Lanes.NormalLogCdf(x, out T slope);
        return slope;
    }

    private readonly struct Add : IFormula
    {
        public static int Arity => 2;

        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => a + b;
    }

    private readonly struct Subtract : IFormula
    {
        public static int Arity => 2;

        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => a - b;
    }

    private readonly struct Multiply : IFormula
    {
        public static int Arity => 2;

        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => a * b;
    }

    private readonly struct Divide : IFormula
    {
        public static int Arity => 2;

        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => a / b;
    }

    private readonly struct MultiplyAdd : IFormula
    {
        public static int Arity => 3;

        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => T.MultiplyAdd(a, b, c);
    }

    private readonly struct MultiplySubtract : IFormula
    {
        public static int Arity => 3;

        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => T.MultiplyAdd(a, b, -c);
    }

    private readonly struct SubtractProduct : IFormula
    {
        public static int Arity => 3;

        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => T.MultiplyAdd(-a, b, c);
    }

    private readonly struct MultiplyThree : IFormula
    {
        public static int Arity => 3;

        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => a * b * c;
    }

    private readonly struct AddScaledSquare : IFormula
    {
        public static int Arity => 3;

        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => T.MultiplyAdd(a, b * b, c);
    }

    private readonly struct Exp : IFormula
    {
        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => Lanes.Exp(a);
    }

    private readonly struct Log : IFormula
    {
        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => Lanes.Log(a);
    }

    private readonly struct Sqrt : IFormula
    {
        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => T.Sqrt(a);
    }

    private readonly struct Log1p : IFormula
    {
        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => Lanes.Log1p(a);
    }

    private readonly struct Expm1 : IFormula
    {
        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => Lanes.Expm1(a);
    }

    private readonly struct Log1pExp : IFormula
    {
        // Inlined, it uses up the JIT's budget for the loop, which is then 20 times slower.
        [MethodImpl(NoInlining | AggressiveOptimization)] static T IFormula.Apply<T>(T a, T b, T c) => Lanes.Log1pExp(a);
    }

    private readonly struct Sigmoid : IFormula
    {
        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => Lanes.Sigmoid(a);
    }

    private readonly struct Tanh : IFormula
    {
        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => HyperbolicTangent(a);
    }

    private readonly struct LogGamma : IFormula
    {
        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => Lanes.LogGamma(a);
    }

    private readonly struct Digamma : IFormula
    {
        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => Lanes.Digamma(a);
    }

    private readonly struct NormalLogCdf : IFormula
    {
        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => Lanes.NormalLogCdf(a);
    }

    private readonly struct NormalHazard : IFormula
    {
        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => SlopeOfNormalLogCdf(a);
    }

    private readonly struct Abs : IFormula
    {
        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => T.Abs(a);
    }

    private readonly struct Floor : IFormula
    {
        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => T.Floor(a);
    }

    private readonly struct Max : IFormula
    {
        public static int Arity => 2;

        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => T.Where(a < b, b, T.Where(a >= b, a, double.NaN));
    }

    private readonly struct Less : IFormula
    {
        public static int Arity => 2;

        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => (a < b) & 1.0;
    }

    private readonly struct LessOrEqual : IFormula
    {
        public static int Arity => 2;

        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => (a <= b) & 1.0;
    }

    private readonly struct Equal : IFormula
    {
        public static int Arity => 2;

        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => T.Equal(a, b) & 1.0;
    }

    private readonly struct Where : IFormula
    {
        public static int Arity => 3;

        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => T.Where(T.Equal(a, 0.0), c, b);
    }

    private readonly struct Times : IFormula
    {
        public static int Arity => 2;

        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => Terms.Times(a, b);
    }

    private readonly struct Fill : IFormula
    {
        [MethodImpl(AggressiveInlining)] static T IFormula.Apply<T>(T a, T b, T c) => a;
    }
}
