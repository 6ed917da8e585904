namespace Mcmc;

/// <summary>Turns a graph into a flat routine. Memory is used again as soon as its value is dead, to keep the workspace in the cache.</summary>
internal sealed class Compiler
{
    private const int StripCapacity = Call.StripLength + Numbers.Line;

    private readonly Routine _routine = new();
    private readonly List<Instruction> _instructions = [];
    private readonly Dictionary<int, List<int>> _free = [];
    private readonly List<int> _freeStrips = [], _moving = [], _totals = [];

    // The latest instructions, all on numbers or all calls of one chain.
    private readonly List<Instruction> _straight = [];

    // What a loop has finished with in one strip it needs again in the next.
    private readonly List<Step> _freeAfterLoop = [];

    /// <summary>Compiles the outputs. What depends on the given inputs alone is computed by <see cref="Machine.Prepare"/>.</summary>
    public static Routine Compile(Expr[] given, Expr[] varying, Expr[] outputs) => Compile(given, varying, outputs, Unpacking.SmallInGraph);

    /// <summary>Arrays of up to <paramref name="small"/> elements are worked on as single numbers.</summary>
    public static Routine Compile(Expr[] given, Expr[] varying, Expr[] outputs, int small) =>
        new Compiler().Build(given, varying, Fusion.Apply(Graph.Share(Unpacking.Apply(outputs, small))));

    private Routine Build(Expr[] given, Expr[] varying, Expr[] outputs)
    {
        Expr[] inputs = [.. given, .. varying];
        List<Expr> order = Graph.Order([.. inputs, .. outputs]);
        Dictionary<Expr, Step> steps = new(order.Count);
        List<Step> schedule = new(order.Count);
        Converter<Expr, Step> stepOf = node => steps[node];
        foreach (Expr node in order)
        {
            if (node.Code == Code.Input && schedule.Count >= inputs.Length)
            {
                throw new ArgumentException("An expression is used outside the model, function or scan step that it belongs to.");
            }

            bool isVarying = node.Code == Code.Input && schedule.Count >= given.Length;
            schedule.Add(steps[node] = new Step(node, Array.ConvertAll(node.Args, stepOf), isVarying));
        }

        Array.ForEach(outputs, output => steps[output].Owner.IsKept = true);
        schedule = Step.Schedule(schedule);
        for (int first = 0, end; first < schedule.Count; first = end)
        {
            Step step = schedule[first];
            end = first + 1;
            while (end < schedule.Count && schedule[end].LoopLength == step.LoopLength && schedule[end].IsVarying == step.IsVarying
                && (step.LoopLength == 0 || step.SharesLoopWith(schedule[end])))
            {
                end++;
            }

            EmitTurn(schedule, first, end);
            _routine.Preparation = step.IsVarying ? _routine.Preparation : _instructions.Count;
        }

        _routine.Instructions = [.. _instructions];
        _routine.Inputs = Array.ConvertAll(inputs, input => steps[input].Place);
        _routine.Outputs = Array.ConvertAll(outputs, output => steps[output].Place);
        return _routine;
    }

    /// <summary>Emits one loop, or the steps between two loops.</summary>
    private void EmitTurn(List<Step> schedule, int first, int end)
    {
        int length = schedule[first].LoopLength, firstCall = _routine.Calls.Count, head = _instructions.Count;
        if (length > Call.StripLength)
        {
            _instructions.Add(default);
        }

        for (int i = first; i < end; i++)
        {
            Emit(schedule[i]);
        }

        EndStraight();
        if (length > Call.StripLength)
        {
            var loop = new Loop(firstCall, _routine.Calls.Count, length, [.. _moving], [.. _totals]);
            _instructions[head] = new(Code.Loop, 0, _routine.Loops.Count, _instructions.Count - head - 1, 0);
            _routine.Loops.Add(loop with { Segments = SharedLoop.SegmentsOf(loop, _routine) });
        }

        _freeAfterLoop.ForEach(step => Release(step, inLoop: false));
        _freeAfterLoop.Clear();
        _moving.Clear();
        _totals.Clear();
    }

