namespace Mcmc;

/// <summary>
/// Fixed words for a kernel and its settings. They tell one kernel from another across releases, while its type, its properties and
/// its printed name are free to change. A setting may be added later: only those that both sides have are compared.
/// </summary>
/// <param name="kind">A word for the algorithm, which no other kernel has.</param>
/// <param name="settings">The values that make it this kernel and not another of its kind. Leave out its parts and its functions.</param>
public sealed class KernelSignature(string kind, params (string Name, object? Value)[] settings)
{
    /// <summary>
    /// Raise this from 0 when what the stepper keeps during warm-up changes. A chain that stopped in the warm-up of another
    /// revision then begins it again, from the point that it had reached. What is kept after warm-up must still load.
    /// </summary>
    public int TuningRevision { get; init; }

    internal string Kind { get; } = string.IsNullOrWhiteSpace(kind) ? throw new ArgumentException("kind must not be blank.", nameof(kind)) : kind;

    internal (string Name, object? Value)[] Settings { get; } = settings ?? throw new ArgumentNullException(nameof(settings));
}
