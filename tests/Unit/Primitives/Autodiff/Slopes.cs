namespace Mcmc.Tests.Primitives;

/// <summary>Compares gradients with differences of values.</summary>
internal static class Slopes
{
    /// <summary>Along a random direction, by the five-point rule, whose error is of the order of the step to the fourth.</summary>
    public static void AssertGradient(Func<double[], double> value, double[] x, double[] gradient, Rng rng, string what = "")
    {
        const double Step = 1e-4;
        double[] direction = [.. x.Select(_ => rng.Uniform(-1, 1))];
        double At(int steps) => value([.. x.Zip(direction, (at, along) => at + steps * Step * along)]);
        double expected = (8 * (At(1) - At(-1)) - (At(2) - At(-2))) / (12 * Step), actual = gradient.Zip(direction, (g, d) => g * d).Sum();
        double scale = 1 + gradient.Sum(Math.Abs) + 1e-3 * Math.Abs(At(0));
        Assert.True(Math.Abs(expected - actual) <= 1e-7 * scale, FormattableString.Invariant($"{what}: the slope is {expected}, but the gradient gives {actual}."));
    }

    public static void AssertNear(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance = 1e-11)
    {
        Assert.Equal(expected.Count, actual.Count);
        for (int i = 0; i < expected.Count; i++)
        {
            AssertNear(expected[i], actual[i], tolerance);
        }
    }

    public static void AssertNear(double expected, double actual, double tolerance = 1e-11) => Assert.True(
        expected == actual || (double.IsFinite(expected) && Math.Abs(expected - actual) <= tolerance * (1 + Math.Abs(expected))),
        FormattableString.Invariant($"Expected {expected}, got {actual}."));
}
