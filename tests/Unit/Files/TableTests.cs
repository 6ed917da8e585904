using System.Text;

namespace Mcmc.Tests;

public sealed class TableTests : IDisposable
{
    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    [Theory]
    [InlineData("x,y\n1.5,-2\n3,4000.25\n")]
    [InlineData("x,y\r\n1.5,-2\r3,4000.25")]
    [InlineData("\n X , Y \n\n 1.5 , \"-2\" \n  \n,\n3,4.00025e3\n,\n\n")]
    [InlineData("x;y\n1,5;\u22122\n3;4.000,25\n")]
    [InlineData("x\ty\t\n1,5\t-2\t\n3\t4\u00A0000,25\t\n")]
    [InlineData("x|y\n1.5|-2|\n3|4,000.25|\n")]
    [InlineData("x,y\n\"1,5\",-2\n3,\"4000,25\"\n")]
    [InlineData("sep=:\nx:y\n1.5:-2\n3:4000.25\n")]
    [InlineData("Survey\nof wells\nin\nthe north\nx,y\n1.5,-2\n3,4000.25\n")]
    [InlineData("Survey, north\n\nx,y\n1.5,-2\n3,4000.25\n")]
    [InlineData("Survey, north;\nx;y\n1,5;-2\n3;4000,25\n")]
    [InlineData("# model = \"a, b\nx,y\n# Step size = 0.9\n# 0.5, 0.3\n1.5,-2\n#note\n3,4000.25\n#\n")]
    [InlineData("\"\",\"x\",\"y\"\n\"1\",1.5,-2\n\"2\",3,4000.25\n")]
    [InlineData("#,x,y\n1,1.5,-2\n2,3,4000.25\n")]
    [InlineData("x,note,y\n1.5,5\" pipe; old,-2\n3,\"two\n\n# lines; new\",4000.25\n")]
    [InlineData("x,note,y\n1.5,,-2\n3,NA,4000.25\n")]
    [InlineData("id,x,y\n#N/A,1.5,-2\n#DIV/0!,3,4000.25\n")]
    [InlineData("x;y;mass, kg\n1,5;-2;1\n3;4000,25;2\n")]
    public void Files_as_people_save_them_give_the_same_numbers(string text) =>
        Assert.Equal(new Mat(2, 2, [1.5, -2, 3, 4000.25]), Read(text).Matrix("x", "y"));

