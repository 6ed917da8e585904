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
    [InlineData("x y\n1.5 -2\n3 4000.25\n")]
    [InlineData("x y\n1,5 -2\n3 4000,25\n")]
    [InlineData("Wells of the north\n\n  x        y\n---  -------\n1.5       -2\n  3  4000.25\n")]
    [InlineData("x\t\ty\n1.5\t\t-2\n3 \t4000.25\n")]
    [InlineData("\"x\" \"y\"\n\"1\" 1.5 -2\n\"7\" 3 4000.25\n")]
    [InlineData("\"x\" \"name\" \"y\"\n\"a b\" 1.5 \"say \\\"a, b\\\"\" -2\n\"c\" 3 NA 4000.25\n")]
    [InlineData("\"x\",\"y\"\n\"1\",1.5,-2\n\"2\",3,4000.25\n")]
    [InlineData("x y\n1 1.5 -2\n2 3 4000.25\n")]
    [InlineData("x\ty\nBRCA1\t1.5\t-2\nTP53\t3\t4000.25\n")]
    [InlineData("     x       y\n9  1.5   -2.00\n4  3.0 4000.25\n")]
    [InlineData("      town   x       y\n1 New York 1.5   -2.00\n2   Boston 3.0 4000.25\n")]
    [InlineData("            x       y\nMazda RX4 1.5   -2.00\nValiant   3.0 4000.25\n")]
    [InlineData("     x  well depth        y\n0  1.5           7    -2.00\n1  3.0           8  4000.25\n")]
    [InlineData("home town  x  y\nNew York  1.5  -2\nRio de Janeiro  3  4000.25\n")]
    [InlineData("x    note  y\n1.5        -2\n3    deep  4000.25\n")]
    [InlineData("# Wells\n# x y\n1.500000000000000000e+00 -2.000000000000000000e+00\n3.000000000000000000e+00 4.000250000000000000e+03\n# end\n")]
    [InlineData("# x,y\n1.5,-2\n3,4000.25\n")]
    [InlineData("# x y\n1.5,-2\n3,4000.25\n")]
    [InlineData("# x, y\n1.5 -2\n3 4000.25\n")]
    [InlineData("| x | y |\n|---|---|\n| 1.5 | -2 |\n| 3 | 4000.25 |\n")]
    [InlineData("Survey results\nx, y\n1.5, -2\n3, 4000.25\n")]
    [InlineData("x,y\n$1.50,($2.00)\n$3,\"$4,000.25\"\n")]
    [InlineData("x;y\n1,50 €;-2,00 €\n3 €;4.000,25 €\n")]
    [InlineData("x,y\n150%,-2 USD\n300 %,USD 4000.25\n")]
    [InlineData("name,x,y\n# of cases,1.5,-2\ndeaths,3,4000.25\n")]
    [InlineData("name,x,y\n#1,1.5,-2\n#2,3,4000.25\n")]
    [InlineData("name x y\n#ff0000 1.5 -2\nblue 3 4000.25\n")]
    [InlineData("name,x,y\na,1.5,-2\n# checked, by hand, twice\n# note,,\nb,3,4000.25\n")]
    public void Files_as_people_save_them_give_the_same_numbers(string text) =>
        Assert.Equal(new Mat(2, 2, [1.5, -2, 3, 4000.25]), Read(text).Matrix("x", "y"));

    [Theory]
    [InlineData("x\n1,5\n2\n3,25\n")]
    [InlineData("x\n1,5\n2,0\n3,25\n")]
    [InlineData("Title\n\nx\n1.5\n2\n3.25\n")]
    [InlineData("# x\n1.5\n2\n3.25\n")]
    [InlineData("\"x\"\n\"1\" 1.5\n\"2\" 2\n\"3\" 3.25\n")]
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
    [InlineData("x;y\n1,234;0.5\n", "Set TableOptions.DecimalMark")]
    [InlineData("x,y\n12%,1\n15,2\n", "row 3, column 'x': '15' has another unit than '12%' in row 2")]
    [InlineData("x,y\n$12,1\n€15,2\n", "another unit")]
    [InlineData("x,y\n1.5,1\nT,2\n", "row 3, column 'x': 'T' is not a number")]
    [InlineData("x,y\nF,1\nM,2\n", "'M' is not a number")]
    [InlineData("x,y\n1.5,1\n(0.2),2\n", "'(0.2)' is not a number")]
    [InlineData("x,y\n01/02/2024,1\n03/04/2024,2\n", "row 2, column 'x': In '01/02/2024', the order of day, month and year is in doubt")]
    [InlineData("x,y\n13/02/2024,1\n02/14/2024,2\n", "Set TableOptions.DateFormat")]
    [InlineData("x,y\n\"1,234\",1\n", "Set TableOptions.DecimalMark")]
    [InlineData("x,x\n1,2\n", "Columns 1 and 2 both match 'x'")]
    public void A_doubtful_cell_is_refused_only_when_its_column_is_asked_for(string text, string message)
    {
        Table table = Read(text);
        AssertRefused(message, () => table["x"]);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("1.5,2\n3,4\n", "row 1: Data stand where the column names should")]
    [InlineData("a,1,20\nb,2,30\n", "TableOptions.HasHeader")]
    [InlineData("Ann,1,2,3\nBob,4,5,6\n", "TableOptions.HasHeader")]
    [InlineData("Ann,NA,2019\nBob,2,2020\n", "TableOptions.HasHeader")]
    [InlineData("2024-01-01;12%\n2024-01-02;15%\n", "TableOptions.HasHeader")]
    [InlineData("Ann,yes\nBob,no\n", "TableOptions.HasHeader")]
    [InlineData("north,red\nsouth,blue\nnorth,green\n", "TableOptions.HasHeader")]
    [InlineData("1.0e+00 2.0e+00\n3.0e+00 4.0e+00\n", "TableOptions.HasHeader")]
    [InlineData("1 200\n2 300\n", "TableOptions.HasHeader")]
    [InlineData("x\n1 200\n2 300\n", "row names, or group thousands")]
    [InlineData("x y\n1 200\n2\n3 400\n4 500\n", "row 3, column 'y': The row ends")]
    [InlineData("town y\nBoston 1\nNew York 2\nRome 4\nOslo 9\n", "row 3: It has 3 cells")]
    [InlineData("name,y\na,1\n#a,2\n", "row 3: It starts with '#a'")]
    [InlineData("# wells\nname,y\na,1\n# b,2\n", "row 4: It starts with '# b'")]
    [InlineData("# of visits,group\nfew,a\nmany,b\n", "TableOptions.Comments")]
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

    [Theory]
    [InlineData("x y\n1 200\n2 300\n", "y", 200, 300)]
    [InlineData("x\n12 200\n2 300\n", "x", 12200, 2300)]
    [InlineData("well depth\n1.5\n2\n", "well depth", 1.5, 2)]
    [InlineData("x\nyes\nNo\n", "x", 1, 0)]
    [InlineData("y,n\nT,Y\nF,N\n", "y", 1, 0)]
    [InlineData("x\n12.3%\n0\n", "x", 0.123, 0)]
    [InlineData("x,y\n\"1,234\",0.5\n7,1\n", "x", 1234, 7)]
    [InlineData("x;y\n1.234;0,5\n7;1\n", "x", 1234, 7)]
    [InlineData("x,y\n\"$1,234\",1\n$7,1\n", "x", 1234, 7)]
    [InlineData("x,y\n\"12,34,567\",1\n7,1\n", "x", 1234567, 7)]
    [InlineData("# of visits,group\n3,a\n4,b\n", "# of visits", 3, 4)]
    [InlineData("# visits,group\n3,a\n4,b\n", "# visits", 3, 4)]
    [InlineData("country,2019,2020\nPeru,1,2\nChad,3,4\n", "2020", 2, 4)]
    [InlineData("subject,1,2\nAnn,1,2\nBob,3,4\n", "2", 2, 4)]
    [InlineData("name,5%,95%\na,1,2\nb,3,4\n", "95%", 2, 4)]
    [InlineData(",0,1\n0,1.5,2\n1,3,4\n", "1", 2, 4)]
    [InlineData("     [,1] [,2]\n[1,]    1    2\n[2,]    3    4\n", "[,2]", 2, 4)]
    [InlineData("x\n1970-01-02\n1970-01-03T12:00:00+06:00\n", "x", 1, 2.25)]
    [InlineData("x,y\n02/01/1970,1\n13/01/1970 12:00,1\n", "x", 1, 12.5)]
    [InlineData("x,y\n1/2/1970,1\n1/13/1970 6:00 PM,1\n", "x", 1, 12.75)]
    [InlineData("x;y\n02.01.1970;1\n3 Jan 1970;1\n", "x", 1, 2)]
    public void Cells_mean_what_they_say(string text, string name, double first, double second) => Assert.Equal([first, second], Read(text)[name]);

    [Fact]
    public void Labels_keep_their_spaces_and_their_hash()
    {
        Assert.Equal(["John Smith", "Jane Doe"], Read("full name\nJohn Smith\nJane Doe\n").TextColumn("full name"));
        Assert.Equal(["New York", "San Jose"], Read("      town y\n1 New York 8\n2 San Jose 1\n").TextColumn("town"));
        Assert.Equal(["New York", "San Jose"], Read("town     y\nNew York 8\nSan Jose 1\n").TextColumn("town"));
        Assert.Equal(["# of cases", "deaths"], Read("name,y\n# of cases,2\ndeaths,3\n").TextColumn("name"));
        Assert.Equal(["# of visits", "group"], Read("# of visits,group\n3,a\n").ColumnNames);
    }

    [Fact]
    public void A_file_with_no_header_is_read_whole()
    {
        Assert.Equal([20, 30], Read("a,,20\nb,2,30\n", new() { HasHeader = false })["Column3"]);
        Assert.Equal([200, 300], Read("# made by a script\n1 200\n2 300\n", new() { HasHeader = false })["Column2"]);
        Assert.Equal([1, 2], Read("a,1,20\nb,2,30\n", new() { ColumnNames = ["g", "x", "y"] })["x"]);
        Assert.Equal([1.5, 2.5], Read("1,5\n2,5\n", new() { ColumnNames = ["x"] })["x"]);
        Assert.Equal([1, 3], Read("x,y\na,1,2\nb,3,4\n", new() { HeaderRow = 1, ColumnNames = ["g", "x", "y"] })["x"]);
        AssertRefused("row 1: It has 3 cells, but the table has 2", () => Read("a,1,20\nb,2,30\n", new() { ColumnNames = ["g", "x"] }));
    }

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
