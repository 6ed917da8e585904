namespace Mcmc.Tests;

public class StartTests
{
    private const int Starts = 400;

    // The bounds are at least 4.5 standard deviations from the expected counts, so each fails by chance less than once in 100,000 times.
    [Theory]
    [InlineData(0, 155, 245)]
    [InlineData(20, 155, 245)]
    [InlineData(500, 0, 50)]
    public void Starts_avoid_a_mode_only_if_it_is_far_lower(double drop, int fewest, int most)
    {
        // Half of the points lead to each mode, and all four candidates lead to the lower one time in 16.
        Model model = Model.Define(m =>
        {
            Expr x = m.Sample("x", Dist.Flat());
            m.Factor(Expr.Where(x < 0, -drop - 500 * Expr.Square(x + 1), -2000 * Expr.Square(x - 1)));
        });
        var rng = new Rng(1);
        double[] starts = [.. Enumerable.Range(0, Starts).Select(_ => model.FindStart(rng).Scalar("x"))];
        Assert.InRange(starts.Count(x => x < 0), fewest, most);
        Assert.InRange(starts.Count(x => Math.Abs(Math.Abs(x) - 1) > 0.5), 155, 245);
    }

    [Fact]
    public void Many_counts_without_a_bound_start_just_above_what_was_seen()
    {
        Model model = Model.Define(m => m.Observe(Dist.Binomial(m.Sample("n", Dist.Poisson(m.Sample("mean", Dist.HalfFlat())), 200), 0.5), Vec.Init(200, i => 40.0 + i % 20)));
        Assert.All(model.FindStart(new Rng(1)).Vector("n"), n => Assert.InRange(n, 40, 200));
    }
}
