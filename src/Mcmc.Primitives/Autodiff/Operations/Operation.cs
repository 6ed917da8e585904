namespace Mcmc;

/// <summary>What a node computes, and how a derivative goes back through it. It holds no state of a run.</summary>
internal abstract class Operation
{
    public virtual Code Code => Code.Call;

    /// <summary>Whether element i of the result depends only on element i of each argument, or on all of one that is a number.</summary>
    public virtual bool IsPointwise => false;

    /// <summary>Whether an argument may go unused, and so be NaN without harm.</summary>
    public virtual bool HasBranches => Code is Code.Where or Code.Max;

    /// <summary>Equal for operations that are <see cref="SameAs"/> one another.</summary>
    public virtual int Fingerprint => 0;

    /// <summary>The number of elements that it can work through strip by strip, or 0 if it needs all at once.</summary>
    public virtual int Extent(Expr node) => IsPointwise ? node.Size : 0;

    public virtual bool StreamsInput(Expr node, int argument) => !node.Args[argument].IsScalar;

    /// <summary>Whether an output is written strip by strip. Otherwise every strip adds to it, and that at 0 begins it.</summary>
    public virtual bool StreamsOutput(int output) => true;

    public virtual int Outputs(Expr node) => 1;

    public virtual int ScratchLength(Expr node) => 0;

    /// <summary>What a machine keeps for the node between runs. The function gives the state of an argument.</summary>
    public virtual object? CreateState(Expr node, Func<Expr, object?> stateOf) => null;

    public virtual bool SameAs(Operation other) => this == other;

    /// <summary>
    /// The roots of the graph that a loop runs at each step, for walks that look inside. Its inputs are the loop's own: all
    /// that it reads from outside is among the node's arguments, and any input may stand for any of them.
    /// </summary>
    public virtual IReadOnlyList<Expr> InnerGraph => [];

    public abstract void Run(ref Call call);

    /// <summary>An argument's share of the adjoint, or null for none. A pointwise operation need not sum the share of a number.</summary>
    public virtual Expr? Backpropagate(Expr node, int argument, Adjoint adjoint) => throw new NotSupportedException($"{GetType().Name} has no derivative.");

    /// <summary>The shares of all the wanted arguments, where one reverse pass gives them together; otherwise null.</summary>
    public virtual Expr?[]? BackpropagateAll(Expr node, IReadOnlySet<Expr> wanted, Adjoint adjoint) => null;

    /// <summary>The node on other arguments.</summary>
    public virtual Expr Rebuild(Expr node, Expr[] args) => Expr.Node(this, IsPointwise ? Algebra.Conform(args) : node.Shape, args, node.Offset);
}

/// <summary>A node that only says where a value already is.</summary>
internal sealed class Marker(Code code) : Operation
{
    public static readonly Marker View = new(Code.View), Part = new(Code.Part);

    public override Code Code => code;

    public override void Run(ref Call call) => throw new System.Diagnostics.UnreachableException();

    public override Expr Rebuild(Expr node, Expr[] args) => code == Code.View ? args[0].View(node.Offset, node.Shape) : base.Rebuild(node, args);
}
