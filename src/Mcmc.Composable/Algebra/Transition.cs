namespace Mcmc;

/// <summary>A node of a kernel's tree, whatever its state. Kernels derive from <see cref="Transition{TState}"/>.</summary>
public abstract record Transition
{
    private protected Transition()
    {
    }

    /// <summary>What this node is called in trees, reports and errors.</summary>
    public virtual string Name => GetType().Name.Split('`')[0];

    /// <summary>
    /// Whether the kernel is known to satisfy detailed balance. Operators derive it from their parts.
    /// A kernel that is not reversible can still keep its target stationary, as a Gibbs sweep does.
    /// </summary>
    public virtual bool IsReversible => false;

    /// <summary>The kernels that this one is made of.</summary>
    public virtual IReadOnlyList<Transition> Parts => [];

    /// <summary>Whether this node or any below it may tune itself.</summary>
    public bool TunesAnywhere => Tree.Walk(this, node => node.Parts).Any(node => node.Tunes);

    /// <summary>Whether this node or any below it carries a hidden part of the chain's state from step to step, such as a momentum or replicas.</summary>
    public bool RemembersAnywhere => Tree.Walk(this, node => node.Parts).Any(node => node.Remembers);

    internal abstract bool HasReversal { get; }

    internal KernelSignature? OwnSignature => KernelSignature;

    /// <summary>How many kernels this node has replaced, one after another.</summary>
    internal abstract int Replacements { get; }

    /// <summary>What the node is known by outside the program. By default that is its name and its fields.</summary>
    protected virtual KernelSignature? KernelSignature => null;

    /// <summary>
    /// Whether this node's own stepper may tune itself. If no node does, a sweep shares one stepper among all its sites.
    /// The default is the safe answer for a kernel without parts.
    /// </summary>
    protected virtual bool Tunes => Parts.Count == 0;

    /// <summary>Whether this node's own stepper carries a hidden part of the chain's state. It then overrides <c>Forget</c>.</summary>
    protected virtual bool Remembers => false;

    /// <summary>The kernel's tree, one node a line.</summary>
    public sealed override string ToString() =>
        string.Join('\n', Tree.Lines(this, node => node.Parts).Select(line => line.Branch + line.Node.Name));

    /// <summary>This node as it was so many replacements ago.</summary>
    internal abstract Transition Formerly(int replacements);
}
