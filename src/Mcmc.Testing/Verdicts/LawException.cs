namespace Mcmc.Testing;

/// <summary>A law failed. The message is the verdict's explanation.</summary>
public sealed class LawException : Exception
{
    internal LawException(Verdict verdict)
        : base(verdict.ToString()) => Verdict = verdict;

    /// <summary>The failing verdict.</summary>
    public Verdict Verdict { get; }
}
