using FsCheck;
using FsCheck.Fluent;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static Mcmc.Expr;

namespace Mcmc.Tests.Primitives;

/// <summary>Each operation's value against plain code, and its gradient against differences, at lengths around a vector and a strip.</summary>
public class OperationTests
{
    private static readonly int[] Lengths = [1, 2, 3, 4, 5, 8, 9, 17, 33, Call.StripLength, Call.StripLength + 1];

    // Arguments lie between 0.1 and 0.9.
    private static readonly Dictionary<string, (Func<Expr, Expr, Expr> Recorded, Func<double, double, double> Plain)> Elementwise = new()
    {
        ["arithmetic"] = ((a, b) => (a + b) * (a - 2 * b) / (1 + b) - -a + 3 / a, (a, b) => (a + b) * (a - 2 * b) / (1 + b) + a + 3 / a),
        ["products"] = ((a, b) => a * b * a - b * b + (2 - a * b) + (b * (a * a) + b), (a, b) => a * b * a - b * b + (2 - a * b) + (b * a * a + b)),
        ["exp and log"] = ((a, b) => Exp(a) * Log(b) + Log(Exp(a)) + Log(Sqrt(b)), (a, b) => Math.Exp(a) * Math.Log(b) + a + Math.Log(b) / 2),
        ["near one"] = ((a, b) => Log1p(a) * Expm1(b), (a, b) => Math.Log(1 + a) * (Math.Exp(b) - 1)),
        ["logistic"] = ((a, b) => Log1pExp(a - b) + Sigmoid(b - a) * Logit(a), (a, b) => Math.Log(1 + Math.Exp(a - b)) + Math.Log(a / (1 - a)) / (1 + Math.Exp(a - b))),
        ["powers"] = ((a, b) => Pow(a, b) + Pow(a, 2.5) + Pow(b, 3) + Pow(a, -2) + Pow(b, 0.5) + Pow(2, a), (a, b) => Math.Pow(a, b) + Math.Pow(a, 2.5) + b * b * b + 1 / (a * a) + Math.Sqrt(b) + Math.Pow(2, a)),
        ["angles"] = ((a, b) => Sin(a) * Cos(b) + Tan(a) * Atan(b) + Tanh(a - b), (a, b) => Math.Sin(a) * Math.Cos(b) + Math.Tan(a) * Math.Atan(b) + Math.Tanh(a - b)),
        ["special"] = ((a, b) => LogGamma(a) * NormalLogCdf(b), (a, b) => SpecialFunctions.GammaLn(a) * Math.Log(SpecialFunctions.Erfc(-b / Math.Sqrt(2)) / 2)),
        ["corners"] = ((a, b) => Abs(a - 1) * Abs(b) + Max(a, b + 1) * Min(a, b + 1) + Floor(a + 2) * b, (a, b) => (1 - a) * b + (b + 1) * a + 2 * b),
        ["where"] = ((a, b) => Where((a > 1) | (b >= 1), Sqrt(-a) * b, a * b) + Where((a < 1) & (b <= 1), b, Log(-b)), (a, b) => a * b + b),
        ["two logs added"] = ((a, b) => LogAddExp(3 * a, 2 * b), (a, b) => Math.Log(Math.Exp(3 * a) + Math.Exp(2 * b))),
        ["three logs added"] = ((a, b) => LogAddExp(a, -800 * b, 0.5), (a, b) => Math.Log(Math.Exp(a) + Math.Exp(-800 * b) + Math.Exp(0.5))),
        ["log alone"] = ((a, b) => Log(a + b), (a, b) => Math.Log(a + b)),
        ["map"] = ((a, b) => Map(a * b, Math.Sinh, Math.Cosh), (a, b) => Math.Sinh(a * b)),
    };