    [Theory]
    [InlineData("x\n1,5\n2\n3,25\n")]
    [InlineData("x\n1,5\n2,0\n3,25\n")]
    [InlineData("Title\n\nx\n1.5\n2\n3.25\n")]
    public void One_column_needs_no_separator(string text) => Assert.Equal([1.5, 2, 3.25], Read(text)["x"]);

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void Unicode_is_recognised(string name, bool marked)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(_path, [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("größe\ttown\r\n1.5\tZürich\r\n")]);
        Table table = Table.Read(_path);
        Assert.Equal(["größe", "town"], table.ColumnNames);
        Assert.Equal(["Zürich"], table.TextColumn("town"));
    }

    [Fact]
    public void A_code_page_gives_the_numbers_at_once_and_the_text_when_it_is_named()
    {
        File.WriteAllBytes(_path, CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes("x;town\n1,5;Омск\n"));
        Assert.Equal([1.5], Table.Read(_path)["x"]);
        AssertRefused("row 2, column 'town': The letters", () => Table.Read(_path).TextColumn("town"));
        Assert.Equal(["Омск"], Table.Read(_path, new() { Encoding = "windows-1251" }).TextColumn("town"));
    }

    [Fact]
    public void Special_values_and_all_digits_survive() => Assert.Equal(
        [double.PositiveInfinity, double.PositiveInfinity, double.NegativeInfinity, double.NaN, double.NaN, 1, 0, 0.1 + 0.2, double.Epsilon],
        Read("lp__\ninf\n+Inf\n-inf\nNaN\n-nan\nTRUE\nfalse\n0.30000000000000004\n5e-324\n")["lp__"]);

    [Theory]
    [InlineData("x,y\n1,2\n\n,3\n", "row 4, column 'x': The cell is empty")]
    [InlineData("x\n1\n\"\"\n2\n", "row 3, column 'x': The cell is empty")]
    [InlineData("y,x\n\"a\nb\",1\nc,NA\n", "row 4, column 'x': 'NA' marks a missing value")]
    [InlineData("x,y\n1,2\n#N/A,3\n", "row 3, column 'x'")]
    [InlineData("x,y\n1e999,2\n", "row 2, column 'x': '1e999' is not a number")]
    [InlineData("x;y\n1,2,3;2\n", "is not a number")]
    [InlineData("x;y\n12 34;2\n", "is not a number")]
    [InlineData("x;y\n1.5;1\n2,5;2\n", "row 3, column 'x': '2,5' has another decimal mark than '1.5' in row 2")]
    [InlineData("x;y\n1,234;1\n", "Set TableOptions.DecimalMark")]
    [InlineData("x;y\n1.234;0,5\n", "Set TableOptions.DecimalMark")]
    [InlineData("x,y\n\"1,234\",1\n", "Set TableOptions.DecimalMark")]
    [InlineData("x,x\n1,2\n", "Columns 1 and 2 both match 'x'")]
    public void A_doubtful_cell_is_refused_only_when_its_column_is_asked_for(string text, string message)
    {
        Table table = Read(text);
        AssertRefused(message, () => table["x"]);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("1.5,2\n3,4\n", "row 1: Numbers stand where the column names should")]
    [InlineData("x,y,z\n1,2,3\n4,5\n6,7,8\n", "row 3, column 'z': The row ends")]
    [InlineData("x,y\n1,2\n3,4,5\n6,7\n8,9\n", "row 3: It has 3 cells")]
    [InlineData("x,y\n1,5,2,5\n3,5,4,5\n", "row 2: It has 4 cells")]
    [InlineData("x,y\na,1,2\nb,3,4\n", "row 2: It has 3 cells")]
    [InlineData("x,y\n1,\"a\n2,b\n3,c\n", "row 2: A quotation mark")]
    [InlineData("x,y\n1,\"a\n2,\"b\n3,c\n", "row 2: A quotation mark")]
    [InlineData("x,y\n\"1\"2,3\n", "row 2: A quotation mark")]
    [InlineData("x,y\n1,2\n#3,4\n", "row 3: It starts with '#3'")]
    [InlineData("id,x\na,1\nb,2\nTotal,3\n", "row 4: It holds the totals")]
    [InlineData("PK\u0003\u0004", "workbook")]
    public void A_file_of_doubtful_shape_is_refused(string text, string message) => AssertRefused(message, () => Read(text));

    [Fact]
    public void Options_and_other_columns_settle_what_is_ambiguous()
    {
        Assert.Equal([1.234], Read("x,y\n1.234,1\n")["x"]);
        Assert.Equal([1.234], Read("x;y\n1,234;0,5\n")["x"]);
        Assert.Equal([1.234], Read("x;y\n1,234;1\n", new() { DecimalMark = ',' })["x"]);
        Assert.Equal([1234], Read("x;y\n1,234;1\n", new() { DecimalMark = '.' })["x"]);
        Assert.Equal([2], Read("x y\n1 2\n", new() { Separator = ' ' })["y"]);
        Assert.Equal([1], Read("# x,y\n1,2\n", new() { HeaderRow = 1 })["x"]);
        Assert.Equal([2], Read("a,b\n2019,2020\n1,2\n", new() { HeaderRow = 2 })["2020"]);
        Assert.Equal([2], Read("x,y\n1,2\n#3,4\n", new() { Comments = true })["y"]);
        Assert.Equal([2, 4], Read("x,y\n1,2\n#3,4\n", new() { Comments = false })["y"]);
        Assert.Throws<ArgumentException>("DecimalMark", () => new TableOptions { DecimalMark = ';' });
        Assert.Throws<ArgumentException>("Separator", () => new TableOptions { Separator = '"' });
        Assert.Contains("klingon", Assert.Throws<ArgumentException>(() => Read("x\n1\n", new() { Encoding = "klingon" })).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Names_match_loosely_but_exact_ones_come_first()
    {
        Table table = Read(",Well Depth,n,N,lp__\n");
        Assert.Equal(["Well Depth", "n", "N", "lp__"], table.ColumnNames);
        Assert.Equal(0, table.Rows);
        Assert.Equal([0, 0, 1, 2, -1], new[] { "welldepth", " WELL_DEPTH ", "n", "N", "lp" }.Select(table.IndexOf));
        Assert.Contains("'Well Depth'", Assert.Throws<KeyNotFoundException>(() => table["depth"]).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_over_the_limit_is_refused_unread()
    {
        using (FileStream file = File.OpenWrite(_path))
        {
            file.SetLength((256L << 20) + 1);
        }

        AssertRefused("larger than 256 MiB", () => Table.Read(_path));
    }

    private Table Read(string text, TableOptions? options = null)
    {
        File.WriteAllText(_path, text);
        return Table.Read(_path, options);
    }

    private void AssertRefused(string words, Func<object> read)
    {
        string message = Assert.Throws<InvalidDataException>(read).Message;
        Assert.StartsWith(_path, message, StringComparison.Ordinal);
        Assert.Contains(words, message, StringComparison.Ordinal);
    }
}
