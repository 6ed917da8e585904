namespace Mcmc.Plots;

/// <summary>One column, with what several charts need of it.</summary>
internal sealed class Series(string name, double[][] chains)
{
    public const int MostChains = 16;

    public Series(Draws draws, string column)
        : this(column, (draws ?? throw new ArgumentNullException(nameof(draws))).Column(column ?? throw new ArgumentNullException(nameof(column))))
    {
    }

    public string Name => name;

    public double[][] Chains => chains;

    /// <summary>The chains that get a line of their own.</summary>
    public double[][] Shown { get; } = chains[..Math.Min(chains.Length, MostChains)];

    public string? ChainsNote => chains.Length > MostChains ? Text.Invariant($"the first {MostChains} of {chains.Length} chains") : null;

    /// <summary>The finite draws of each chain.</summary>
    public double[][] Finite => field ??= Array.ConvertAll(chains, OnlyFinite);

    public string? FiniteNote => LeftOut > 0 ? Text.Invariant($"{LeftOut:N0} absent or infinite draws left out") : null;

    /// <summary>The finite draws in order. Positions count through <see cref="Finite"/>, chain after chain.</summary>
    public SortedDraws Sorted => field ??= SortedDraws.Of(new PooledChains(Finite).Values);

    private long LeftOut => chains.Sum(chain => (long)chain.Length) - Finite.Sum(chain => (long)chain.Length);

    /// <summary>The columns that names stand for: each is a column or a whole array or record, and no name at all means every column.</summary>
    public static string[] Select(Draws draws, IEnumerable<string> columns)
    {
        ArgumentNullException.ThrowIfNull(draws);
        ArgumentNullException.ThrowIfNull(columns);
        HashSet<string> exact = [.. draws.ColumnNames];
        return [.. (columns.ToArray() is [_, ..] names ? names.SelectMany(Expand) : draws.ColumnNames).Distinct()];

        string[] Expand(string name)
        {
            ArgumentNullException.ThrowIfNull(name, nameof(columns));
            string[] found = exact.Contains(name)
                ? [name]
                : [.. draws.ColumnNames.Where(column => column.StartsWith(name, StringComparison.Ordinal) && column[name.Length] is '[' or '.')];
            return found.Length > 0 ? found : throw new KeyNotFoundException($"draws has no column '{name}'. {ColumnNames.Suggest(name, draws.ColumnNames)}");
        }
    }

    /// <summary>At most so many indices below a count, evenly spaced from the first to the last.</summary>
    public static int[] Spaced(int count, int most)
    {
        int Spread(int i) => (int)((long)i * (count - 1) / Math.Max(1, most - 1));
        return count <= most ? [.. Enumerable.Range(0, Math.Max(0, count))] : [.. Enumerable.Range(0, most).Select(Spread)];
    }

    public static string? ThinnedNote(long shown, long all, string what) => shown < all ? Text.Invariant($"{shown:N0} of {all:N0} {what} shown") : null;

    private static double[] OnlyFinite(double[] chain) => Array.TrueForAll(chain, double.IsFinite) ? chain : Array.FindAll(chain, double.IsFinite);
}
