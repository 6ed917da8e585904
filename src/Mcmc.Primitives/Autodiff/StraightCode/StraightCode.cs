using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Emitted code. It takes the workspace, a table of addresses, and the elements or steps to go through.</summary>
internal unsafe delegate void Emitted(double* workspace, double** operands, int start, int count);

/// <summary>
/// Work that is interpreted at first, and becomes machine code once the time that this would have saved equals the time
/// to compile it. Both give the same bits, so the moment of the change, which depends on the threads, shows in no draw.
/// </summary>
/// <param name="operations">How many operations there are to compile.</param>
/// <param name="saving">About how many nanoseconds the code saves in each use.</param>
/// <param name="emit">Writes the method, whose first argument is the object returned.</param>
internal sealed class StraightCode(int operations, double saving, Func<ILGenerator, object> emit)
{
    // In nanoseconds: the JIT's time for a method and for each operation, and that to load the emitter into a process.
    private const double MethodCost = 400_000, OperationCost = 40_000, FirstCost = 25_000_000;

    [ThreadStatic]
    private static bool? _isForced;

    private static bool _isEmitterLoaded;

    private readonly Lock _compiling = new();
    private long _usesLeft = _isForced == true ? 0 : (long)((MethodCost + operations * OperationCost) / saving);
    private bool _hasWaitedToLoad = _isForced == true;
    private Emitted? _code;

    public static bool IsAllowed => RuntimeFeature.IsDynamicCodeCompiled && _isForced != false;

    /// <summary>Makes what this thread compiles from now on change at once, or never. Null restores the rule.</summary>
    public static void Force(bool? isCompiled) => _isForced = isCompiled;

    /// <summary>Counts so many uses, and gives the code if there is any by now. A count that threads lose only delays it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Emitted? Use(int times) => _code ?? ((_usesLeft -= times) > 0 ? null : Compile());

    [MethodImpl(MethodImplOptions.NoInlining)]
    private unsafe Emitted? Compile()
    {
        if (!_isEmitterLoaded && !_hasWaitedToLoad)
        {
            (_usesLeft, _hasWaitedToLoad) = ((long)(FirstCost / saving), true);
        }
        else if (_compiling.TryEnter())
        {
            try
            {
                _code ??= Emit(emit);
                _isEmitterLoaded = true;
            }
            finally
            {
                _compiling.Exit();
            }
        }

        return _code;
    }

    private static unsafe Emitted Emit(Func<ILGenerator, object> emit)
    {
        Type[] arguments = [typeof(object), typeof(double*), typeof(double**), typeof(int), typeof(int)];
        var method = new DynamicMethod(nameof(StraightCode), null, arguments, typeof(StraightCode).Module, skipVisibility: true) { InitLocals = false };
        ILGenerator il = method.GetILGenerator();
        object target = emit(il);
        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<Emitted>(target);
    }
}
