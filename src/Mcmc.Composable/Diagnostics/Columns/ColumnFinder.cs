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

    /// <summary>
    /// The saved columns of these values, with those of maps and sets by place to be looked up beside them. Version 0.1.0 saved them
    /// by place, so in a run that it began no saved column of theirs is whole, and each is found again in the values.
    /// </summary>
    public static StoredColumns WithPlaces<T>(StoredColumns saved, IReadOnlyList<IReadOnlyList<T>> chains)
    {
        bool BeganByPlace(IReadOnlyList<T> chain, (int Rows, string[] Names) first) =>
            first.Names.Length > 0 && Find<T>([[.. chain.Take(first.Rows)]]) is { ByPlace: not null } now && !now.Names.SequenceEqual(first.Names);
        double[][]? Again(string name) => FindOne(chains, typeof(T), name, isByPlace: false) ?? FindOne(chains, typeof(T), name, isByPlace: true);

        return chains.Zip(saved.FirstChunks, BeganByPlace).Contains(true)
            ? new(saved.Names, index => Again(saved.Names[index]) ?? saved.Read(index)) { Warnings = saved.Warnings, ByPlace = Again }
            : new(saved.Names, saved.Read) { Warnings = saved.Warnings, ByPlace = name => FindOne(chains, typeof(T), name, isByPlace: true) };
    }

    /// <summary>One column that may be of a map or a set, or null.</summary>
    private static double[][]? FindOne<T>(IReadOnlyList<IReadOnlyList<T>> chains, Type declared, string name, bool isByPlace)
    {
        if (!name.Contains('[', StringComparison.Ordinal) || declared.IsAssignableTo(typeof(IHasColumns)))
        {
            return null;
        }

        StoredColumns columns = Find(chains, declared, name, isByPlace);
        return columns.IndexOf(name) is >= 0 and int index ? columns.Read(index) : null;
    }

    private static StoredColumns Find<T>(IReadOnlyList<IReadOnlyList<T>> chains, Type declared, string? wanted = null, bool isByPlace = false)
    {
        int[] lengths = [.. chains.Select(chain => chain.Count)];
        var scope = new ColumnScope(lengths.Sum(), []) { Wanted = wanted, IsByPlace = isByPlace };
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
            ByPlace = scope.Keyed.Count == 0 ? null : name => FindOne(chains, declared, name, isByPlace: true),
        };
    }

    public static string[] WarnOfNaN(string[] columns) => columns.Length == 0
        ? []
        : [$"Some draws of {Vec.From(columns)} are NaN, and the estimates leave them out. Look for a draw or a kept quantity that is not defined."];
}
