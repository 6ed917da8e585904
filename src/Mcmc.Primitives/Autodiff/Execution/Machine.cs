using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>Runs a routine in a workspace of its own, without allocation. It serves one thread at a time.</summary>
internal sealed unsafe class Machine
{
    private readonly Routine _routine;
    private readonly Instruction[] _instructions;
    private readonly StraightCode[] _straightCode;
    private readonly Numbers _workspace, _strips;
    private readonly Call[] _calls;
    private readonly nint[] _operands, _origins;
    private SharedLoop? _sharedLoop;

    public Machine(Routine routine)
        : this(routine, Numbers.Pinned(routine.WorkspaceLength))
    {
        foreach ((int offset, Expr value) in routine.Constants)
        {
            value.Values.CopyTo(_workspace.Span[offset..]);
        }

        Dictionary<Expr, object> states = [];
        Func<Expr, object?> stateOf = states.GetValueOrDefault;
        foreach (ref Call call in _calls.AsSpan())
        {
            if (call.Operation.CreateState(call.Node, stateOf) is { } state)
            {
                states[call.Node] = call.State = state;
            }
        }
    }

    private Machine(Routine routine, Numbers workspace)
    {
        (_routine, _instructions, _straightCode, _workspace) = (routine, routine.Instructions, [.. routine.StraightCode], workspace);
        _strips = routine.StripsLength == 0 ? workspace : Numbers.Pinned(routine.StripsLength);
        _operands = GC.AllocateArray<nint>(routine.Operands.Count, pinned: true);
        for (int i = 0; i < _operands.Length; i++)
        {
            _operands[i] = (nint)AddressOf(routine.Operands[i]);
        }

        _origins = (nint[])_operands.Clone();
        _calls = new Call[routine.Calls.Count];
        for (int i = 0; i < _calls.Length; i++)
        {
            CallSite site = routine.Calls[i];
            var operands = (double**)Unsafe.AsPointer(ref _operands[site.Operands]);
            _calls[i] = new(site.Node) { In = operands, Out = operands + site.Node.Args.Length, Scratch = AddressOf(site.Scratch) };
        }
    }

    public double* Workspace => _workspace.Address;

    /// <summary>The given inputs come first, then the varying ones. An input keeps its value between runs.</summary>
    [MethodImpl(AggressiveInlining)]
    public Span<double> Input(int index) => At(_routine.Inputs[index]);

    [MethodImpl(AggressiveInlining)]
    public ReadOnlySpan<double> Output(int index) => At(_routine.Outputs[index]);

    /// <summary>Computes what depends on the given inputs alone.</summary>
    public void Prepare() => Execute(0, _routine.Preparation, null);

    /// <summary>Computes the rest, after <see cref="Prepare"/>.</summary>
    public void Resume() => Execute(_routine.Preparation, _instructions.Length, null);

    /// <summary>Computes everything. Only a routine with draws needs the generator.</summary>
    public void Run(Rng? rng = null) => Execute(0, _instructions.Length, rng);

    public void Return() => _routine.Return(this);

    public double* AddressOf(Place place) =>
        place.Offset < 0 ? null : (place.Shared ?? (place.IsAmongStrips ? _strips : _workspace)).Address + place.Offset;

    /// <summary>A machine for another thread, to run strips of this one's loops in the same workspace.</summary>
    public Machine CreateAssistant()
    {
        var assistant = new Machine(_routine, _workspace);
        for (int i = 0; i < _calls.Length; i++)
        {
            assistant._calls[i].State = _calls[i].State;
        }

        return assistant;
    }

    /// <summary>Makes an operand point elsewhere.</summary>
    public void Redirect(int operand, double* address) => _operands[operand] = (nint)address;

