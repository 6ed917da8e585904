namespace Mcmc.Testing;

/// <summary>A kernel that stands for another, and can give a run of that one's parts as a kernel like itself.</summary>
internal interface IStandIn<TState>
{
    Transition Original { get; }

    Transition<TState> Run(Range parts);
}

/// <summary>The consecutive parts of a cycle.</summary>
internal static class Runs
{
    /// <summary>Whether a step is a step of each of the kernel's testable parts in turn.</summary>
    public static bool IsInTurn<TState>(Transition<TState> kernel)
    {
        Transition node = OriginalOf(kernel);
        while (node.OwnSignature is { Kind: "within" or "through" } or { Kind: "repeat", Settings: [(_, 1)] })
        {
            node = node.Parts[0];
        }

        return node.OwnSignature?.Kind == "cycle" && kernel.TestableParts.Count() == node.Parts.Count;
    }

    public static Transition OriginalOf<TState>(Transition<TState> kernel) => (kernel as IStandIn<TState>)?.Original ?? kernel;

    public static Transition<TState> Of<TState>(Transition<TState> kernel, Range parts) =>
        kernel is IStandIn<TState> standIn ? standIn.Run(parts) : Kernel.Cycle([.. kernel.TestableParts.Take(parts)]);
}
