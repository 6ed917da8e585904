namespace Mcmc;

public abstract partial record Transition<TState>
{
    /// <summary>The kernel that was given to <see cref="Replacing"/>, or null.</summary>
    public Transition<TState>? ReplacedKernel { get; private init; }

    internal sealed override int Replacements => ReplacedKernel is null ? 0 : 1 + ReplacedKernel.Replacements;

    /// <summary>
    /// This kernel, as the successor of another at the same place in a sampler. A run that finished its warm-up with the
    /// former kernel goes on with that one and its tuning, where it would otherwise be refused as the run of another kernel.
    /// </summary>
    public Transition<TState> Replacing(Transition<TState> former) =>
        this with { ReplacedKernel = former ?? throw new ArgumentNullException(nameof(former)) };

    // Other operators meet their former parts as they start them. A cycle must do so first, as a part that was a cycle is flattened.
    internal sealed override Transition<TState> Formerly(int replacements) =>
        replacements == 0 ? this
        : ReplacedKernel is not null ? ReplacedKernel.Formerly(replacements - 1)
        : this is Cycle<TState> ? Kernel.Cycle([.. TestableParts.Select(part => part.Formerly(replacements))])
        : this;
}
