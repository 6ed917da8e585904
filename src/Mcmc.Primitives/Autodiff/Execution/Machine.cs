using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>Runs a routine in a workspace of its own, without allocation. It serves one thread at a time.</summary>
internal sealed unsafe class Machine
{
    private readonly Routine _routine;
    private readonly Instruction[] _instructions;
    private readonly Numbers _workspace;
    private readonly Call[] _calls;
    private readonly nint[] _operands, _origins;

    public Machine(Routine routine)
    {
        (_routine, _instructions, _workspace) = (routine, routine.Instructions, Numbers.Pinned(routine.WorkspaceLength));
        foreach ((int offset, Expr value) in routine.Constants)
        {
            value.Values.CopyTo(_workspace.Span[offset..]);
        }

        _operands = GC.AllocateArray<nint>(routine.Operands.Count, pinned: true);
        for (int i = 0; i < _operands.Length; i++)
        {
            Place place = routine.Operands[i];
            _operands[i] = place.Offset < 0 ? 0 : (nint)((place.Shared ?? _workspace).Address + place.Offset);
        }

        _origins = (nint[])_operands.Clone();
        _calls = new Call[routine.Calls.Count];
        for (int i = 0; i < _calls.Length; i++)
        {
            CallSite site = routine.Calls[i];
            var operands = (double**)Unsafe.AsPointer(ref _operands[site.Operands]);
            _calls[i] = new(site.Node) { In = operands, Out = operands + site.Node.Args.Length, Scratch = _workspace.Address + site.Scratch };
        }
    }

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

    [MethodImpl(AggressiveInlining)]
    private Span<double> At(in Place place) => (place.Shared ?? _workspace).Span.Slice(place.Offset, place.Length);

    [MethodImpl(AggressiveOptimization)]
    private void Execute(int from, int to, Rng? rng)
    {
        double* w = _workspace.Address;
        ref Call calls = ref MemoryMarshal.GetArrayDataReference(_calls);
        foreach (ref readonly Instruction i in _instructions.AsSpan(from, to - from))
        {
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
                default: RunOther(i, w, rng); break;
            }
        }

        GC.KeepAlive(this);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void RunOther(in Instruction i, double* w, Rng? rng)
    {
        if (i.Code == Code.Loop)
        {
            RunLoop(_routine.Loops[i.A]);
        }
        else if (i.Code == Code.Draw)
        {
            ((RandomDraw)_calls[i.A].Operation).Run(ref _calls[i.A], rng!);
        }
        else
        {
            w[i.Result] = Formulas.Of(i.Code).Apply(w[i.A], w[i.B], w[i.C]);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void RunLoop(Loop loop)
    {
        for (int start = 0; start < loop.Length; start += Call.StripLength)
        {
            foreach (int operand in loop.Moving)
            {
                _operands[operand] = _origins[operand] + (nint)start * sizeof(double);
            }

            foreach (ref Call call in _calls.AsSpan(loop.FirstCall, loop.EndCall - loop.FirstCall))
            {
                (call.Start, call.Count) = (start, Math.Min(Call.StripLength, loop.Length - start));
                call.Operation.Run(ref call);
            }
        }
    }
}
