namespace Mcmc.Testing;

/// <summary>Something that fails a law with no need of statistics. It never leaves the library: it becomes a verdict.</summary>
internal sealed class FaultException(string message) : Exception(message)
{
    /// <summary>Whether the reference is at fault, so that no part of the kernel is to blame.</summary>
    public bool IsInReference { get; private init; }

    /// <summary>A fault whose numbers read the same in every culture.</summary>
    public static FaultException Of(FormattableString message) => new(Text.Invariant(message));

    public static FaultException InReference(FormattableString message) => new(Text.Invariant(message)) { IsInReference = true };

    public static string Explain(Exception error) => error is FaultException ? error.Message : $"The code under test {Threw(error)}";

    public static string Threw(Exception error) => $"threw {error.GetType().Name}: {error.Message}";
}
