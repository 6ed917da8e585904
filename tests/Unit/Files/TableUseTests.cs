using System.Data;
using System.Globalization;

namespace Mcmc.Tests;

public sealed class TableUseTests : IDisposable
{
    private const string Air = """
        Ozone,Temp,Month,Day,Spray
        41,67,May,2024-05-01,None
        NA,72,June,2024-06-01,Low
        12,,May,2024-05-03,None
        <1,62,July,,High
        -,80,NA,2024-07-02,Low
        """;

    private readonly ScratchFolder _folder = new();

    private enum Sex
    {
        Male,
        Female,
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Gaps_are_NaN_only_when_asked_for()
    {
        Table air = Read(Air);
        Assert.Equal([67, 72, double.NaN, 62, 80], air.WithGaps("Temp"));
        Assert.Matches("row 4, column 'Temp'.*WithGaps.*DropMissing", Refusal(() => air["Temp"]));
        Assert.Contains("row 5, column 'Ozone': '<1' is not a number", Refusal(() => air.WithGaps("Ozone")));
        Assert.Equal([41, double.NaN, 12, double.NaN], air.Where(row => row.Text("Ozone") != "<1").WithGaps("Ozone"));
        Assert.Equal([1, double.NaN, 0], Read("x\nyes\n-999\nno\n", new() { GapMarks = ["-999"] }).WithGaps("x"));
    }

    [Fact]
    public void Dropping_rows_gives_a_new_table_whose_errors_keep_the_rows_of_the_file()
    {
        Table air = Read(Air);
        Assert.Equal([67, 72, 62, 80], air.DropMissing("Temp")["Temp"]);
        Assert.Equal([67, 62], air.DropMissing("temp", "ozone")["Temp"]);
        Assert.Equal([67], air.DropMissing()["Temp"]);
        Assert.Equal([80], air.Where(row => row["Temp"] > 65).Where(row => row.Index == 2)["Temp"]);
        Assert.Contains("row 6, column 'Month'", Refusal(() => air.Where(row => row["Temp"] > 70).Groups("Month")));
        Assert.Equal((5, 0), (air.Rows, air.Where(_ => false).Groups("Month").Count));
        Assert.Throws<KeyNotFoundException>(() => air.DropMissing("Wind"));
    }

    [Fact]
    public void A_number_is_the_same_whichever_rows_are_kept()
    {
        Table first = Read("x;day\n1.234;01/02/1970\n2,5;13/02/1970\n").Where(row => row.Index == 0);
        Assert.Equal((1234, 31), (first["x"][0], first["day"][0]));
    }

    [Fact]
    public void Groups_come_from_labels()
    {
        Table air = Read(Air).DropMissing("Month");
        Groups month = air.Groups("Month");
        Assert.Equal(["July", "June", "May"], month.Labels);
        Assert.Equal([2, 1, 2, 0], month.Indices);
        Assert.Equal([0, 1, 0, 2], air.Groups("Month", ["May", "June", "July", "August"]).Indices);
        Assert.Contains("row 5, column 'Month': 'July' is not among", Refusal(() => air.Groups("Month", ["May", "June"])));
        Assert.Equal(["High", "Low", "None"], air.DropMissing("Spray").Groups("Spray").Labels);
        Assert.Equal(["EU", "NA"], Read("region\nNA\nEU\n", new() { GapMarks = [] }).Groups("region").Labels);
    }

    [Fact]
    public void Dates_are_days()
    {
        Assert.Equal([0, 31, 2, double.NaN, 62], Read(Air).DaysSince("Day", new(2024, 5, 1)));
        Assert.Equal([31], Read("x\n01/02/1970\n", new() { DateFormat = "d/M/yyyy" })["x"]);
        Assert.Equal([1], Read("x\n01/02/1970\n", new() { DateFormat = "M/d/yyyy" })["x"]);
        Assert.Equal([31], Read("x\n19700201\n", new() { DateFormat = "yyyyMMdd" }).DaysSince("x", DateTime.UnixEpoch));
        Assert.Contains("'67' is not a date", Refusal(() => Read(Air).DaysSince("Temp", DateTime.UnixEpoch)));
    }

    [Fact]
    public void Arrays_make_a_table_with_every_digit_in_any_culture()
    {
        CultureInfo.CurrentCulture = new("de-DE");
        double[] x = [1.234, 0.1 + 0.2, double.NegativeInfinity, 5e-324];
        Table table = Table.Of("x", x).With("g", ["b", null, "a", "b"]).With("y", [1, 2, double.NaN, 4]);
        Assert.Equal(x, table["x"]);
        Assert.Equal([1, 4], table.DropMissing()["y"]);
        Assert.Contains("row 2, column 'y'", Refusal(() => table["y"]));
        Assert.Equal([0, 1], table.DropMissing().With("x", [false, true])["x"]);
        Assert.Equal([7], Read(Air).Where(row => row.Index > 2).With("z", [6, 7]).DropMissing("Day")["z"]);
        Assert.Throws<ArgumentException>("values", () => table.With("z", [1]));
    }

    [Fact]
    public void Records_and_databases_make_a_table()
    {
        Table records = Table.OfRecords([new Visit(1.5m, Sex.Female, new(1970, 1, 3)), new Visit(null, Sex.Male, new(1970, 1, 2))]);
        using var data = new DataTable { Columns = { { "Cost", typeof(decimal) }, { "Sex", typeof(string) }, { "Day", typeof(DateTime) } } };
        data.Rows.Add(1.5m, "Female", new DateTime(1970, 1, 3));
        data.Rows.Add(DBNull.Value, "Male", new DateTime(1970, 1, 2));
        Assert.All([records, Table.OfReader(data.CreateDataReader())], table =>
        {
            Assert.Equal(["Cost", "Sex", "Day"], table.ColumnNames);
            Assert.Equal([1.5, double.NaN], table.WithGaps("Cost"));
            Assert.Equal(["Female", "Male"], table.Groups("Sex").Labels);
            Assert.Equal([2, 1], table["Day"]);
        });
        Assert.Equal([3], Table.OfRecords([new { N = 3 }])["N"]);
        Assert.Throws<ArgumentException>("records", () => Table.OfRecords([new[] { 1.0 }]));
    }

    private static string Refusal(Func<object> read) => Assert.Throws<InvalidDataException>(read).Message;

    private Table Read(string text, TableOptions? options = null) => Table.Read(_folder.Write("table.csv", text), options);

    private sealed record Visit(decimal? Cost, Sex Sex, DateOnly Day);
}
