using System.Globalization;
using FsCheck;
using FsCheck.Fluent;

namespace Mcmc.Tests;

public sealed class PlainCsvTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string Path => _folder["draws.csv"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Draws_are_one_table_that_comes_back_whole_in_any_culture()
    {
        CultureInfo.CurrentCulture = new("sv-SE");
        var draws = new GivenDraws([("a[May]", [[1.234, double.NaN], [double.NegativeInfinity]]), ("S[0,1]", [[1, 2], [3]])], ("divergences", [[0, 2], [0]]));
        Draws read = RoundTrip(draws);
        GivenDraws.AssertSame(draws, read);
        Assert.Equal(".chain,.iteration,a[May],\"S[0,1]\",divergences__\n1,1,1.234,1,0\n1,2,NaN,2,2\n2,1,-inf,3,0\n", File.ReadAllText(Path));
        Assert.StartsWith("There were 2 divergences", read.Summary().Warnings[0]);
    }

    [Fact]
    public void Awkward_names_come_back_and_are_never_formulas()
    {
        GivenDraws draws = GivenDraws.Normal(GivenDraws.AwkwardNames, 2, 5);
        GivenDraws.AssertSame(draws, RoundTrip(draws));
        PlainCsv.Write(draws.Summary(), _folder["summary.csv"]);

        // Wherever a spreadsheet of any country may begin a cell.
        string[] cells = [File.ReadLines(Path).First(), .. File.ReadLines(_folder["summary.csv"]).Select(line => line.Split(',')[0])];
        Assert.All(cells, cell => Assert.DoesNotMatch("(^|[,;\t])\"? *[-=+@]", cell));
        Assert.Equal(GivenDraws.AwkwardNames, Table.Read(_folder["summary.csv"]).TextColumn("variable").Select(CsvNames.NameOf), SameLetters);

        static bool SameLetters(string a, string b) => a.Normalize() == b.Normalize();
    }

    [Fact]
    public void Any_names_come_back()
    {
        Gen<string> piece = Gen.Elements("a", "A", "_", "__", "'", "\"", "%", "%3B", ";", "|", ",", " ", "\n", "\t", "\u00A0", "é", "=", "1", ".", "#");
        Prop.ForAll(piece.ArrayOf().Resize(4).Select(string.Concat).NonEmptyListOf().ToArbitrary(), names =>
        {
            (string, double[][])[] columns = [.. names.Distinct().Select((name, i) => (name, new double[][] { [i, 0.5] }))];
            var draws = new GivenDraws(columns, columns);
            GivenDraws.AssertSame(draws, RoundTrip(draws));
        }).Check(Config.QuickThrowOnFailure.WithQuietOnSuccess(true).WithReplay(1, 3));
    }

    [Fact]
    public void A_summary_keeps_every_digit()
    {
        Summary summary = GivenDraws.Normal(["a[May]", "b"], 2, 50).Summary();
        PlainCsv.Write(summary, Path);
        Table table = Table.Read(Path);
        Assert.Equal(["a[May]", "b"], table.TextColumn("variable"));
        double[] Figures(ColumnSummary row) => [row.Mean, row.Sd, row.Q05, row.Median, row.Q95, row.McseMean, row.McseSd, row.EssBulk, row.EssTail, row.RHat];
        Mat read = table.Matrix("mean", "sd", "q5", "median", "q95", "mcse_mean", "mcse_sd", "ess_bulk", "ess_tail", "rhat");
        Assert.Equal(summary.SelectMany(Figures), read.Span.ToArray());
    }

    [Theory]
    [InlineData("\"\",\"x\",\".chain\",\".iteration\",\".draw\"\n\"1\",1.5,1,1,1\n\"2\",NA,1,2,2\n\"3\",4,2,1,3\n")]
    [InlineData("chain;draw;x\n1;0;4\n0;1;\n0;0;1,5\n")]
    public void Other_programs_draws_are_read_in_their_order(string text)
    {
        Draws read = PlainCsv.Read(_folder.Write("other.csv", text));
        Assert.Equal(["x"], read.ColumnNames);
        Assert.Equal([[1.5, double.NaN], [4]], read.Column("x"));
    }

    [Theory]
    [InlineData("x,x\n1,2\n", "Two columns stand for 'x'")]
    [InlineData("x,g\n1,a\n", "row 2, column 'g'")]
    [InlineData(".chain,x\n1,1\n,2\n", "row 3, column '.chain'")]
    public void A_doubtful_file_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => PlainCsv.Read(_folder.Write("other.csv", text))).Message);

    private Draws RoundTrip(Draws draws)
    {
        PlainCsv.Write(draws, Path);
        return PlainCsv.Read(Path);
    }
}
