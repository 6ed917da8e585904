using static Mcmc.Expr;
using static Mcmc.Tests.Primitives.OperationTests;

namespace Mcmc.Tests.Primitives;

public class CovarianceTests
{
    /// <summary>From each column's difference and scale, and a further parameter.</summary>
    private delegate double Correlation((double D, double L)[] columns, double further);

    private static readonly Dictionary<string, (Func<Expr, Expr, Expr, Expr, Expr, Expr> Recorded, Correlation Plain)> Kinds = new()
    {
        ["squared exponential"] = ((x, z, sd, l, _) => SquaredExponentialCovariance(x, z, sd, l), (d, _) => Math.Exp(-R(d) * R(d) / 2)),
        ["Matern 1/2"] = ((x, z, sd, l, _) => MaternCovariance(x, z, sd, l, 0.5), (d, _) => Math.Exp(-R(d))),
        ["Matern 3/2"] = ((x, z, sd, l, _) => MaternCovariance(x, z, sd, l, 1.5), (d, _) => (1 + Math.Sqrt(3) * R(d)) * Math.Exp(-Math.Sqrt(3) * R(d))),
        ["Matern 5/2"] = (
            (x, z, sd, l, _) => MaternCovariance(x, z, sd, l, 2.5),
            (d, _) => (1 + Math.Sqrt(5) * R(d) + 5 * R(d) * R(d) / 3) * Math.Exp(-Math.Sqrt(5) * R(d))),
        ["rational quadratic"] = (RationalQuadraticCovariance, (d, a) => Math.Pow(1 + R(d) * R(d) / (2 * a), -a)),
        ["periodic"] = (
            (x, z, sd, l, p) => PeriodicCovariance(x, z, sd, l, 1 + p),
            (d, p) => Math.Exp(-2 * d.Sum(each => Math.Pow(Math.Sin(Math.PI * each.D / (1 + p)) / each.L, 2)))),
    };

    public static TheoryData<string> Names => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_has_its_formula_and_gradient_with_points_that_are_data_or_parameters(string name) => ForEach([1, 3, 20], (n, rng) =>
    {
        var (recorded, plain) = Kinds[name];
        double[] line = [.. Vec.Init(n, _ => rng.Normal())];
        Check(3, p => recorded(line, line, p[0], p[1], p[2]), p => line.SelectMany(a => line.Select(b => p[0] * p[0] * plain([(a - b, p[1])], p[2]))), rng);

        double[,] others = { { 1, 2 }, { -1, 0 } };
        double Between(double[] p, double[] a, int j) => p[0] * p[0] * plain([(a[0] - others[j, 0], p[1]), (a[1] - others[j, 1], p[2])], p[3]);
        Check(
            4 + 2 * n,
            p => recorded(p[4..].Reshape(n, 2), others, p[0], p[1..3], p[3]),
            p => p[4..].Chunk(2).SelectMany(a => new[] { Between(p, a, 0), Between(p, a, 1) }),
            rng);
    });

    [Fact]
    public void Wrong_arguments_are_named()
    {
        double[] x = [1, 2, 3];
        Blocks.Refused<ArgumentException>(() => SquaredExponentialCovariance(x, 1, 0), "lengthScale", "positive");
        Blocks.Refused<ArgumentException>(() => SquaredExponentialCovariance(x, 1, x), "lengthScale", "a vector of 3");
        Blocks.Refused<ArgumentException>(() => SquaredExponentialCovariance(x, x, 1), "sd", "a number");
        Blocks.Refused<ArgumentException>(() => SquaredExponentialCovariance(x, new double[2, 2], 1, 1), "a vector of 3", "2 x 2");
        Blocks.Refused<ArgumentException>(() => MaternCovariance(x, 1, 1, 2), "smoothness");
        Blocks.Refused<ArgumentException>(() => PeriodicCovariance(x, 1, 1, -1), "period");
    }

    private static double R((double D, double L)[] columns) => Math.Sqrt(columns.Sum(each => each.D * each.D / (each.L * each.L)));
}
