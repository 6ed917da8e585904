namespace Mcmc;

/// <summary>Turns kept values of any type into columns of numbers.</summary>
internal static class ColumnFinder
{
    public static StoredColumns Find<T>(IReadOnlyList<IReadOnlyList<T>> chains)
    {
        int[] lengths = [.. chains.Select(chain => chain.Count)];
        var scope = new ColumnScope(lengths.Sum(), []);
        var root = ColumnNode.For(typeof(T), "", scope);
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
