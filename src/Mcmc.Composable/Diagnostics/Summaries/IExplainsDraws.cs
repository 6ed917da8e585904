namespace Mcmc;

/// <summary>Why a column mixes badly or not at all, with "{0}" for the names of all that share the cause. Null if that is not known.</summary>
internal delegate string? CauseOfColumn(string name, bool isStill);

/// <summary>A target that knows things about its draws which their numbers do not show.</summary>
internal interface IExplainsDraws<in TState>
{
    /// <summary>What is wrong with any draws from it, however well the chains mix.</summary>
    IEnumerable<string> Warnings();

    /// <summary>Whether a column is right to be constant, in chains that ended at these states.</summary>
    Predicate<string> MayBeConstant(IReadOnlyList<TState> ends);

    /// <summary>The causes that lie in the kernel, of which this is one chain's stepper.</summary>
    CauseOfColumn Causes(Stepper root);
}
