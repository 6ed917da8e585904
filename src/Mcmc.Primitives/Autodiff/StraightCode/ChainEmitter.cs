using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mcmc;

/// <summary>
/// Writes a chain of cheap calls over one strip as a single pass: formulas, gathers and sums. What only the chain itself
/// reads is never stored.
/// </summary>
internal sealed unsafe class ChainEmitter
{
    /// <summary>A longer chain would have more addresses and sums than there are registers.</summary>
    public const int MostCalls = 16;

    private readonly ILGenerator _il;
    private readonly Routine _routine;
    private readonly CallSite[] _sites;
    private readonly int _endCall;
    private readonly Arithmetic _arithmetic;
    private readonly LocalBuilder _index;

    // The address of each array, each number in every lane, and the latest vector of each result. Places are the keys.
    private readonly Dictionary<Place, LocalBuilder> _addresses = [], _numbers = [], _results = [];
    private readonly Dictionary<CallSite, LocalBuilder> _sums = [], _totals = [], _indices = [];
    private readonly List<int[]> _pinned = [];

    private ChainEmitter(ILGenerator il, Routine routine, int firstCall, int count)
    {
        (_il, _routine, _sites, _endCall) = (il, routine, [.. routine.Calls.GetRange(firstCall, count)], firstCall + count);
        _arithmetic = new(il, Vector, Functions);
        _index = il.DeclareLocal(typeof(nint));
    }

    public static Type Lanes => Width == 8 ? typeof(Lanes512) : Width == 4 ? typeof(Lanes256) : typeof(Lanes128);

    private static int Width => Vector512.IsHardwareAccelerated ? 8 : Vector256.IsHardwareAccelerated ? 4 : 2;

    private static Type Vector => Width == 8 ? typeof(Vector512<double>) : Width == 4 ? typeof(Vector256<double>) : typeof(Vector128<double>);

    private static Type Functions => Width == 8 ? typeof(Vector512) : Width == 4 ? typeof(Vector256) : typeof(Vector128);

    public static bool CanHold(Expr node) => Formulas.IsCheap(node.Code) || node.Operation is SumOfProducts or Gather { Runs: null };

