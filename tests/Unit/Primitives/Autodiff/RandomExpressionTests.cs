namespace Mcmc.Tests.Primitives;

public class RandomExpressionTests
{
    [Fact]
    public void Random_expressions_have_the_value_and_slope_that_plain_loops_give()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            Check(seed, RandomExpressions.Lengths[seed % RandomExpressions.Lengths.Length]);
        }

        Check(300, 10_000);
    }

    internal static void Check(int seed, int n)
    {
        var rng = new Rng(seed);
        Dual[] at = [.. Enumerable.Range(0, rng.Bernoulli(0.5) ? 5 : n + 3).Select(_ => new Dual(rng.Uniform(-1.5, 1.5), rng.Uniform(-1, 1)))];
        Twin root = null!;
        var function = ExprFunction.Of(at.Length, x =>
        {
            var random = new RandomExpressions(rng, new Twin(x, at, "x"));
            root = random.Vector(n, 4).Sum() + random.Matrix(n, 2, 2).Sum() * random.Scalar(2) + (random.Vector(n, 3) * random.Data(n)).Sum();
            return root.Expr;
        });

        // A run at another point comes first, to leave its numbers in the workspace.
        double[] point = Array.ConvertAll(at, x => x.Value), gradient = new double[at.Length];
        function.Gradient(Array.ConvertAll(at, x => 1e3 * x.Slope), gradient);
        double value = function.Gradient(point, gradient), slope = gradient.Zip(at, (g, x) => g * x.Slope).Sum();
        double tolerance = 1e-10 * (1 + n + Math.Abs(root[0].Value) + Math.Abs(root[0].Slope));
        Assert.True(
            Math.Abs(value - root[0].Value) + Math.Abs(function.Evaluate(point)[0] - value) + Math.Abs(slope - root[0].Slope) <= tolerance,
            FormattableString.Invariant($"Seed {seed}, length {n}: expected {root[0]}, got {value} and {slope}, for {root.Text}"));
    }
}
