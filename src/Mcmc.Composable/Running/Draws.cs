namespace Mcmc;

/// <summary>The draws of several chains as named columns of numbers, whatever the state was. Summaries and plots work on this.</summary>
public abstract partial class Draws
{
    private Summary? _summary;

    private protected Draws()
    {
    }

    /// <summary>The columns found in the kept values, such as <c>Beta</c> and <c>Lambda[0]</c>. A bare number is <c>x</c>.</summary>
    public IReadOnlyList<string> ColumnNames => Columns.Names;

    /// <summary>The statistics that kernels recorded at each draw.</summary>
    public IReadOnlyList<string> StatisticNames => Statistics.Names;

    /// <summary>The kernel's tree with what each node did; null for draws that did not come from a run.</summary>
    internal virtual KernelReport? KernelReport => null;

    /// <summary>The options of the run, where they are known.</summary>
    internal virtual RunOptions? KnownOptions => null;

    private protected abstract IColumns Columns { get; }

    private protected abstract IColumns Statistics { get; }

    /// <summary>The draws of all chains, if they are read from disk, and otherwise 0.</summary>
    private protected virtual long CountOnDisk => 0;

    /// <summary>Whether a column is right to be constant; null if the source of the draws cannot tell.</summary>
    private protected virtual Predicate<string>? MayBeConstant => null;

    /// <summary>How many chains in a row of a column are the walkers of one ensemble.</summary>
    private protected virtual int Walkers => 1;

    /// <summary>A new copy of one column, as [chain][draw]. It is NaN at draws that do not have the column.</summary>
    /// <exception cref="KeyNotFoundException">No column has the name.</exception>
    public double[][] Column(string name) => Find(Columns, name, "column");

    /// <summary>A new copy of one statistic, as [chain][draw]. It is NaN at draws where its kernel did not run.</summary>
    /// <exception cref="KeyNotFoundException">No statistic has the name.</exception>
    public double[][] Statistic(string name) => Find(Statistics, name, "statistic");

    /// <summary>Estimates and diagnostics for every column, with warnings about the chains and the kernels.</summary>
    /// <exception cref="InvalidOperationException">The draws are on disk, and too many for even one column to be summarised in memory.</exception>
    public Summary Summary()
    {
        MemoryNeed.RequireRoomToRead(CountOnDisk, MemoryNeed.SummaryBytes, "The summary");
        return _summary ??= Mcmc.Summary.Of(Columns.Names, Columns.Read, Warnings(), MayBeConstant, Walkers, CauseOf, Columns.ByPlace);
    }

    /// <summary>The target's log density at each draw, as [chain][draw]; null unless the target and whole states are at hand.</summary>
    internal virtual double[][]? EvaluateLogDensity() => null;

    private protected virtual CauseOfColumn? CauseOf => null;

    /// <summary>What is wrong with the run itself, before any column is looked at.</summary>
    private protected virtual IEnumerable<string> Warnings() => [];

    private static double[][] Find(IColumns columns, string name, string kind)
    {
        ArgumentNullException.ThrowIfNull(name);
        int index = columns.IndexOf(name);
        double[][]? found = index >= 0 ? columns.Read(index) : columns.ByPlace?.Invoke(name);
        return found ?? throw new KeyNotFoundException($"No {kind} is named '{name}'. The names are {Vec.From(columns.Names)}.");
    }
}
