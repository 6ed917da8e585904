namespace Mcmc.Tests;

public sealed class KeyedColumnTests
{
    [Fact]
    public void Dictionaries_and_sets_go_by_key_in_any_order()
    {
        (Dictionary<string, double> Rate, HashSet<int> On)[] draws = [(new() { ["b"] = 1, ["a"] = 2 }, [10, 9]), (new() { ["a"] = 3 }, [9])];
        StoredColumns columns = ColumnFinder.Find([draws]);
        Assert.Equal(["Item1[a]", "Item1[b]", "Item2[9]", "Item2[10]"], columns.Names);
        Assert.Equal([[2, 3], [1, double.NaN], [1, 1], [1, 0]], Enumerable.Range(0, 4).Select(i => columns.Read(i)[0]));
    }

    [Fact]
    public void Keys_that_are_ever_new_are_cut_off_with_a_warning()
    {
        StoredColumns columns = ColumnFinder.Find([Enumerable.Range(0, 8000).Select(id => new HashSet<int> { id }).ToArray()]);
        Assert.InRange(columns.Names.Count, 256, 7999);
        Assert.Contains("too many different keys", Assert.Single(columns.Warnings));
    }
}
