namespace Mcmc;

/// <summary>A target that knows things about its draws which their numbers do not show.</summary>
internal interface IExplainsDraws<in TState>
{
    /// <summary>What is wrong with any draws from it, however well the chains mix.</summary>
    IEnumerable<string> Warnings();

    /// <summary>Whether a column is right to be constant, in chains that ended at these states.</summary>
    Predicate<string> MayBeConstant(IReadOnlyList<TState> ends);
}