    private void Emit(Step step)
    {
        Expr node = step.Node;
        switch (node.Code)
        {
            case Code.Part:
                return;
            case Code.View:
                step.Place = step.Args[0].Place with { Offset = step.Args[0].Place.Offset + node.Offset, Length = node.Size };
                return;
            case Code.Constant when node.Size > Call.StripLength:
                (step.Place, step.IsKept) = (new(0, node.Size, node.Data), true);
                return;
            case Code.Constant or Code.Input:
                (step.Place, step.IsKept) = (new(Reserve(Numbers.Capacity(node.Shape)).Offset, node.Size), true);
                if (node.IsConstant)
                {
                    _routine.Constants.Add((step.Place.Offset, node));
                }

                return;
        }

        Allocate(step);
        Step[] args = step.Args;
        if (step.LoopLength == 0 && step.IsStraight)
        {
            int second = args[Math.Min(1, args.Length - 1)].Place.Offset;
            AddStraight(new(node.Code, step.Place.Offset, args[0].Place.Offset, second, args[^1].Place.Offset));
        }
        else if (Patchwork.JoinsNumbers(node))
        {
            for (int i = 0; i < args.Length; i++)
            {
                int source = args[i].Place.Offset;
                AddStraight(new(Code.Fill, step.Place.Offset + i, source, source, source));
            }
        }
        else
        {
            EmitCall(step, node.Operation!);
        }

        foreach (Step arg in args)
        {
            if (--arg.Owner.Uses == 0)
            {
                Release(arg.Owner, step.LoopLength > 0);
            }
        }
    }

    private void EmitCall(Step step, Operation operation)
    {
        int first = _routine.Operands.Count;
        for (int i = 0; i < step.Args.Length; i++)
        {
            AddOperand(step.Args[i], step.LoopLength > 0 && operation.StreamsInput(step.Node, i));
        }

        for (int output = 0; output < operation.Outputs(step.Node); output++)
        {
            Step? part = output == 0 ? step : step.Parts?[output];
            if (part is not null && output > 0)
            {
                Allocate(part);
            }

            if (part is { IsStreamed: false })
            {
                _totals.Add(_routine.Operands.Count);
            }

            AddOperand(part, part is { IsStreamed: true });
        }

        int scratch = operation.ScratchLength(step.Node);
        Place room = scratch == 0 ? default : Reserve(Numbers.Capacity(Shape.Vector(scratch)), amongStrips: step.LoopLength > Call.StripLength);
        var call = new Instruction(operation.Code == Code.Draw ? Code.Draw : Code.Call, 0, _routine.Calls.Count, 0, 0);
        _routine.Calls.Add(step.Site = new(step.Node, first, room));
        if (step.IsStraight)
        {
            AddStraight(call);
        }
        else
        {
            EndStraight();
            _instructions.Add(call);
        }
    }

    private void AddOperand(Step? operand, bool isStreamed)
    {
        if (isStreamed && !operand!.Owner.IsStrip)
        {
            _moving.Add(_routine.Operands.Count);
        }

        _routine.Operands.Add(operand?.Place ?? new(-1, 0));
    }

    private void AddStraight(Instruction instruction)
    {
        _straight.Add(instruction);
        if (_straight.Count == (instruction.Code == Code.Call ? ChainEmitter.MostCalls : NumberEmitter.MostInstructions))
        {
            EndStraight();
        }
    }

    private void EndStraight()
    {
        if (StraightCode.IsAllowed && _straight.Count > 1)
        {
            int firstCall = _straight[0].Code == Code.Call ? _straight[0].A : -1;
            _instructions.Add(new(Code.Straight, 0, _routine.StraightCode.Count, _straight.Count, firstCall));
            _routine.StraightCode.Add(firstCall < 0
                ? NumberEmitter.For(_routine, _instructions.Count, _straight.Count)
                : ChainEmitter.For(_routine, firstCall, _straight.Count));
        }

        _instructions.AddRange(_straight);
        _straight.Clear();
    }

    private void Allocate(Step step)
    {
        List<int> free = FreeList(step);
        bool amongStrips = free == _freeStrips;
        if (free.Count == 0)
        {
            free.Add(Reserve(amongStrips ? StripCapacity : Numbers.Capacity(step.Node.Shape), amongStrips).Offset);
        }

        step.Place = new(free[^1], step.Node.Size, null, amongStrips);
        free.RemoveAt(free.Count - 1);
    }

    private void Release(Step step, bool inLoop)
    {
        if (inLoop && !step.IsStrip)
        {
            _freeAfterLoop.Add(step);
        }
        else if (!step.IsKept)
        {
            FreeList(step).Add(step.Place.Offset);
            step.Site?.LastReader = step.IsStrip ? _routine.Calls.Count - 1 : int.MaxValue;
        }
    }

    private List<int> FreeList(Step step)
    {
        int capacity = Numbers.Capacity(step.Node.Shape);
        return step.IsStrip && step.LoopLength > Call.StripLength ? _freeStrips
            : _free.TryGetValue(capacity, out List<int>? free) ? free
            : _free[capacity] = [];
    }

    private Place Reserve(int capacity, bool amongStrips = false)
    {
        if (amongStrips)
        {
            _routine.StripsLength += capacity;
            return new(_routine.StripsLength - capacity, capacity, null, IsAmongStrips: true);
        }

        int offset = capacity == 1 ? _routine.WorkspaceLength : Numbers.RoundUp(_routine.WorkspaceLength);
        _routine.WorkspaceLength = checked(offset + capacity);
        return new(offset, capacity);
    }
}
