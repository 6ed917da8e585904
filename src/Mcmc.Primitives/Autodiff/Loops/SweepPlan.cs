using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>The compiled body of a <see cref="Sweep"/>, and the loop around it. Where the body works on numbers alone, both become one method.</summary>
internal sealed unsafe class SweepPlan
{
    private readonly int _series, _direction;
    private readonly Place _next;
    private readonly StraightCode? _code;

    /// <summary>The routine's last inputs are the state and a row of each series. Its outputs are the next state and the rows to write.</summary>
    public SweepPlan(Routine routine, int series, bool isBackward)
    {
        (Routine, _series, _direction, _next) = (routine, series, isBackward ? -1 : 1, routine.Outputs[0]);
        (State, Streams) = (routine.Inputs[^(series + 1)], [.. routine.Inputs[^series..], .. routine.Outputs[1..]]);
        Instruction[] step = routine.Instructions[routine.Preparation..];
        long operations = step.Length + State.Length + Streams.Sum(place => (long)place.Length);
        if (StraightCode.IsAllowed && operations <= NumberEmitter.MostInstructions && Array.TrueForAll(step, i => i.Code is <= Code.Fill or Code.Straight)
            && _next.Shared is null && Array.TrueForAll(Streams, place => place.Shared is null))
        {
            _code = new((int)operations, 10 + operations * NumberEmitter.Saving, il => Emit(il, step));
        }
    }

    public Routine Routine { get; }

    public Place State { get; }

    /// <summary>The rows that a step reads, and then those that it writes.</summary>
    public Place[] Streams { get; }

    /// <summary>Takes the state in the machine through the steps. <paramref name="rows"/> has the first address of each stream.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Machine body, double** rows, int steps)
    {
        if (_code?.Use(steps) is { } code)
        {
            code(body.Workspace, rows, 0, steps);
            return;
        }

        Place[] streams = Streams;
        double* workspace = body.Workspace, next = body.AddressOf(_next), state = workspace + State.Offset;
        for (int t = 0; t < steps; t++)
        {
            for (int i = 0; i < _series; i++)
            {
                Copy(rows[i], workspace + streams[i].Offset, streams[i].Length);
                rows[i] += _direction * streams[i].Length;
            }

            body.Resume();
            for (int i = _series; i < streams.Length; i++)
            {
                Copy(streams[i].Shared is null ? workspace + streams[i].Offset : body.AddressOf(streams[i]), rows[i], streams[i].Length);
                rows[i] += _direction * streams[i].Length;
            }

            Copy(next, state, State.Length);
        }
    }

    /// <summary>A few numbers go one by one, since a wide load of what was just stored in pieces would stall.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(double* source, double* destination, int length)
    {
        if (length > Unpacking.SmallInBody)
        {
            new Span<double>(source, length).CopyTo(new(destination, length));
            return;
        }

        for (nint i = 0; i < length; i++)
        {
            destination[i] = source[i];
        }
    }

    private static void AddBytes(ILGenerator il, int bytes)
    {
        il.Emit(OpCodes.Ldc_I4, bytes);
        il.Emit(OpCodes.Conv_I);
        il.Emit(OpCodes.Add);
    }

    private SweepPlan Emit(ILGenerator il, Instruction[] step)
    {
        var numbers = new NumberEmitter(il);
        int[] state = [.. Enumerable.Range(State.Offset, State.Length)];
        var rows = new LocalBuilder[Streams.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            il.Emit(OpCodes.Ldarg_2);
            AddBytes(il, i * sizeof(nint));
            il.Emit(OpCodes.Ldind_I);
            il.Emit(OpCodes.Stloc, rows[i] = il.DeclareLocal(typeof(nint)));
        }

        numbers.Move(State.Offset, state);
        Label again = il.DefineLabel();
        il.MarkLabel(again);
        for (int i = 0; i < _series; i++)
        {
            EmitRow(il, numbers, rows[i], Streams[i], isRead: true);
        }

        numbers.Emit(step);
        for (int i = _series; i < rows.Length; i++)
        {
            EmitRow(il, numbers, rows[i], Streams[i], isRead: false);
        }

        numbers.Move(_next.Offset, state);
        il.Emit(OpCodes.Ldarg_S, (byte)4);
        il.Emit(OpCodes.Ldc_I4_1);
        il.Emit(OpCodes.Sub);
        il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Starg_S, (byte)4);
        il.Emit(OpCodes.Brtrue, again);
        numbers.Flush(state);
        return this;
    }

    private void EmitRow(ILGenerator il, NumberEmitter numbers, LocalBuilder row, Place place, bool isRead)
    {
        for (int k = 0; k < place.Length; k++)
        {
            il.Emit(OpCodes.Ldloc, row);
            AddBytes(il, k * sizeof(double));
            if (isRead)
            {
                il.Emit(OpCodes.Ldind_R8);
                numbers.Store(place.Offset + k);
            }
            else
            {
                numbers.Load(place.Offset + k);
                il.Emit(OpCodes.Stind_R8);
            }
        }

        il.Emit(OpCodes.Ldloc, row);
        AddBytes(il, _direction * place.Length * sizeof(double));
        il.Emit(OpCodes.Stloc, row);
    }
}