    private static readonly Dictionary<string, (Func<Expr, Expr> Recorded, Func<double[], IEnumerable<double>> Plain)> Arrays = new()
    {
        ["mean"] = (x => x - Mean(x * x), x => x.Select(v => v - x.Average(w => w * w))),
        ["softmax"] = (Softmax, x => x.Select(v => Math.Exp(v) / x.Sum(Math.Exp))),
        ["running totals"] = (CumulativeSum, x => x.Select((_, i) => x.Take(i + 1).Sum())),
        ["gather"] = (x => Exp(x)[Shuffle(x.Length)], x => Shuffle(x.Length).Select(i => Math.Exp(x[i]))),
        ["pick"] = (x => Exp(x)[Floor(x * 0.1) + Shuffle(x.Length)[..x.Length]], x => Shuffle(x.Length)[..x.Length].Select(i => Math.Exp(x[i]))),
        ["slices"] = (x => Concat(x[^1], x[1..] * x[..^1], 2, x[0] * x), x => [x[^1], .. x.Zip(x[1..], (a, b) => a * b), 2, .. x.Select(v => x[0] * v)]),
        ["data times vector"] = (x => Dot(Data(x.Length, 3), Concat(x[0], x[^1], Sum(x))) * x, x => x.Select((v, i) => v * (Cell(i, 0) * x[0] + Cell(i, 1) * x[^1] + Cell(i, 2) * x.Sum()))),
        ["vector times data"] = (x => Dot(x, Data(x.Length, 2)), x => Enumerable.Range(0, 2).Select(j => x.Select((v, i) => v * Cell(i, j)).Sum())),
        ["linear scan"] = (x => Scan(x[0], x, (h, v) => x[^1] * h + v * v), x => Fold(x[0], x, (h, v) => x[^1] * h + v * v)),
        ["varying scan"] = (x => Scan(1, x, Exp(x), (h, v, w) => (w - h * v) / (1 + v)), x => Fold(1, x, (h, v) => (Math.Exp(v) - h * v) / (1 + v))),
        ["nonlinear scan"] = (x => Scan(x[0], x, (h, v) => Tanh(h * Log(v)) + x[0]), x => Fold(x[0], x, (h, v) => Math.Tanh(h * Math.Log(v)) + x[0])),
        ["vector scan"] = (x => Scan(Concat(0, x[0]), x, (h, v) => Concat(h[1], v * h[1])).Column(1), x => Fold(x[0], x, (h, v) => v * h)),
        ["scan of rows"] = (x => Scan(0, x.Reshape(x.Length, 1) * Concat(1, 2).Reshape(1, 2), (h, row) => row[0] * h + row[1]), x => Fold(0, x, (h, v) => v * h + 2 * v)),
        ["custom"] = (x => Custom(Exp(x), 1, (v, y) => y[0] = v[0] * v[^1], Product), x => [Math.Exp(x[0] + x[^1])]),
    };

    // A square matrix, and a positive definite one made from it.
    private static readonly Dictionary<string, (Func<Expr, Expr, Expr> Recorded, Func<Matrix<double>, Matrix<double>, Matrix<double>> Plain)> Matrices = new()
    {
        ["products"] = ((a, s) => Dot(Dot(a, s), Transpose(a[..1])), (a, s) => a * s * a.Row(0).ToColumnMatrix()),
        ["matrix times vector"] = ((a, s) => Dot(a, s[0]), (a, s) => (a * s.Row(0)).ToRowMatrix()),
        ["broadcast"] = ((a, s) => a * s[0] + s.Column(0).Reshape(a.Length, 1), (a, s) => a.MapIndexed((i, j, v) => v * s[0, j] + s[i, 0])),
        ["diagonal"] = ((a, s) => Diagonal(Diagonal(s)) + a[0, a.Length - 1], (a, s) => Matrix<double>.Build.DenseOfDiagonalVector(s.Diagonal()) + a[0, a.RowCount - 1]),
        ["rows"] = ((a, _) => a[[a.Length - 1, 0, 0]], (a, _) => Matrix<double>.Build.DenseOfRowVectors(a.Row(a.RowCount - 1), a.Row(0), a.Row(0))),
        ["cholesky"] = ((_, s) => Expr.Cholesky(s), (_, s) => s.Cholesky().Factor),
        ["lower solve"] = ((a, s) => SolveLower(s, a), (a, s) => s.LowerTriangle().Solve(a)),
        ["upper solve"] = ((a, s) => SolveUpper(s, a), (a, s) => s.UpperTriangle().Solve(a)),
        ["vector solves"] = ((a, s) => SolveUpper(s, SolveLower(s, a[0])), (a, s) => s.UpperTriangle().Solve(s.LowerTriangle().Solve(a.Row(0))).ToRowMatrix()),
        ["gaussian form"] = ((a, s) => GaussianForm.Of(a[0], s), (a, s) => Matrix<double>.Build.Dense(1, 1, -0.5 * (a.Row(0) * s.Solve(a.Row(0)) + s.Cholesky().DeterminantLn))),
    };

    public static TheoryData<string> ElementwiseNames => [.. Elementwise.Keys];

    public static TheoryData<string> ArrayNames => [.. Arrays.Keys];

    public static TheoryData<string> MatrixNames => [.. Matrices.Keys];

    [Theory]
    [MemberData(nameof(ElementwiseNames))]
    public void Elementwise_operations_on_any_mix_of_numbers_and_vectors(string name) => ForEach(Lengths, (n, rng) =>
    {
        var (recorded, plain) = Elementwise[name];
        Check(2 * n, x => recorded(x[..n], x[n..]), x => x[..n].Zip(x[n..], plain), rng);
        Check(n + 1, x => recorded(x[..n], x[n]), x => x[..n].Select(a => plain(a, x[n])), rng);
        Check(n + 1, x => recorded(x[n], x[..n]), x => x[..n].Select(b => plain(x[n], b)), rng);
        Check(2, x => recorded(x[0], x[1]), x => [plain(x[0], x[1])], rng);
        double[] data = [.. Vec.Init(n, _ => rng.Uniform(0.1, 0.9))];
        Check(1, x => recorded(data, data) * x[0], x => data.Select(a => plain(a, a) * x[0]), rng);
    });

