namespace Mcmc.Tests;

public class ColumnTests
{
    [Fact]
    public void Bare_values_are_called_x()
    {
        Assert.Equal(["x"], Of(1).ColumnNames);
        Assert.Equal(["x[0]", "x[1]"], Of(Vec.Of(1.0, 2.0)).ColumnNames);
        Assert.Equal(["Item1", "Item2[0]"], Of((1.0, Vec.Of(true))).ColumnNames);
    }

    [Fact]
    public void Columns_are_found_at_any_depth()
    {
        Trace<Nested> trace = Of(new Nested("text", [new(1, 2)], new double[,] { { 3, 4 } }, DayOfWeek.Friday, null));
        Assert.Equal(["Pairs[0].A", "Pairs[0].B", "Matrix[0,0]", "Matrix[0,1]", "Day"], trace.ColumnNames);
        Assert.Equal([1, 2, 3, 4, 5], trace.ColumnNames.Select(name => trace.Column(name)[0][0]));
        Assert.Contains("Pairs[0].A", Assert.Throws<KeyNotFoundException>(() => trace.Column("pairs")).Message);
    }

    [Fact]
    public void Columns_may_come_and_go()
    {
        Trace<Shape> trace = Of<Shape>(new Line([1]), new Dot(), new Line([2, 3]));
        Assert.Equal(["IsDot", "IsLine", "Line.Slopes[0]", "Line.Slopes[1]"], trace.ColumnNames);
        Assert.Equal([1, 0, 1], trace.Column("IsLine")[0]);
        Assert.Equal([double.NaN, double.NaN, 3], trace.Column("Line.Slopes[1]")[0]);
    }

    [Fact]
    public void A_NaN_in_a_state_is_not_taken_for_an_absent_value() =>
        Assert.Contains(Of(1, double.NaN, 2).Summary().Warnings, warning => warning.Contains("[x] are NaN", StringComparison.Ordinal));

    private static Trace<T> Of<T>(params T[] states)
    {
        int next = 0;
        var options = new RunOptions { Chains = 1, Warmup = 0, Draws = states.Length };
        return Sampler.Run(Target.Of((T _) => 0), Kernel.Of<T>("replay", (_, _, _) => states[next++]), states[0], options);
    }

    private sealed record Nested(string Label, Vec<Pair> Pairs, Mat Matrix, DayOfWeek Day, Nested? Next);

    private abstract record Shape;

    private sealed record Dot : Shape;

    private sealed record Line(Vec<double> Slopes) : Shape;
}
