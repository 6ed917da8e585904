namespace Mcmc.Testing;

/// <summary>The numbers in some states, by column. Each column has one extra row, which holds its value for "absent".</summary>
internal sealed class ColumnTable
{
    private readonly OrderedDictionary<string, double[]> _columns = [];

    private ColumnTable()
    {
    }

    public IEnumerable<string> Names => _columns.Keys;

    /// <summary>The columns in which a number that was there was NaN.</summary>
    public List<string> WithNaN { get; } = [];

    /// <summary>The parts of the states that could not be read.</summary>
    public Vec<string> Unseen { get; private set; }

    public static ColumnTable Of<TState>(TState[] states)
    {
        var table = new ColumnTable();
        var root = ColumnNode.For(typeof(TState), "", new ColumnScope(states.Length + 1, []));
        if (states is double[] numbers && root is NumberColumn only)
        {
            // The commonest state is read without boxing.
            for (int row = 0; row < numbers.Length; row++)
            {
                only.Add(numbers[row], row);
            }
        }
        else
        {
            for (int row = 0; row < states.Length; row++)
            {
                root?.Add(states[row], row);
            }
        }

        var hidden = HiddenParts.Of(states);
        table.Unseen = Vec.From(hidden.Unseen);
        foreach (NumberColumn column in (root?.Columns() ?? []).Concat(hidden.Columns))
        {
            if (table._columns.TryAdd(column.Name, column.ByChain([states.Length + 1])[0]) && column.HeldNaN)
            {
                table.WithNaN.Add(column.Name);
            }
        }

        return table;
    }

    public double[]? Find(string name) => _columns.GetValueOrDefault(name);
}