    public static StraightCode For(Routine routine, int firstCall, int count)
    {
        // A call saves its dispatch, and a load and a store of each element. A vector operation takes longer to compile than one on numbers.
        Expr node = routine.Calls[firstCall].Node;
        double saving = count * (8 + 0.15 * Math.Min(node.Operation!.Extent(node), Call.StripLength));
        return new(6 * count, saving, il => new ChainEmitter(il, routine, firstCall, count).Emit());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector AddFirstLanes<T, TVector>(TVector added, TVector sum, int count)
        where T : struct, ILanes<T>
        where TVector : struct =>
        Unsafe.BitCast<T, TVector>(T.Where(Call.First<T>(count), Unsafe.BitCast<TVector, T>(added), Unsafe.BitCast<TVector, T>(sum)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Accumulate<T, TVector>(TVector sum, double* total, int start)
        where T : struct, ILanes<T>
        where TVector : struct
    {
        double part = T.Sum(Unsafe.BitCast<TVector, T>(sum));
        *total = start == 0 ? part : *total + part;
    }

    private static MethodInfo Helper(string name) => typeof(ChainEmitter).GetMethod(name)!.MakeGenericMethod(Lanes, Vector);

    private static MethodInfo Create(int numbers) => Functions.GetMethod(nameof(Vector128.Create), 0, [.. Enumerable.Repeat(typeof(double), numbers)])!;

    private List<int[]> Emit()
    {
        Array.ForEach(_sites, Prepare);
        Emit(OpCodes.Ldc_I4_0, OpCodes.Conv_I);
        _il.Emit(OpCodes.Stloc, _index);
        LocalBuilder end = _il.DeclareLocal(typeof(nint));
        if (_sums.Count == 0)
        {
            LoadCount();
            _il.Emit(OpCodes.Stloc, end);
            EmitLoop(end);
            return _pinned;
        }

        EmitQuarters(end);
        foreach ((CallSite site, LocalBuilder sum) in _sums)
        {
            _arithmetic.Emit(Code.Add, i => _il.Emit(OpCodes.Ldloc, i == 0 ? _totals[site] : sum));
            LoadOperand(site.Operands + site.Node.Args.Length);
            _il.Emit(OpCodes.Ldarg_3);
            _il.Emit(OpCodes.Call, Helper(nameof(Accumulate)));
        }

        return _pinned;
    }

    /// <summary>The order of <see cref="SumOfProducts"/>: each quarter from zero, and with the last what is left over.</summary>
    private void EmitQuarters(LocalBuilder end)
    {
        LocalBuilder quarter = _il.DeclareLocal(typeof(nint)), left = _il.DeclareLocal(typeof(int));
        Label nextQuarter = _il.DefineLabel(), run = _il.DefineLabel(), done = _il.DefineLabel();
        Set(quarter, () => { LoadCount(); Emit(OpCodes.Ldc_I4_2, OpCodes.Shr); Apply(OpCodes.And, -Width); });

        // Three more quarters follow the first, unless they are empty.
        Set(left, () => { _il.Emit(OpCodes.Ldloc, quarter); Emit(OpCodes.Ldc_I4_0, OpCodes.Conv_I, OpCodes.Cgt, OpCodes.Ldc_I4_3, OpCodes.Mul); });
        _il.MarkLabel(nextQuarter);
        Set(end, () => { LoadCount(); Apply(OpCodes.And, -Width); });
        _il.Emit(OpCodes.Ldloc, left);
        _il.Emit(OpCodes.Brfalse, run);
        Set(end, () => { _il.Emit(OpCodes.Ldloc, _index); _il.Emit(OpCodes.Ldloc, quarter); Emit(OpCodes.Add); });
        _il.MarkLabel(run);
        foreach ((CallSite site, LocalBuilder sum) in _sums)
        {
            Set(_totals[site], () => _arithmetic.Emit(Code.Add, i => _il.Emit(OpCodes.Ldloc, i == 0 ? _totals[site] : sum)));
            Clear(sum);
        }

        EmitLoop(end);
        Set(left, () => { _il.Emit(OpCodes.Ldloc, left); Emit(OpCodes.Ldc_I4_1, OpCodes.Sub); });
        _il.Emit(OpCodes.Ldloc, left);
        _il.Emit(OpCodes.Ldc_I4_0);
        _il.Emit(OpCodes.Bge, nextQuarter);
        if (_sites[0].Node.Operation!.Extent(_sites[0].Node) % Width != 0)
        {
            _il.Emit(OpCodes.Ldloc, _index);
            LoadCount();
            _il.Emit(OpCodes.Bge, done);
            EmitBody(isLast: true);
        }

        _il.MarkLabel(done);
    }

    private void EmitLoop(LocalBuilder end)
    {
        Label body = _il.DefineLabel(), test = _il.DefineLabel();
        _il.Emit(OpCodes.Br, test);
        _il.MarkLabel(body);
        EmitBody(isLast: false);
        Set(_index, () => { _il.Emit(OpCodes.Ldloc, _index); Apply(OpCodes.Add, Width); });
        _il.MarkLabel(test);
        _il.Emit(OpCodes.Ldloc, _index);
        _il.Emit(OpCodes.Ldloc, end);
        _il.Emit(OpCodes.Blt, body);
    }

    /// <summary>What a call needs before the loop: its addresses, its numbers, its sums and its indices.</summary>
    private void Prepare(CallSite site)
    {
        Expr node = site.Node;
        for (int i = 0; i <= node.Args.Length; i++)
        {
            int operand = site.Operands + i;
            Place place = _routine.Operands[operand];
            if (i < node.Args.Length && node.Args[i].IsScalar && node.Operation is not Gather)
            {
                Define(_numbers, place, Vector, () => { LoadOperand(operand); Emit(OpCodes.Ldind_R8); _il.Emit(OpCodes.Call, Create(1)); });
            }
            else
            {
                Define(_addresses, KeyOf(site, i), typeof(nint), () => LoadOperand(operand));
            }
        }

        if (node.Operation is SumOfProducts)
        {
            Clear(_sums[site] = _il.DeclareLocal(Vector));
            Clear(_totals[site] = _il.DeclareLocal(Vector));
        }
        else if (node.Operation is Gather gather)
        {
            // The lanes past the end fetch element 0.
            int[] indices = GC.AllocateArray<int>(gather.Indices.Length + Width, pinned: true);
            gather.Indices.CopyTo(indices, 0);
            _pinned.Add(indices);
            _il.Emit(OpCodes.Ldc_I8, (long)Unsafe.AsPointer(ref indices[0]));
            Emit(OpCodes.Conv_I, OpCodes.Ldarg_3, OpCodes.Conv_I, OpCodes.Ldc_I4_2, OpCodes.Shl, OpCodes.Add);
            _il.Emit(OpCodes.Stloc, _indices[site] = _il.DeclareLocal(typeof(nint)));
        }
    }

    /// <summary>One vector of each call. In the last, which is not whole, the lanes past the end add nothing to the sums.</summary>
    private void EmitBody(bool isLast)
    {
        _results.Clear();
        foreach (CallSite site in _sites)
        {
            if (_sums.TryGetValue(site, out LocalBuilder? sum))
            {
                EmitSum(site, sum, isLast);
                continue;
            }

            LocalBuilder result = _il.DeclareLocal(Vector);
            Set(result, site.Node.Operation is Gather ? () => EmitGather(site) : () => _arithmetic.Emit(site.Node.Code, i => LoadArgument(site, i)));
            Place place = KeyOf(site, site.Node.Args.Length);
            _results[place] = result;
            if (site.LastReader >= _endCall)
            {
                LoadElementAddress(_addresses[place], sizeof(double));
                _il.Emit(OpCodes.Ldloc, result);
                _il.Emit(OpCodes.Stobj, Vector);
            }
        }
    }

    private void EmitSum(CallSite site, LocalBuilder sum, bool isLast)
    {
        int count = site.Node.Args.Length;
        _arithmetic.Emit(count == 1 ? Code.Add : Code.MultiplyAdd, i =>
        {
            if (i < count)
            {
                LoadArgument(site, i);
            }
            else
            {
                _il.Emit(OpCodes.Ldloc, sum);
            }
        });
        if (isLast)
        {
            _il.Emit(OpCodes.Ldloc, sum);
            LoadCount();
            Apply(OpCodes.And, Width - 1);
            _il.Emit(OpCodes.Conv_I4);
            _il.Emit(OpCodes.Call, Helper(nameof(AddFirstLanes)));
        }

        _il.Emit(OpCodes.Stloc, sum);
    }

    private void EmitGather(CallSite site)
    {
        for (int lane = 0; lane < Width; lane++)
        {
            _il.Emit(OpCodes.Ldloc, _addresses[KeyOf(site, 0)]);
            LoadElementAddress(_indices[site], sizeof(int));
            Apply(OpCodes.Add, lane * sizeof(int));
            Emit(OpCodes.Ldind_I4, OpCodes.Conv_U, OpCodes.Ldc_I4_3, OpCodes.Shl, OpCodes.Add, OpCodes.Ldind_R8);
        }

        _il.Emit(OpCodes.Call, Create(Width));
    }

    private void LoadArgument(CallSite site, int i)
    {
        i = Math.Min(i, site.Node.Args.Length - 1);
        Place place = KeyOf(site, i);
        if ((site.Node.Args[i].IsScalar ? _numbers : _results).TryGetValue(place, out LocalBuilder? local))
        {
            _il.Emit(OpCodes.Ldloc, local);
            return;
        }

        LoadElementAddress(_addresses[place], sizeof(double));
        _il.Emit(OpCodes.Ldobj, Vector);
    }

    /// <summary>The source of a gather does not move on with the strips, so it is told apart from the same array where that does.</summary>
    private Place KeyOf(CallSite site, int i) =>
        _routine.Operands[site.Operands + i] is var place && i == 0 && site.Node.Operation is Gather ? place with { Length = -1 } : place;

    private void LoadElementAddress(LocalBuilder array, int size)
    {
        _il.Emit(OpCodes.Ldloc, array);
        _il.Emit(OpCodes.Ldloc, _index);
        Apply(OpCodes.Mul, size);
        _il.Emit(OpCodes.Add);
    }

    private void LoadOperand(int operand)
    {
        _il.Emit(OpCodes.Ldarg_2);
        Apply(OpCodes.Add, (operand - _sites[0].Operands) * sizeof(nint));
        _il.Emit(OpCodes.Ldind_I);
    }

    private void LoadCount()
    {
        _il.Emit(OpCodes.Ldarg_S, (byte)4);
        _il.Emit(OpCodes.Conv_I);
    }

    private void Apply(OpCode operation, int constant)
    {
        _il.Emit(OpCodes.Ldc_I4, constant);
        Emit(OpCodes.Conv_I, operation);
    }

    private void Emit(params ReadOnlySpan<OpCode> codes)
    {
        foreach (OpCode code in codes)
        {
            _il.Emit(code);
        }
    }

    private void Clear(LocalBuilder vector) => Set(vector, () => _il.Emit(OpCodes.Call, Vector.GetProperty(nameof(Vector128<double>.Zero))!.GetMethod!));

    private void Set(LocalBuilder local, Action value)
    {
        value();
        _il.Emit(OpCodes.Stloc, local);
    }

    private void Define(Dictionary<Place, LocalBuilder> locals, Place place, Type type, Action value)
    {
        if (!locals.ContainsKey(place))
        {
            Set(locals[place] = _il.DeclareLocal(type), value);
        }
    }
}
