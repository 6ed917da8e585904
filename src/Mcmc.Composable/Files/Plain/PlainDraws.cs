namespace Mcmc;

/// <summary>Draws read from plain CSV: ours, or a data frame of draws from R's posterior or from ArviZ.</summary>
internal sealed class PlainDraws : Draws
{
    // The names of the chain's column, then of those that count its rows. Ours come first, since a parameter may be called "chain".
    private static readonly string[][] Counters = [[PlainCsv.Chain, PlainCsv.Iteration, ".draw"], ["chain", "iteration", "draw"]];

    private readonly TableSource _table;
    private readonly int[][] _rowsByChain;

    public PlainDraws(TableSource table)
    {
        _table = table;
        TableColumn? Find(string name) => Array.Find(table.Columns, column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        string[] names = Array.Find(Counters, each => Find(each[0]) is not null) ?? Counters[0];
        TableColumn?[] counters = Array.ConvertAll(names, Find);
        TableColumn? chain = counters[0], iteration = counters[1] ?? counters[2];

        // A spreadsheet may have sorted the rows.
        IEnumerable<int> rows = Enumerable.Range(0, table.Lines.Count).OrderBy(row => iteration?.Number(row));
        _rowsByChain = [.. rows.GroupBy(row => chain?.Number(row)).OrderBy(group => group.Key).Select(group => group.ToArray())];

        var columns = table.Columns.Except(counters).OfType<TableColumn>().Where(column => column.Name.Length > 0);
        Columns = Read(columns.Where(column => !CsvNames.IsStatistic(column.Name)));
        Statistics = Read(columns.Where(column => CsvNames.IsStatistic(column.Name)));
    }

    private protected override IColumns Columns { get; }

    private protected override IColumns Statistics { get; }

    public override string ToString() => Summary().ToString();

    private protected override IEnumerable<string> Warnings() => StanDraws.WarnOfDivergences(this);

    private StoredColumns Read(IEnumerable<TableColumn> columns)
    {
        OrderedDictionary<string, double[][]> read = [];
        foreach (TableColumn column in columns)
        {
            // A name is a label, so it must not be garbled by a guess at the encoding.
            if (_table.IsEncodingGuessed && !System.Text.Ascii.IsValid(column.Name))
            {
                throw new InvalidDataException($"{_table.Name}: The letters of '{column.Name}' are in doubt. {TableColumn.EncodingAdvice}");
            }

            if (!read.TryAdd(CsvNames.NameOf(column.Name), Array.ConvertAll(_rowsByChain, rows => Array.ConvertAll(rows, column.NumberOrNaN))))
            {
                throw new InvalidDataException($"{_table.Name}: Two columns stand for '{column.Name}'. Rename one.");
            }
        }

        return new([.. read.Keys], index => Array.ConvertAll(read.GetAt(index).Value, chain => chain.ToArray()));
    }
}
