namespace Mcmc.Tests;

/// <summary>A slash ends a line.</summary>
public sealed class ClosingRowTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("g,n/a,1/b,2/c,4/,7", 3)]
    [InlineData("g,n/a,1/b,2/c,4/All,7", 3)]
    [InlineData("g,n/a,1/b,2/c,4/Average,2.33", 3)]
    [InlineData("g,n/a,1/b,2/c,4/Итого,7", 3)]
    [InlineData("g,n/a,1/b,2/c,4/Guztira,7", 3)]
    [InlineData("g,n/a,1/b,2/c,3/Batezbestekoa,2", 3)]
    [InlineData("g;n/a;1/b;2/c;4/Meðaltal;2,3", 3)]
    [InlineData("g n/Ann 1/Bob 2/Cy 4/Iomlán 7", 3)]
    [InlineData("g,n/Ann,12.5/Bob,20.1/Cy,31.7/Wastani,21.433", 3)]
    [InlineData("n,g/1,x/2,x/5,y/4,y/12,both", 4)]
    [InlineData("year,n/2019,1/2020,2/2021,4/,7", 3)]
    [InlineData("year,n/2019,1/2020,2/2021,3/Jumla,6", 3)]
    [InlineData("g,n,rate/a,120,0.5/b,45,0.25/c,77,0.1/Jumla,242,0.31", 3)]
    [InlineData("g,share/a,33.3%/b,33.3%/c,33.3%/,100.0%", 3)]
    [InlineData("g,cost/a,\"$1,200.50\"/b,$30.25/c,$8/,\"$1,238.75\"", 3)]
    [InlineData("g,n/a,1/b,2/c,4/Sum,7/Mean,2.33/SD,1.53", 3)]
    [InlineData("g,n/a,1/b,2/c,4/Jumla,7/Wastani,2.33", 3)]
    [InlineData("n,x/12,3.5/45,1.25/7,9.75/30,2.5/94,17", 4)]
    [InlineData(",n/0,12/1,45/2,7/3,30/sum,94", 4)]
    public void Sums_and_means_are_refused_under_any_label_and_an_option_settles_it(string text, int observations)
    {
        string message = Assert.Throws<InvalidDataException>(() => Read(text)).Message;
        Assert.Contains(FormattableString.Invariant($"row {observations + 2}: It holds the totals or means"), message);
        Assert.Contains(nameof(TableOptions.LastRowIsData), message);
        Assert.Equal(observations, Read(text, new() { LastRowIsData = false }).Rows);
        Assert.Equal(text.Count(c => c == '/'), Read(text, new() { LastRowIsData = true }).Rows);
    }

    [Theory]
    [InlineData("x/1/2/3")]
    [InlineData("x/1/3/2")]
    [InlineData("x/1/2/4/7")]
    [InlineData("x,y/1,10/2,20/3,30")]
    [InlineData("x,y/1,1/2,2/,3")]
    [InlineData("g,n/a,1/b,2/c,3")]
    [InlineData("g,n/plot 1,2/plot 2,6/plot 3,4")]
    [InlineData("g,n/low,10/medium,20/high,30")]
    [InlineData("g,n/Ann,2/Bob,4/Cy,6/Dan,4")]
    [InlineData("g,n/x,1/y,2/x,4/y,7")]
    [InlineData("g,year,n/a,2020,5/b,2020,9/other,2020,3")]
    [InlineData("g,n/a,0/b,0/c,0/other,0")]
    [InlineData("firm,n/Shell,12/BP,45/Total,31")]
    [InlineData("a,b,y/150,10,3.1/170,10,4.2/150,20,5.9/170,20,6.4/160,15,5.2")]
    public void A_last_row_that_matches_by_chance_is_read(string text) => Assert.Equal(text.Count(c => c == '/'), Read(text).Rows);

    /// <summary>
    /// Small tables of small counts match by chance most often. The rate on 20,000 of each kind was at most 0.4%, at which
    /// more than 9 refusals in 400 have a chance below 1e-4.
    /// </summary>
    [Theory]
    [InlineData("")]
    [InlineData("groups")]
    [InlineData("names")]
    public void Ordinary_tables_are_rarely_refused(string labels)
    {
        var rng = new Rng(1);
        string Label(int row) => labels == "groups" ? "xy"[row % 2] + "," : labels == "names" ? new string('n', row + 2) + "," : "";
        string Row(int row, int most) => FormattableString.Invariant($"{Label(row)}{rng.Integer(most)}");
        string Counts(int rows, int most) => string.Join('/', Enumerable.Range(0, rows).Select(row => Row(row, most)));
        int refused = Enumerable.Range(0, 400).Count(_ =>
            Record.Exception(() => Read((labels.Length > 0 ? "g,n/" : "n/") + Counts(3 + rng.Integer(20), 2 + rng.Integer(100)))) is InvalidDataException);
        Assert.InRange(refused, 0, 9);
    }

    private Table Read(string text, TableOptions? options = null) => Table.Read(_folder.Write("table.csv", text.Replace('/', '\n')), options);
}
