using static Mcmc.Expr;
using static Mcmc.Tests.Primitives.OperationTests;

namespace Mcmc.Tests.Primitives;

/// <summary>A scan against the same steps written out, which share no code with its loop or its reverse pass.</summary>
public class ScanTests
{
    private delegate Expr Scanner(Expr initial, Expr inputs, Func<Expr, Expr, Expr> step);

    // Each takes a way to scan, and at least four numbers between 0.1 and 0.9.
    private static readonly Dictionary<string, Func<Scanner, Expr, Expr>> Recursions = new()
    {
        ["nonlinear"] = (scan, x) => scan(x[0], x, (h, v) => Tanh(x[1] * h) + Sqrt(v + h * h) * x[2]),
        ["no inputs read"] = (scan, x) => scan(x[0], new double[x.Length], (h, _) => 3 * x[1] * h * (1 - h)),
        ["no state read"] = (scan, x) => scan(x[..2], x, (_, v) => x[1..3] * v),
        ["state unchanged"] = (scan, x) => scan(x[..3], x, (h, _) => h),
        ["exchange"] = (scan, x) => scan(x[..3], x, (h, v) => Concat(h[2], h[0], h[1] * v)),
        ["long state"] = (scan, x) => scan(x[0] * Vec.Init(21, i => i / 21.0), x, (h, v) => Softmax(h * v) + x[1] * Mean(h)),
        ["rows"] = (scan, x) => scan(x[..2], x.Reshape(x.Length, 1) * x[..2].Reshape(1, 2), (h, row) => Sin(h * row) + Dot(row, x[2..4])),
        ["matrix state"] = (scan, x) => scan(Diagonal(x[..2]), x, (p, v) => Riccati(p, 0.5 * x[..4].Reshape(2, 2), v)),
        ["nested"] = (scan, x) => scan(x[0], x, (h, v) => scan(h, x[..3], (inner, w) => Tanh(inner * w + v))[^1]),
        ["branch"] = (scan, x) => scan(x[0], x, (h, v) => Where(h > 2, Sqrt(-x[1]) * Log(-v), 0.5 * h * h + 0.1 * v)),
        ["logs"] = (scan, x) => scan(x[..2], x, (h, v) => LogAddExp(h[0] + x[..2], h[1] + x[2..4]) - Square(v - x[..2])),
        ["sums of exps"] = (scan, x) => scan(x[..2], x, (h, v) => Concat(LogSumExp(h * v), LogAddExp(h[0], x[2], double.NegativeInfinity))),
        ["an impossible state"] = (scan, x) => Exp(scan(Concat(x[0], double.NegativeInfinity), x, (h, v) => LogAddExp(h - v, h - x[1]))),
        ["picks"] = (scan, x) => scan(x[0], Vec.Init(x.Length, i => i % 3.0), (h, i) => Tanh(h * x[i])),
    };

