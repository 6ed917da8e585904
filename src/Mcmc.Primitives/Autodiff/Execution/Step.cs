namespace Mcmc;

/// <summary>A node with its place in the schedule and in memory.</summary>
internal sealed class Step
{
    /// <summary>
    /// Puts the node in the earliest stage that it can be in. A stage runs its single steps, and then one loop for each long
    /// length; a loop's step can share the stage of an argument that it reads strip by strip as that is written.
    /// </summary>
    public Step(Expr node, Step[] args, bool isVarying)
    {
        (Node, Args) = (node, args);
        IsVarying = isVarying || node.Code == Code.Draw || Array.Exists(args, arg => arg.IsVarying);
        Owner = node.Code == Code.View ? args[0].Owner : this;
        if (node.Code == Code.Part)
        {
            Step whole = args[0];
            (Stage, LoopLength, IsStreamed) = (whole.Stage, whole.LoopLength, whole.LoopLength > 0 && whole.Node.Operation!.StreamsOutput(node.Offset));
            (whole.Parts ??= new Step?[whole.Node.Operation!.Outputs(whole.Node)])[node.Offset] = this;
            return;
        }

        int extent = node.Operation?.Extent(node) ?? 0;
        LoopLength = extent > Call.StripLength ? extent : 0;
        IsStreamed = LoopLength > 0 && node.Operation!.StreamsOutput(0);
        for (int i = 0; i < args.Length; i++)
        {
            Stage = args[i].IsVarying == IsVarying ? Math.Max(Stage, args[i].Stage + (args[i].LoopLength == 0 || Follows(i) ? 0 : 1)) : Stage;
        }

        for (int i = 0; i < args.Length && node.Code != Code.View; i++)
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

    public bool IsStreamed { get; }

    public bool IsNeededWhole { get; private set; }

    /// <summary>Whether its memory must never be used for another value.</summary>
    public bool IsKept { get; set; }

    /// <summary>Whether only the current strip of it is ever in memory.</summary>
    public bool IsStrip => IsStreamed && !IsNeededWhole && !IsKept;

    public int Uses { get; set; }

    public Place Place { get; set; }

    /// <summary>Steps run in the order of this, and within a turn in the order of the graph.</summary>
    public (bool IsVarying, int Stage, int LoopLength) Turn => (IsVarying, Stage, LoopLength);

    public bool SharesLoopWith(Step other) => LoopLength > 0 && Turn == other.Turn;

    private bool Follows(int i) => Args[i].IsStreamed && Args[i].LoopLength == LoopLength && Node.Operation!.StreamsInput(Node, i);
}
