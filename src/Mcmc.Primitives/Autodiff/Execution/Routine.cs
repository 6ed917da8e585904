namespace Mcmc;

/// <summary>
/// An instruction on single numbers, by their places in the workspace. A call, a loop or straight code has its index in A,
/// and the last two stand for the B instructions that follow them. Straight code has its first call in C, or -1.
/// </summary>
internal readonly record struct Instruction(Code Code, int Result, int A, int B, int C);

/// <summary>A place in the workspace, in a long constant that all machines share, or among the strips that each thread has to itself.</summary>
internal readonly record struct Place(int Offset, int Length, Numbers? Shared = null, bool IsAmongStrips = false);

/// <summary>A node whose operands are listed from <paramref name="Operands"/> on: arguments, then outputs.</summary>
internal sealed record CallSite(Expr Node, int Operands, Place Scratch)
{
    /// <summary>The last call that reads the result, if none but calls of the same loop do.</summary>
    public int LastReader { get; set; } = int.MaxValue;
}

/// <summary>Consecutive calls over one length, the operands that move on with each strip, and those that every strip adds to.</summary>
internal sealed record Loop(int FirstCall, int EndCall, int Length, int[] Moving, int[] Totals)
{
    /// <summary>How many parts it is cut into, so that threads can share it.</summary>
    public int Segments { get; init; } = 1;
}

/// <summary>A compiled graph. Its results do not change once it is compiled, and each thread runs it on a <see cref="Machine"/> of its own.</summary>
internal sealed class Routine
{
    // Slots are a cache line apart, and a thread keeps to its own.
    private const int Slots = 32, SlotSpacing = 8;
    private readonly Machine?[] _idle = new Machine?[Slots * SlotSpacing];

    public Instruction[] Instructions { get; set; } = [];

    /// <summary>How many of the first instructions depend on the given inputs alone.</summary>
    public int Preparation { get; set; }

    public List<CallSite> Calls { get; } = [];

    public List<Loop> Loops { get; } = [];

    public List<StraightCode> StraightCode { get; } = [];

    public List<Place> Operands { get; } = [];

    public List<(int Offset, Expr Value)> Constants { get; } = [];

    public Place[] Inputs { get; set; } = [];

    public Place[] Outputs { get; set; } = [];

    public int WorkspaceLength { get; set; }

    public int StripsLength { get; set; }

    private ref Machine? Slot => ref _idle[Environment.CurrentManagedThreadId % Slots * SlotSpacing];

    /// <summary>A machine for the caller alone, until it is returned. One that is never returned is simply collected.</summary>
    public Machine Rent() => Interlocked.Exchange(ref Slot, null) ?? new Machine(this);

    public void Return(Machine machine) => Volatile.Write(ref Slot, machine);
}