    public static TheoryData<string> Names => [.. Recursions.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_scan_has_the_values_of_its_steps_and_their_gradient(string name) => ForEach([4, 19], (n, rng) =>
    {
        var written = ExprFunction.Of(n, x => Recursions[name](WrittenOut, x));
        Check(n, x => Recursions[name](Expr.Scan, x), x => written.Evaluate(x), rng);
        StraightCodeTests.AssertSameBits(n, x => Sum(Square(Recursions[name](Expr.Scan, x))), rng);
    });

    [Fact]
    public void Three_series_go_in_step() => ForEach([1, 6], (n, rng) => Check(
        n,
        x => Scan(1, x, Exp(x), Log(x), (h, a, b, c) => Tanh(h * a) * b + c)[^1],
        x => [x.Aggregate(1.0, (h, v) => Math.Tanh(h * v) * Math.Exp(v) + Math.Log(v))],
        rng));

    [Fact]
    public void The_graph_of_a_scan_and_its_gradient_does_not_grow_with_its_length()
    {
        static int Nodes(int steps)
        {
            Expr x = Input(Shape.Vector(steps)), total = Sum(Recursions["matrix state"](Expr.Scan, x));
            return Graph.Order([total, Adjoints.Gradient(total, x, One)]).Count;
        }

        Assert.Equal(Nodes(100), Nodes(100_000));
    }

    [Fact]
    public void Data_that_a_branch_of_the_step_passes_over_may_be_NaN()
    {
        double[] y = [0.3, double.NaN, -0.2, 0.5];
        Model Define(Scanner scan) => Model.Define(m =>
        {
            Expr gain = m.Sample("gain", Dist.Normal(0, 1));
            m.Factor(-Square(scan(gain, y, (h, v) => Where(Equal(v, v), Tanh(h + gain * v), h))));
        });

        (Model looped, Model written) = (Define(Expr.Scan), Define(WrittenOut));
        ModelPoint point = looped.DrawPrior(new Rng(1));
        Slopes.AssertNear(written.LogDensity(written.DrawPrior(new Rng(1))), looped.LogDensity(point));
        Blocks.AssertGradient(looped, looped.Block(), point, new Rng(2));
        Blocks.Refused(m => m.Factor(Scan(m.Sample("a", Dist.Normal(0, 1)), y, (h, v) => Tanh(h * v))), "factor 0", "NaN at [1]");
    }

    [Fact]
    public void A_matrix_that_a_step_factorises_must_be_symmetric() => Blocks.Refused(
        m => m.Factor(Scan(m.Sample("a", Dist.HalfNormal(1)), new double[3], (h, _) => Expr.Cholesky(h * Mat.Init(2, 2, (i, j) => i == j ? 3 : i))[1, 1])),
        "factor 0",
        "symmetric");

    [Fact]
    public void A_jump_inside_a_step_is_seen()
    {
        double[] y = [0.3, 0.9, -0.2, 0.5, -0.7, 0.1];
        Model model = Model.Define(m =>
        {
            Expr threshold = m.Sample("threshold", Dist.Normal(0, 1)), sd = m.Sample("sd", Dist.Exponential(1));
            m.Observe(Dist.Normal(Scan(0, y[..^1], (h, v) => Where(h > threshold, 0.5 * h, -h) + v), sd), y);
        });
        Assert.Equal([false, true], model.Layout.Variables.Select(model.Density.IsSmooth));
    }

    [Fact]
    public void A_checkpoints_hash_sees_inside_loops_and_does_not_change_with_use()
    {
        static Expr[] Graphs(Expr x) =>
        [
            Scan(x[0], new double[3], (h, _) => Sin(h)),
            Scan(x[0], new double[3], (h, _) => Cos(h)),
            Ode((_, y) => Sin(y), x[0], 0, 1),
            Ode((_, y) => Cos(y), x[0], 0, 1),
            Ode((_, y) => Cos(y), x[0], 0, 1, new() { RelativeTolerance = 1e-3 }),
            new SparseMat(1, 1, [0], [0], [2]).Times(x),
            new SparseMat(1, 1, [0], [0], [3]).Times(x),
        ];
        static ulong Hash(Expr root) => new GraphHash([]).Of([root])[0];

        Expr input = Input(Shape.Vector(1));
        Expr[] used = Graphs(input);
        Array.ForEach(used, root => Adjoints.Gradient(root, input, One));
        Assert.Equal(Graphs(Input(Shape.Vector(1))).Select(Hash), used.Select(Hash));
        Assert.Distinct(used.Select(Hash));
    }

    private static Expr WrittenOut(Expr initial, Expr inputs, Func<Expr, Expr, Expr> step)
    {
        List<Expr> states = [initial];
        for (int t = 0; t < inputs.Length; t++)
        {
            states.Add(step(states[^1], inputs[t]));
        }

        return initial.IsScalar ? Concat([.. states]) : Concat([.. states]).Reshape(states.Count, initial.Size);
    }

    private static Expr Riccati(Expr p, Expr a, Expr noise)
    {
        Expr gain = SolveLower(Expr.Cholesky(p + noise * Mat.Identity(2)), p);
        return Dot(Dot(a, p - Dot(Transpose(gain), gain)), Transpose(a)) + Mat.Identity(2);
    }
}
