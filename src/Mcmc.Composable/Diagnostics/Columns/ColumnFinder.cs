namespace Mcmc;

/// <summary>Turns kept values of any type into columns of numbers.</summary>
internal static class ColumnFinder
{
    public static StoredColumns Find<T>(IReadOnlyList<IReadOnlyList<T>> chains) => Find(chains, typeof(T));

    /// <summary>The columns of one walker, with each walker of each ensemble as a chain.</summary>
    public static StoredColumns FindInWalkers<T>(IReadOnlyList<IReadOnlyList<T>> ensembles, int walkers)
    {
        object?[] PathOf(IReadOnlyList<T> chain, int walker) => [.. chain.Select(ensemble => ((IEnsemble)ensemble!)[walker])];
        return Find<object?>([.. ensembles.SelectMany(_ => Enumerable.Range(0, walkers), PathOf)], typeof(T).GenericTypeArguments[0]);
    }

    private static StoredColumns Find<T>(IReadOnlyList<IReadOnlyList<T>> chains, Type declared)
    {
        int[] lengths = [.. chains.Select(chain => chain.Count)];
        var scope = new ColumnScope(lengths.Sum(), []);
        var root = ColumnNode.For(declared, "", scope);
        int row = 0;
        foreach (T value in chains.SelectMany(chain => chain))
        {
            root?.Add(value, row++);
        }

        NumberColumn[] columns = [.. root?.Columns() ?? []];
        string[] withNaN = [.. columns.Where(column => column.HeldNaN).Select(column => column.Name)];
        return new StoredColumns([.. columns.Select(column => column.Name)], index => columns[index].ByChain(lengths))
        {
            Warnings = [.. WarnOfNaN(withNaN), .. scope.Problems],
        };
    }

    public static string[] WarnOfNaN(string[] columns) => columns.Length == 0
        ? []
        : [$"Some draws of {Vec.From(columns)} are NaN, and the estimates leave them out. Look for a draw or a kept quantity that is not defined."];
}
