namespace Mcmc;

/// <summary>Turns a graph into a flat routine. Memory is used again as soon as its value is dead, to keep the workspace in the cache.</summary>
internal sealed class Compiler
{
    private const int StripCapacity = Call.StripLength + Numbers.Line;

    private readonly Routine _routine = new();
    private readonly List<Instruction> _instructions = [];
    private readonly Dictionary<int, List<int>> _free = [];
    private readonly List<int> _freeStrips = [], _moving = [];

    // What a loop has finished with in one strip it needs again in the next.
    private readonly List<Step> _freeAfterLoop = [];

    /// <summary>Compiles the outputs. What depends on the given inputs alone is computed by <see cref="Machine.Prepare"/>.</summary>
    public static Routine Compile(Expr[] given, Expr[] varying, Expr[] outputs) => new Compiler().Build(given, varying, Fusion.Apply(Graph.Share(outputs)));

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
        schedule = [.. schedule.GroupBy(step => step.Turn).OrderBy(turn => turn.Key).SelectMany(turn => turn)];
        for (int i = 0, firstCall = 0; i < schedule.Count; i++)
        {
            Step step = schedule[i];
            firstCall = i > 0 && step.SharesLoopWith(schedule[i - 1]) ? firstCall : _routine.Calls.Count;
            Emit(step);
            if (step.LoopLength > 0 && (i + 1 == schedule.Count || !step.SharesLoopWith(schedule[i + 1])))
            {
                EndLoop(firstCall, step.LoopLength);
            }

            _routine.Preparation = step.IsVarying ? _routine.Preparation : _instructions.Count;
        }

        _routine.Instructions = [.. _instructions];
        _routine.Inputs = Array.ConvertAll(inputs, input => steps[input].Place);
        _routine.Outputs = Array.ConvertAll(outputs, output => steps[output].Place);
        return _routine;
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
                (step.Place, step.IsKept) = (new(Reserve(Numbers.Capacity(node.Shape)), node.Size), true);
                if (node.IsConstant)
                {
                    _routine.Constants.Add((step.Place.Offset, node));
                }

                return;
        }

        Allocate(step);
        if (node.IsScalar && node.Operation is Elementwise)
        {
            Step[] args = step.Args;
            _instructions.Add(new(node.Code, step.Place.Offset, args[0].Place.Offset, args[Math.Min(1, args.Length - 1)].Place.Offset, args[^1].Place.Offset));
        }
        else
        {
            EmitCall(step, node.Operation!);
        }

        foreach (Step arg in step.Args)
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

        AddOperand(step, step.IsStreamed);
        for (int output = 1; output < operation.Outputs(step.Node); output++)
        {
            Step? part = step.Parts?[output];
            if (part is not null)
            {
                Allocate(part);
            }

            AddOperand(part, part is { IsStreamed: true });
        }

        if (step.LoopLength == 0)
        {
            _instructions.Add(new(operation.Code == Code.Draw ? Code.Draw : Code.Call, 0, _routine.Calls.Count, 0, 0));
        }

        int scratch = operation.ScratchLength(step.Node);
        _routine.Calls.Add(new(step.Node, first, scratch == 0 ? 0 : Reserve(Numbers.Capacity(Shape.Vector(scratch)))));
    }

    private void AddOperand(Step? operand, bool isStreamed)
    {
        if (isStreamed && !operand!.IsStrip)
        {
            _moving.Add(_routine.Operands.Count);
        }

        _routine.Operands.Add(operand?.Place ?? new(-1, 0));
    }

    private void EndLoop(int firstCall, int length)
    {
        _instructions.Add(new(Code.Loop, 0, _routine.Loops.Count, 0, 0));
        _routine.Loops.Add(new(firstCall, _routine.Calls.Count, length, [.. _moving]));
        _freeAfterLoop.ForEach(step => Release(step, inLoop: false));
        _freeAfterLoop.Clear();
        _moving.Clear();
    }

    private void Allocate(Step step)
    {
        List<int> free = FreeList(step);
        if (free.Count == 0)
        {
            free.Add(Reserve(step.IsStrip ? StripCapacity : Numbers.Capacity(step.Node.Shape)));
        }

        step.Place = new(free[^1], step.Node.Size);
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
        }
    }

    private List<int> FreeList(Step step)
    {
        int capacity = Numbers.Capacity(step.Node.Shape);
        return step.IsStrip ? _freeStrips : _free.TryGetValue(capacity, out List<int>? free) ? free : _free[capacity] = [];
    }

    private int Reserve(int capacity)
    {
        int offset = capacity == 1 ? _routine.WorkspaceLength : Numbers.RoundUp(_routine.WorkspaceLength);
        _routine.WorkspaceLength = checked(offset + capacity);
        return offset;
    }
}
