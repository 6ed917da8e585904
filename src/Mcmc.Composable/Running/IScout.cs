namespace Mcmc;

/// <summary>
/// Looks over the target for all the chains of one run. It works when it is first asked, so a resumed chain does not wait for it,
/// and its answers depend on the run's definition alone, so chains on any thread or machine get the same.
/// </summary>
internal interface IScout<TState>
{
    /// <summary>Where a chain takes its first step from, in place of its start.</summary>
    TState Place(int chain, TState start);

    /// <summary>What it saw that the draws do not show.</summary>
    /// <param name="column">The draws of a column by its name, if they are at hand.</param>
    IEnumerable<string> Warnings(Func<string, double[][]>? column);
}
