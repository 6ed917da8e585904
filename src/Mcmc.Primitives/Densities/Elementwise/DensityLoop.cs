using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// Sums an elementwise density in one pass. It checks nothing, lengths included, and never throws; see
/// <see cref="IDensity"/> for what invalid values give. A gradient may be the same span as an input.
/// </summary>
internal static class DensityLoop
{
    [MethodImpl(AggressiveInlining)]
    public static double One<TDensity>(TDensity density, double x, double a, double b, double c)
        where TDensity : struct, IDensity
    {
        double plain = TDensity.ShapeTerm<Lanes64>(a, b, false).Value.Value
            + TDensity.ScaleTerm<Lanes64>(a, b, c, out Lanes64 prepared).Value.Value
            + density.Kernel<Lanes64>(x, a, b, c, prepared, false).Value.Value;
        return a > TDensity.PlainLimit ? CarefulDensity<TDensity>.Refine(plain, x, a, b, c) : plain;
    }

    public static double Value<TDensity>(TDensity density, scoped in Inputs inputs, LaneWidth width = LaneWidth.Widest)
        where TDensity : struct, IDensity =>
        CarefulDensity<TDensity>.IsNeeded(inputs.A) ? OneByOne(density, inputs) : Run<TDensity, No>(density, inputs, default, width).Value;

    public static double Gradient<TDensity>(TDensity density, scoped in Inputs inputs, scoped in Gradients gradients, LaneWidth width = LaneWidth.Widest)
        where TDensity : struct, IDensity
    {
        double? careful = CarefulDensity<TDensity>.IsNeeded(inputs.A) ? OneByOne(density, inputs) : null;
        Sums<double> totals = Run<TDensity, Yes>(density, inputs, gradients, width);
        WriteTotal(inputs.X, totals.X, gradients.X);
        WriteTotal(inputs.A, totals.A, gradients.A);
        WriteTotal(inputs.B, totals.B, gradients.B);
        WriteTotal(inputs.C, totals.C, gradients.C);
        return careful ?? totals.Value;
    }

    [MethodImpl(NoInlining)]
    private static double OneByOne<TDensity>(TDensity density, scoped in Inputs inputs)
        where TDensity : struct, IDensity
    {
        double sum = 0;
        for (int i = 0; i < inputs.Length; i++)
        {
            sum += One(density, inputs.X[i], inputs.A[i], inputs.B[i], inputs.C[i]);
        }

        return sum;
    }

    private static void WriteTotal(scoped in Operand input, double total, Span<double> gradient)
    {
        if (!input.IsSpan && !gradient.IsEmpty)
        {
            gradient[0] = total;
        }
    }

    private static Sums<double> Run<TDensity, TGradient>(TDensity density, scoped in Inputs inputs, scoped in Gradients gradients, LaneWidth width)
        where TDensity : struct, IDensity
    {
        int length = inputs.Length;
        if (length == 0)
        {
            return default;
        }

        Slots varying = inputs.Varying;
        bool shapeVaries = (varying & TDensity.ShapeReads) != 0, scaleVaries = (varying & TDensity.ScaleReads) != 0;
        Lanes64 a = inputs.A.Value, b = inputs.B.Value, prepared = default;
        Sums<Lanes64> hoisted = scaleVaries ? default : TDensity.ScaleTerm(a, b, inputs.C.Value, out prepared);
        if (!shapeVaries)
        {
            Add<Lanes64, TDensity, TGradient>(ref hoisted, TDensity.ShapeTerm(a, b, typeof(TGradient) == typeof(Yes)));
        }

        // The two common cases get loops of their own, which are free of the tests that the general one makes.
        Sums<double> totals =
            varying == Slots.None && inputs.X.IsSpan
                ? LaneLoop.Run(new Body<TDensity, TGradient, Yes, Yes>(density, inputs, gradients, prepared.Value), length, width)
            : !shapeVaries && !scaleVaries
                ? LaneLoop.Run(new Body<TDensity, TGradient, No, Yes>(density, inputs, gradients, prepared.Value), length, width)
            : LaneLoop.Run(new Body<TDensity, TGradient, No, No>(density, inputs, gradients, prepared.Value), length, width);
        totals.Value += length * hoisted.Value.Value;
        totals.A += length * hoisted.A.Value;
        totals.B += length * hoisted.B.Value;
        totals.C += length * hoisted.C.Value;
        return totals;
    }

