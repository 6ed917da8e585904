using System.Reflection.Emit;

namespace Mcmc;

/// <summary>
/// Writes instructions on single numbers as straight code. A place that is written becomes a local, and so mostly a
/// register, until <see cref="Flush"/>.
/// </summary>
internal sealed class NumberEmitter(ILGenerator il)
{
    /// <summary>The JIT gives up optimising a method of a few times this size.</summary>
    public const int MostInstructions = 1000;

    /// <summary>About how many nanoseconds an instruction saves by not being interpreted.</summary>
    public const double Saving = 1.5;

    private readonly Arithmetic _arithmetic = new(il, typeof(double), typeof(double));
    private readonly Dictionary<int, LocalBuilder> _locals = [];

    public static StraightCode For(Routine routine, int first, int count) => new(count, count * Saving, il =>
    {
        var emitter = new NumberEmitter(il);
        emitter.Emit(routine.Instructions.AsSpan(first, count));
        emitter.Flush(emitter._locals.Keys);
        return routine;
    });

    public void Emit(ReadOnlySpan<Instruction> instructions)
    {
        foreach (Instruction i in instructions)
        {
            if (i.Code != Code.Straight)
            {
                _arithmetic.Emit(i.Code, argument => Load(argument == 0 ? i.A : argument == 1 ? i.B : i.C));
                Store(i.Result);
            }
        }
    }

    public void Load(int place)
    {
        if (_locals.TryGetValue(place, out LocalBuilder? local))
        {
            il.Emit(OpCodes.Ldloc, local);
            return;
        }

        LoadAddress(place);
        il.Emit(OpCodes.Ldind_R8);
    }

    public void Store(int place) => il.Emit(OpCodes.Stloc, _locals.GetValueOrDefault(place) ?? (_locals[place] = il.DeclareLocal(typeof(double))));

    /// <summary>Copies consecutive numbers to these places.</summary>
    public void Move(int source, int[] places)
    {
        for (int k = 0; k < places.Length; k++)
        {
            Load(source + k);
            Store(places[k]);
        }
    }

    /// <summary>Writes these places back to the workspace.</summary>
    public void Flush(IEnumerable<int> places)
    {
        foreach (int place in places)
        {
            LoadAddress(place);
            Load(place);
            il.Emit(OpCodes.Stind_R8);
        }
    }

    private void LoadAddress(int place)
    {
        il.Emit(OpCodes.Ldarg_1);
        il.Emit(OpCodes.Ldc_I8, (long)place * sizeof(double));
        il.Emit(OpCodes.Conv_I);
        il.Emit(OpCodes.Add);
    }
}
