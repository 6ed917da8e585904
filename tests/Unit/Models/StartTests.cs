namespace Mcmc.Tests;

public class StartTests
{
    private const int Starts = 100;

    // With two modes that count, the bounds are 4.5 sds from 50, so each fails by chance less than once in 100,000 times.
    [Theory]
    [InlineData(0, 0, 27, 73)]
    [InlineData(3, 0, 27, 73)]
    [InlineData(20, 0, 0, 0)]
    [InlineData(10, 8, 27, 73)]
    [InlineData(-3, -12, 0, 0)]
    public void Starts_pass_over_a_mode_for_its_mass_and_not_its_height(double drop, double logWidth, int fewest, int most)
    {
        // The mode at x = -1 has exp(logWidth - drop) times the mass of that at 1.
        Model model = Model.Define(m =>
        {
            (Expr x, Expr y) = (m.Sample("x", Dist.Flat()), m.Sample("y", Dist.Flat()));
            Expr side = Expr.Tanh(5 * x);
            m.Factor(-50 * Expr.Square(x * x - 1) + drop * side / 2 - y * y * Expr.Exp(logWidth * side - Math.Abs(logWidth)) / 2);
        });
        var rng = new Rng(1);
        Assert.InRange(Enumerable.Range(0, Starts).Count(_ => model.FindStart(rng).Scalar("x") < 0), fewest, most);
    }

    [Fact]
    public void A_start_is_given_by_name_for_some_parameters()
    {
        Model model = Model.Define(m => m.Observe(Dist.Normal(Expr.Square(m.Sample("a", Dist.Normal(0, 5))) + m.Sample("b", Dist.Normal(0, 0.1)), 0.1), 9));
        Assert.All(model.WithStart("a", -3).Sample().Column("a"), chain => Assert.True(chain.Max() < 0));
        Assert.Equal(0.25, model.WithStart("a", 3).WithStart("b", 0.25).FindStart(new Rng(1)).Scalar("b"));
    }

    [Fact]
    public void The_others_climb_to_suit_a_bounded_parameter_that_is_given()
    {
        Model model = Model.Define(m => m.Observe(Dist.Normal(m.Sample("mu", Dist.HalfFlat()), m.Sample("sd", Dist.HalfNormal(1))), 1e6));
        Assert.InRange(model.WithStart("sd", 1).FindStart(new Rng(1)).Scalar("mu"), 1e6 - 10, 1e6 + 10);
    }

    [Fact]
    public void A_wrong_start_is_refused_by_name()
    {
        Model model = Model.Define(m => m.Sample("rate", Dist.Gamma(2, 1), 2));
        Assert.Throws<KeyNotFoundException>(() => model.WithStart("rat", 1));
        Assert.Contains("rate", Assert.Throws<ArgumentException>(() => model.WithStart("rate", -1)).Message, StringComparison.Ordinal);
        Assert.Contains("rate", Assert.Throws<ArgumentException>(() => model.WithStart("rate", new double[3])).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_mode_that_chains_do_not_cross_to_is_told_of_with_its_place()
    {
        var rng = new Rng(1);
        double[] raw = [.. Enumerable.Range(0, 50).Select(_ => rng.Normal(0, 30))], x = [.. raw.Select(value => value - raw.Average())];
        double[] y = [.. x.Select(value => 5 + value + rng.Normal())];
        Model model = Model.Define(m =>
        {
            (Expr a, Expr b) = (m.Sample("a", Dist.Normal(10, 4)), m.Sample("b", Dist.Normal(0, 2)));
            m.Observe(Dist.Normal(a + 5 * b + b * b * x, 1), y);
        });
        for (int seed = 0; seed < 20; seed++)
        {
            Summary summary = model.Sample(new RunOptions { Seed = seed, Warmup = 200, Draws = 200 }).Summary();
            Assert.InRange(summary["b"].Median, -1.02, -0.98);
            Assert.Contains(summary.Warnings, warning => warning.Contains("2 modes") && warning.Contains("b = -") && warning.Contains("Tempered"));
        }
    }

    [Fact]
    public void Many_counts_without_a_bound_start_just_above_what_was_seen()
    {
        Model model = Model.Define(m => m.Observe(Dist.Binomial(m.Sample("n", Dist.Poisson(m.Sample("mean", Dist.HalfFlat())), 200), 0.5), Vec.Init(200, i => 40.0 + i % 20)));
        Assert.All(model.FindStart(new Rng(1)).Vector("n"), n => Assert.InRange(n, 40, 200));
    }
}
