namespace Mcmc.Tests.Primitives;

public class VecTests
{
    [Fact]
    public void It_copies_an_array_and_compares_by_value()
    {
        double[] items = [1, 2];
        Vec<double> vector = Vec.Of(items);
        items[0] = 5;
        Assert.True(vector == Vec.Of(1.0, 2.0) && vector != Vec.Of(items));
        Assert.Equal(Vec.Of(1.0, 2.0).GetHashCode(), vector.GetHashCode());
    }

    [Fact]
    public void Its_sum_rounds_as_that_of_a_sequence()
    {
        var rng = new Rng(1);
        Assert.All(Enumerable.Range(0, 40).Select(length => Vec.Init(length, _ => rng.StudentT(1))), vector => Assert.Equal(Enumerable.Sum(vector), vector.Sum()));
    }
}