    [MethodImpl(AggressiveInlining)]
    private static void Add<T, TDensity, TGradient>(ref Sums<T> sums, in Sums<T> term)
        where T : struct, ILanes<T>
        where TDensity : struct, IDensity
    {
        sums.Value += term.Value;
        if (typeof(TGradient) == typeof(Yes))
        {
            sums.A += term.A;
            sums.B = TDensity.Arity > 1 ? sums.B + term.B : default;
            sums.C = TDensity.Arity > 2 ? sums.C + term.C : default;
        }
    }

    /// <summary>An input and the destination of its derivative. A null reference stands for no span.</summary>
    private readonly ref struct Column
    {
        private readonly ref double _source;
        private readonly ref double _gradient;
        private readonly double _value;

        [MethodImpl(AggressiveInlining)]
        public Column(Operand input, Span<double> gradient)
        {
            _source = ref MemoryMarshal.GetReference(input.Span);
            _gradient = ref input.IsSpan && !gradient.IsEmpty ? ref MemoryMarshal.GetReference(gradient) : ref Unsafe.NullRef<double>();
            _value = input.Value;
        }

        [MethodImpl(AggressiveInlining)]
        public T Single<T>()
            where T : struct, ILanes<T> => _value;

        [MethodImpl(AggressiveInlining)]
        public T Each<T>(nuint index)
            where T : struct, ILanes<T> => T.Load(in _source, index);

        [MethodImpl(AggressiveInlining)]
        public T Either<T>(nuint index)
            where T : struct, ILanes<T> => Unsafe.IsNullRef(in _source) ? _value : T.Load(in _source, index);

        [MethodImpl(AggressiveInlining)]
        public void Write<T>(T derivative, nuint index)
            where T : struct, ILanes<T>
        {
            if (!Unsafe.IsNullRef(in _gradient))
            {
                T.Store(derivative, ref _gradient, index);
            }
        }
    }

    private readonly ref struct Body<TDensity, TGradient, TOnlyXVaries, THoisted> : ILoopBody
        where TDensity : struct, IDensity
    {
        private readonly TDensity _density;
        private readonly Column _x, _a, _b, _c;
        private readonly double _prepared;
        private readonly Slots _varying;

        [MethodImpl(AggressiveInlining)]
        public Body(TDensity density, scoped in Inputs inputs, scoped in Gradients gradients, double prepared)
        {
            (_density, _prepared, _varying) = (density, prepared, inputs.Varying);
            _x = new(inputs.X, gradients.X);
            _a = new(inputs.A, gradients.A);
            _b = new(inputs.B, gradients.B);
            _c = new(inputs.C, gradients.C);
        }

        [MethodImpl(AggressiveInlining)]
        public void Step<T>(nuint index, ref Sums<T> sums)
            where T : struct, ILanes<T>
        {
            T x = typeof(TOnlyXVaries) == typeof(Yes) ? _x.Each<T>(index) : _x.Either<T>(index);
            T a = typeof(TOnlyXVaries) == typeof(Yes) ? _a.Single<T>() : _a.Either<T>(index);
            T b = typeof(TOnlyXVaries) == typeof(Yes) || TDensity.Arity < 2 ? _b.Single<T>() : _b.Either<T>(index);
            T c = typeof(TOnlyXVaries) == typeof(Yes) || TDensity.Arity < 3 ? _c.Single<T>() : _c.Either<T>(index);
            T prepared = _prepared;
            Sums<T> normaliser = typeof(THoisted) == typeof(Yes) ? default : VaryingTerms(a, b, c, _varying, ref prepared);
            Sums<T> term = _density.Kernel(x, a, b, c, prepared, typeof(TGradient) == typeof(Yes));
            if (typeof(THoisted) == typeof(No))
            {
                Add<T, TDensity, TGradient>(ref term, normaliser);
            }

            Add<T, TDensity, TGradient>(ref sums, term);
            if (typeof(TGradient) == typeof(Yes))
            {
                _x.Write(term.X, index);
                if (typeof(TOnlyXVaries) == typeof(No))
                {
                    sums.X += term.X;
                    _a.Write(term.A, index);
                    _b.Write(term.B, index);
                    _c.Write(term.C, index);
                }
            }
        }

        [MethodImpl(AggressiveInlining)]
        private static Sums<T> VaryingTerms<T>(T a, T b, T c, Slots varying, ref T prepared)
            where T : struct, ILanes<T>
        {
            Sums<T> terms = (varying & TDensity.ScaleReads) != 0 ? TDensity.ScaleTerm(a, b, c, out prepared) : default;
            if ((varying & TDensity.ShapeReads) != 0)
            {
                Add<T, TDensity, TGradient>(ref terms, TDensity.ShapeTerm(a, b, typeof(TGradient) == typeof(Yes)));
            }

            return terms;
        }
    }
}