    /// <summary>Runs the loop whose instruction is at <paramref name="head"/>, over some of its elements.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void RunStrips(int head, int start, int end)
    {
        Loop loop = _routine.Loops[_instructions[head].A];
        for (; start < end; start += Call.StripLength)
        {
            foreach (int operand in loop.Moving)
            {
                _operands[operand] = _origins[operand] + (nint)start * sizeof(double);
            }

            foreach (ref Call call in _calls.AsSpan(loop.FirstCall, loop.EndCall - loop.FirstCall))
            {
                (call.Start, call.Count) = (start, Math.Min(Call.StripLength, end - start));
            }

            Execute(head + 1, head + 1 + _instructions[head].B, null);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private Span<double> At(in Place place) => (place.Shared ?? _workspace).Span.Slice(place.Offset, place.Length);

    [MethodImpl(AggressiveOptimization)]
    private void Execute(int from, int to, Rng? rng)
    {
        double* w = _workspace.Address;
        ref Call calls = ref MemoryMarshal.GetArrayDataReference(_calls);
        ref Instruction instructions = ref MemoryMarshal.GetArrayDataReference(_instructions);
        for (nint next = from; next < to; next++)
        {
            ref readonly Instruction i = ref Unsafe.Add(ref instructions, next);
            if (i.Code == Code.Call)
            {
                ref Call call = ref Unsafe.Add(ref calls, i.A);
                call.Operation.Run(ref call);
                continue;
            }

            switch (i.Code)
            {
                case Code.Add: w[i.Result] = w[i.A] + w[i.B]; break;
                case Code.Subtract: w[i.Result] = w[i.A] - w[i.B]; break;
                case Code.Multiply: w[i.Result] = w[i.A] * w[i.B]; break;
                case Code.Divide: w[i.Result] = w[i.A] / w[i.B]; break;
                case Code.MultiplyAdd: w[i.Result] = double.MultiplyAddEstimate(w[i.A], w[i.B], w[i.C]); break;
                case Code.MultiplySubtract: w[i.Result] = double.MultiplyAddEstimate(w[i.A], w[i.B], -w[i.C]); break;
                case Code.SubtractProduct: w[i.Result] = double.MultiplyAddEstimate(-w[i.A], w[i.B], w[i.C]); break;
                case Code.MultiplyThree: w[i.Result] = w[i.A] * w[i.B] * w[i.C]; break;
                case Code.AddScaledSquare: w[i.Result] = double.MultiplyAddEstimate(w[i.A], w[i.B] * w[i.B], w[i.C]); break;
                case Code.Exp: w[i.Result] = Math.Exp(w[i.A]); break;
                case Code.Log: w[i.Result] = Math.Log(w[i.A]); break;
                case Code.Sqrt: w[i.Result] = Math.Sqrt(w[i.A]); break;
                case Code.Fill: w[i.Result] = w[i.A]; break;
                case Code.Straight: next += TryRunStraight(i, w) ? i.B : 0; break;
                case Code.Loop: RunLoop((int)next); next += i.B; break;
                default: RunOther(i, w, rng); break;
            }
        }

        GC.KeepAlive(this);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void RunOther(in Instruction i, double* w, Rng? rng)
    {
        if (i.Code == Code.Draw)
        {
            ((Drawing)_calls[i.A].Operation).Run(ref _calls[i.A], rng!);
        }
        else
        {
            w[i.Result] = Formulas.Of(i.Code).Apply(w[i.A], w[i.B], w[i.C]);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private bool TryRunStraight(in Instruction i, double* w)
    {
        if (_straightCode[i.A].Use(1) is not { } code)
        {
            return false;
        }

        if (i.C < 0)
        {
            code(w, null, 0, 0);
        }
        else
        {
            ref Call first = ref _calls[i.C];
            code(w, first.In, first.Start, first.Count);
        }

        return true;
    }

    [MethodImpl(NoInlining)]
    private void RunLoop(int head)
    {
        Loop loop = _routine.Loops[_instructions[head].A];
        if (loop.Segments == 1)
        {
            RunStrips(head, 0, loop.Length);
        }
        else
        {
            (_sharedLoop ??= new(this, _routine)).Run(head, loop);
        }
    }
}