    [Theory]
    [MemberData(nameof(ArrayNames))]
    public void Operations_on_whole_vectors(string name) => ForEach(Lengths, (n, rng) => Check(n, Arrays[name].Recorded, Arrays[name].Plain, rng));

    [Theory]
    [MemberData(nameof(MatrixNames))]
    public void Operations_on_matrices(string name) => ForEach([1, 2, 3, 4, 5, 8, 11, 29], (n, rng) => Check(
        n * n,
        x => Matrices[name].Recorded(x.Reshape(n, n), Dot(x.Reshape(n, n), Transpose(x.Reshape(n, n))) + Mat.Identity(n)),
        x => Matrix<double>.Build.DenseOfRowMajor(n, n, x) is var a ? Matrices[name].Plain(a, a * a.Transpose() + Matrix<double>.Build.DenseIdentity(n)).ToRowMajorArray() : [],
        rng));

    /// <summary>Random graphs share nodes across stages and lengths, which is where a schedule or the reuse of memory would go wrong.</summary>
    [Fact]
    public void Random_compositions_of_operations() => ForEach([3, 40, 2 * Call.StripLength + 5], (n, rng) =>
    {
        var formulas = Elementwise.Values.ToArray();
        (int Kind, int Formula, int First, int Second)[] steps = [.. Enumerable.Range(1, 14).Select(i => (rng.Integer(5), rng.Integer(formulas.Length), rng.Integer(i), rng.Integer(i)))];
        int[] order = Shuffle(n)[..n];
        Expr Recorded(Expr x) => steps.Aggregate(new[] { x }, (all, step) =>
        {
            Expr b = all[step.Second];
            Expr y = formulas[step.Formula].Recorded(all[step.First], step.Kind == 0 ? Mean(b) : step.Kind == 1 ? b[order] : step.Kind == 2 ? b[1] : b);
            return [.. all, 0.5 + 0.8 * y / (1 + y * y)];
        }).Aggregate((a, b) => a + b);
        double[] Plain(double[] x) => steps.Aggregate(new[] { x }, (all, step) =>
        {
            double[] b = all[step.Second];
            double mean = b.Average();
            IEnumerable<double> ys = all[step.First].Select((a, i) => formulas[step.Formula].Plain(a, step.Kind == 0 ? mean : step.Kind == 1 ? b[order[i]] : step.Kind == 2 ? b[1] : b[i]));
            return [.. all, [.. ys.Select(y => 0.5 + 0.8 * y / (1 + y * y))]];
        }).Aggregate((a, b) => [.. a.Zip(b, (u, v) => u + v)]);
        Check(n, Recorded, Plain, rng);
    }, seeds: 8);

    internal static void ForEach(int[] lengths, Action<int, Rng> check, int seeds = 1) => Prop.ForAll(
        Gen.Choose(0, 1_000_000).ToArbitrary(), seed => Array.ForEach(lengths, n => check(n, new Rng(seed, n))))
        .Check(Config.QuickThrowOnFailure.WithMaxTest(seeds).WithReplay(1, 3).WithQuietOnSuccess(true));

    internal static void Check(int length, Func<Expr, Expr> recorded, Func<double[], IEnumerable<double>> plain, Rng rng)
    {
        double[] x = [.. Vec.Init(length, _ => rng.Uniform(0.1, 0.9))], expected = [.. plain(x)], gradient = new double[length];
        Slopes.AssertNear(expected, ExprFunction.Of(length, recorded).Evaluate(x), 1e-10);

        // A plain sum has forms of its own, and a weighted one gives each element another adjoint.
        foreach (double[]? weights in new[] { null, expected.Select(_ => rng.Normal()).ToArray() })
        {
            var total = ExprFunction.Of(length, at => weights is null ? Sum(recorded(at)) : Dot(Concat(recorded(at)), weights));
            total.Gradient([.. x.Reverse()], gradient);
            Slopes.AssertNear(expected.Select((y, i) => y * (weights?[i] ?? 1)).Sum(), total.Gradient(x, gradient), 1e-9);
            Slopes.AssertGradient(at => total.Evaluate(at)[0], x, gradient, rng, $"length {length}");
        }
    }

    private static int[] Shuffle(int n) => [.. Enumerable.Range(0, n + 3).Select(i => (i * i + 1) % n)];

    private static double Cell(int i, int j) => Math.Sin(i + 7 * j + 1);

    private static Mat Data(int rows, int columns) => Mat.Init(rows, columns, Cell);

    private static IEnumerable<double> Fold(double h, double[] inputs, Func<double, double, double> step) => [h, .. inputs.Select(x => h = step(h, x))];

    private static void Product(ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> dy, Span<double> dx)
    {
        dx[0] += dy[0] * x[^1];
        dx[^1] += dy[0] * x[0];
    }
}
