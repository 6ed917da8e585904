namespace Mcmc;

/// <summary>A node with its place in the schedule and in memory.</summary>
internal sealed class Step
{
    /// <summary>
    /// Puts the node in the earliest stage that it can be in. A stage runs its single steps, and then one loop for each length
    /// of array; a loop's step can share the stage of an argument that it reads strip by strip as that is written.
    /// </summary>
    public Step(Expr node, Step[] args, bool isVarying)
    {
        (Node, Args) = (node, args);
        IsVarying = isVarying || node.Code == Code.Draw || Array.Exists(args, arg => arg.IsVarying);
        Owner = node.Code == Code.View ? args[0].Owner : this;
        if (node.Code == Code.Part)
        {
            Step whole = args[0];
            (Stage, LoopLength, Phase) = (whole.Stage, whole.LoopLength, whole.Phase);
            IsStreamed = LoopLength > 0 && whole.Node.Operation!.StreamsOutput(node.Offset);
            (whole.Parts ??= new Step?[whole.Node.Operation!.Outputs(whole.Node)])[node.Offset] = this;
            return;
        }

        bool isReshaped = node.Code == Code.View && args[0].IsStreamed && node.Size == args[0].Node.Size;
        int extent = isReshaped ? args[0].LoopLength : node.Operation?.Extent(node) ?? 0;
        LoopLength = extent > 1 ? extent : 0;
        IsStreamed = LoopLength > 0 && node.Operation!.StreamsOutput(0);
        for (int i = 0; i < args.Length; i++)
        {
            Stage = args[i].IsVarying == IsVarying ? Math.Max(Stage, args[i].Stage + (args[i].LoopLength == 0 || Follows(i) ? 0 : 1)) : Stage;
        }

        foreach (Step arg in args)
        {
            Phase = IsInTurnOf(arg) ? Math.Max(Phase, arg.Phase) : Phase;
        }

        if (node.Operation is null or Marker)
        {
            return;
        }

        Phase += int.IsEvenInteger(Phase) == (IsStraight || Patchwork.JoinsNumbers(node)) ? 0 : 1;
        for (int i = 0; i < args.Length; i++)
        {
            Step owner = args[i].Owner;
            owner.Uses++;
            owner.IsNeededWhole |= !(Follows(i) && SharesLoopWith(args[i]));
            owner.IsKept |= owner.IsVarying != IsVarying;
        }
    }

    public Expr Node { get; }

    public Step[] Args { get; }

    /// <summary>The further outputs that are used, by their number.</summary>
    public Step?[]? Parts { get; private set; }

    /// <summary>The step whose memory holds this one's value.</summary>
    public Step Owner { get; }

    public bool IsVarying { get; }

    public int Stage { get; }

    /// <summary>The length of the loop that this runs in, or 0.</summary>
    public int LoopLength { get; }

    /// <summary>Even for what can be straight code, and odd for other calls, so that each kind comes in long runs.</summary>
    public int Phase { get; }

    /// <summary>Whether it is an instruction on numbers, or a call that a chain can hold.</summary>
    public bool IsStraight => LoopLength > 0 ? ChainEmitter.CanHold(Node) : Node.IsScalar && Node.Operation is Elementwise;

    public bool IsStreamed { get; }

    public bool IsNeededWhole { get; private set; }

    /// <summary>Whether its memory must never be used for another value.</summary>
    public bool IsKept { get; set; }

    /// <summary>Whether only the current strip of it is ever in memory.</summary>
    public bool IsStrip => IsStreamed && !IsNeededWhole && !IsKept;

    public int Uses { get; set; }

    public Place Place { get; set; }

    public CallSite? Site { get; set; }

    /// <summary>The steps by whether they vary, by stage, by loop and by phase, and otherwise in the order of the graph.</summary>
    public static List<Step> Schedule(List<Step> steps)
    {
        // Most steps are in the turn of the one before, and there are few turns to sort.
        Dictionary<Step, List<Step>> turns = new(new TurnOrder());
        List<Step>? turn = null;
        foreach (Step step in steps)
        {
            if ((turn is null || TurnOrder.Compare(turn[0], step) != 0) && !turns.TryGetValue(step, out turn))
            {
                turns[step] = turn = [];
            }

            turn.Add(step);
        }

        List<List<Step>> sorted = [.. turns.Values];
        sorted.Sort((a, b) => TurnOrder.Compare(a[0], b[0]));
        List<Step> schedule = new(steps.Count);
        sorted.ForEach(schedule.AddRange);
        return schedule;
    }

    public bool SharesLoopWith(Step other) => LoopLength > 0 && IsInTurnOf(other);

    private bool IsInTurnOf(Step other) => IsVarying == other.IsVarying && Stage == other.Stage && LoopLength == other.LoopLength;

    private bool Follows(int i) => Args[i].IsStreamed && Args[i].LoopLength == LoopLength && Node.Operation!.StreamsInput(Node, i);

    private sealed class TurnOrder : IEqualityComparer<Step>
    {
        public static int Compare(Step a, Step b) =>
            a.IsVarying != b.IsVarying ? a.IsVarying.CompareTo(b.IsVarying)
            : a.Stage != b.Stage ? a.Stage - b.Stage
            : a.LoopLength != b.LoopLength ? a.LoopLength - b.LoopLength
            : a.Phase - b.Phase;

        public bool Equals(Step? x, Step? y) => Compare(x!, y!) == 0;

        public int GetHashCode(Step step) => (step.Stage * 1021 + step.LoopLength) * 1021 + step.Phase;
    }
}
