using System.Globalization;

namespace Mcmc.Tests;

public sealed class GroupsTests
{
    [Theory]
    [InlineData("-10 -2 0.25 0.5 9 10")]
    [InlineData("A a b plot2 Plot9 plot10 z ä")]
    public void The_order_depends_on_neither_the_rows_nor_the_culture(string text)
    {
        CultureInfo.CurrentCulture = new("de-DE");
        string[] labels = text.Split(' ');
        string[] rows = [.. Enumerable.Reverse(labels), .. labels];
        Groups groups = Groups.Of(rows);
        Assert.Equal(labels, groups.Labels);
        Assert.Equal(labels, Groups.Of(labels).Labels);
        Assert.Equal(rows, groups.Indices.Select(index => groups.Labels[index]));
    }

    [Fact]
    public void Indicators_mark_each_row_and_may_leave_out_a_baseline()
    {
        Groups groups = Groups.Of([2.5, 1, 2.5], ["2.5", "7", "1"]);
        Assert.Equal(new Mat(3, 3, [1, 0, 0, 0, 0, 1, 1, 0, 0]), groups.Indicators());
        Assert.Equal(new Mat(3, 2, [0, 0, 0, 1, 0, 0]), groups.Indicators(baseline: "2.5"));
        Assert.Throws<ArgumentException>("baseline", () => groups.Indicators("3"));
    }

    [Fact]
    public void A_row_with_no_group_is_refused()
    {
        Assert.Contains("values[1] is missing", Assert.Throws<ArgumentException>(() => Groups.Of(["a", null])).Message);
        Assert.Contains("values[0] is missing", Assert.Throws<ArgumentException>(() => Groups.Of([double.NaN])).Message);
        Assert.Contains("'b' is not among", Assert.Throws<ArgumentException>(() => Groups.Of(["a", "b"], ["a"])).Message);
        Assert.Throws<ArgumentException>("labels", () => Groups.Of(["a"], ["a", "a"]));
    }
}
