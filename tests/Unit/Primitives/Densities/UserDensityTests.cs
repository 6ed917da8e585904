namespace Mcmc.Tests.Primitives;

public class UserDensityTests
{
    [Fact]
    public void A_users_density_is_summed_with_its_gradients_at_every_length()
    {
        for (int length = 0; length <= Numeric.LongestLength; length++)
        {
            double[] x = Numeric.Uniform(length, -2, 4, new Rng(1)), locations = Numeric.Uniform(length, -1, 1, new Rng(2));
            double[] dx = new double[length], dLocations = new double[length], dScale = [double.NaN];
            double expected = x.Zip(locations, (value, location) => (value - location) / 1.5).Sum(z => Math.Log(Math.Exp(-z - Math.Exp(-z)) / 1.5));

            Numeric.AssertClose(expected, LogDensities.Sum(new Gumbel(), Vec.Of<double>(x), locations, 1.5), 1e-13);
            Numeric.AssertClose(expected, LogDensities.Sum(new Gumbel(), x, locations, 1.5, dx, dLocations, dScale), 1e-13);
            Numeric.AssertGradient(point => LogDensities.Sum(new Gumbel(), point, locations, 1.5), x, dx);
            Numeric.AssertGradient(point => LogDensities.Sum(new Gumbel(), x, point, 1.5), locations, dLocations);
            Numeric.AssertDerivative(scale => LogDensities.Sum(new Gumbel(), x, locations, scale), 1.5, dScale[0]);
        }
    }

    [Fact]
    public void Fields_hold_shared_parameters() =>
        Numeric.AssertClose(-2 * Math.Log(120), LogDensities.Sum(new PowerLaw(2), new double[] { 1, 2, 3, 4, 5 }), 1e-14);

    [Fact]
    public void A_NaN_from_a_users_density_is_not_hidden() => Assert.Equal(double.NaN, LogDensities.Sum(new PowerLaw(2), -1));

    private readonly struct Gumbel : IDifferentiableDensity
    {
        public T LogDensity<T>(T x, T a, T b)
            where T : struct, ILanes<T> => LogDensity(x, a, b, out _, out _, out _);

        public T LogDensity<T>(T x, T a, T b, out T dx, out T da, out T db)
            where T : struct, ILanes<T>
        {
            T z = (x - a) / b, tail = Lanes.Exp(-z);
            da = (1 - tail) / b;
            dx = -da;
            db = da * z - 1 / b;
            return -z - tail - Lanes.Log(b);
        }
    }

    private readonly struct PowerLaw(double exponent) : IElementwiseDensity
    {
        public T LogDensity<T>(T x, T a, T b)
            where T : struct, ILanes<T> => -exponent * Lanes.Log(x);
    }
}
