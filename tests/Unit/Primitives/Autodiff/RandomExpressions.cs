namespace Mcmc.Tests.Primitives;

/// <summary>Grows random expressions from some leaves. They reuse one another, so that the rewrites meet shared nodes.</summary>
internal sealed class RandomExpressions(Rng rng, params Twin[] leaves)
{
    /// <summary>Either side of a SIMD vector, of four of them, and of one and two strips.</summary>
    public static readonly int[] Lengths = [0, 1, 2, 7, 8, 9, 31, 33, Call.StripLength - 1, Call.StripLength, Call.StripLength + 1, 2 * Call.StripLength + 3];

    private readonly List<Twin> _made = [.. leaves];

    public T Any<T>(params IReadOnlyList<T> choices) => choices[rng.Integer(choices.Count)];

    public static double[] Numbers(int length, Func<double> draw) => [.. Enumerable.Range(0, length).Select(_ => draw())];

    public Twin Data(int length) => Twin.Of(Numbers(length, () => rng.Uniform(-1.5, 1.5)));

    public int[] Indices(int length, int below) => [.. Enumerable.Range(0, length).Select(_ => rng.Integer(below))];

    public Twin Scalar(int depth) => Make(made => made.Expr.Rank == 0, depth, () => (depth <= 0 ? rng.Integer(2) : rng.Integer(7)) switch
    {
        0 => Twin.Of(Any(0, 1, -1, 2, 0.5, rng.Uniform(-2, 2))),
        1 when Leaf() is var leaf => leaf.At(rng.Integer(leaf.Size)),
        2 when Vector(OtherLength(), depth - 1) is var x => x.Size == 0 ? x.Sum() : x.At(rng.Integer(x.Size)),
        3 when Vector(OtherLength(), depth - 1) is var x => x.Sum() / Twin.Of(Math.Max(1, x.Size)),
        4 when Vector(Any(1, 3, 9), depth - 1) is var x => Twin.Init("logSumExp", Expr.LogSumExp(x.Expr), (_, _) => Dual.Log(Dual.Sum(x.Elements.Select(Dual.Exp))), x),
        _ => Pointwise(() => Scalar(depth - 1), () => Scalar(depth - 1)),
    });

    public Twin Vector(int n, int depth) => Make(made => made.Expr.Rank == 1 && made.Size == n, depth, () => (depth <= 0 ? rng.Integer(3) : rng.Integer(20)) switch
    {
        0 => Data(n),
        1 or 2 when Leaf() is var leaf => leaf.Size >= n ? leaf.Slice(rng.Integer(leaf.Size - n + 1), n) : leaf.Gather(Indices(n, leaf.Size)),
        3 when Vector(Math.Max(1, OtherLength()), depth - 1) is var x => x.Gather(Indices(n, x.Size)),
        4 => Vector(n + 1, depth - 1).Slice(rng.Integer(2), n),
        5 when rng.Integer(n + 1) is var k => Concat(k == 1 ? Scalar(depth - 1) : Vector(k, depth - 1), Vector(n - k, depth - 1)),
        6 when Any(1, 2, 3, 9) is var p => Matrix(n, p, depth - 1).Dot(Vector(p, depth - 1)),
        7 when Matrix(n, 3, depth - 1) is var a => Twin.Init("column", a.Expr.Column(1), (i, _) => a[i, 1], a),
        8 when n > 0 => Scan(Scalar(depth - 1), Vector(n - 1, depth - 1), Scalar(depth - 1).Tanh()),
        9 when n is > 0 and < 10 => Solve(Matrix(n, 2, depth - 1), Vector(n, depth - 1)),
        _ => Pointwise(() => Vector(n, depth - 1), () => rng.Bernoulli(0.4) ? Scalar(depth - 1) : Vector(n, depth - 1)),
    });

    public Twin Matrix(int n, int p, int depth) => Make(made => made.Expr.Rank == 2 && made.Expr.Length == n && made.Expr.Columns == p, depth, () => rng.Integer(depth <= 0 ? 3 : 9) switch
    {
        0 or 1 => Data(n * p).Reshape(n, p),
        2 => Vector(n * p, depth - 1).Reshape(n, p),
        3 when n > 0 => Matrix(p, n, depth - 1).Transpose(),
        4 => Matrix(3, p, depth - 1).Gather(Indices(n, 3)),
        5 => Matrix(n, 2, depth - 1).Dot(Matrix(2, p, depth - 1)),
        6 => Vector(n, depth - 1).Reshape(n, 1) * Vector(p, depth - 1).Reshape(1, p),
        _ => Pointwise(() => Matrix(n, p, depth - 1), () => Any<Func<Twin>>(() => Scalar(depth - 1), () => Vector(p, depth - 1), () => Matrix(n, 1, depth - 1), () => Matrix(n, p, depth - 1))()),
    });

    public Twin Positive(Twin x) => Any<Func<Twin>>(() => x.Tanh().Exp(), () => x * x + Twin.Of(0.5), () => (x * x + Twin.Of(1)).Sqrt(), () => Twin.Of(0.5) + x.Sigmoid())();

    private static Twin Concat(Twin a, Twin b) => new(Expr.Concat(a.Expr, b.Expr), [.. a.Elements, .. b.Elements], $"concat({a.Text}, {b.Text})");

    /// <summary>inv(L) b, where L L' = A A' + I.</summary>
    private static Twin Solve(Twin a, Twin b)
    {
        int n = b.Size;
        Twin c = a.Dot(a.Transpose()) + Twin.Of([.. Mat.Identity(n).Span]).Reshape(n, n);
        Dual[] lower = new Dual[n * n], x = new Dual[n];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                Dual rest = c[i, j] - Dual.Sum(Enumerable.Range(0, j).Select(k => lower[i * n + k] * lower[j * n + k]));
                lower[i * n + j] = i == j ? Dual.Sqrt(rest) : rest / lower[j * n + j];
            }

            x[i] = (b[i] - Dual.Sum(Enumerable.Range(0, i).Select(k => lower[i * n + k] * x[k]))) / lower[i * n + i];
        }

        return Twin.Init("solve", Expr.SolveLower(Expr.Cholesky(c.Expr), b.Expr), (i, _) => x[i], a, b);
    }

    private Twin Leaf() => Any(leaves);

    private int OtherLength() => rng.Bernoulli(0.5) ? Any(Lengths) : Any(_made).Expr.Length;

    private Twin Make(Predicate<Twin> fits, int depth, Func<Twin> make)
    {
        if (rng.Bernoulli(depth <= 0 ? 0.6 : 0.15) && _made.FindAll(fits) is { Count: > 0 } earlier)
        {
            return Any(earlier);
        }

        // Values stay moderate, so that rounding stays far below the tolerance.
        Twin made = make();
        _made.Add(Array.Exists(made.Elements, element => Math.Abs(element.Value) > 8) ? made.Tanh() : made);
        return _made[^1];
    }

    private Twin Pointwise(Func<Twin> whole, Func<Twin> other)
    {
        Twin a = whole();
        int kind = rng.Integer(26);
        Twin b = kind < 16 ? other() : a;
        (a, b) = rng.Bernoulli(0.5) ? (a, b) : (b, a);

        // A threshold that nothing else equals, since rounding could take a tie either way.
        Twin edge = Twin.Of(rng.Uniform(-0.5, 0.5));
        return kind switch
        {
            < 3 => a + b,
            < 5 => a - b,
            < 9 => a * b,
            < 11 => a / Positive(b),
            11 => Twin.Map("max", Expr.Max(a.Expr, b.Expr + edge.Expr), x => x[0].Value > (x[1] + edge[0]).Value ? x[0] : x[1] + edge[0], a, b),
            12 => Twin.Map("logAddExp", Expr.LogAddExp(a.Expr, b.Expr), x => Dual.Log(Dual.Exp(x[0]) + Dual.Exp(x[1])), a, b),
            13 when Positive(a) is var p => Twin.Map("pow", Expr.Pow(p.Expr, b.Tanh().Expr), x => Dual.Exp(Dual.Log(x[0]) * Dual.Tanh(x[1])), p, b),
            14 or 15 when Undefined(a - edge, b) is var branch => Twin.Map("where", Expr.Where(a.Expr > edge.Expr, branch.Expr, b.Expr), x => x[0].Value > edge[0].Value ? x[1] : x[2], a, branch, b),
            16 => Twin.Map("neg", -a.Expr, x => -x[0], a),
            17 => a.Exp(),
            18 => Positive(a).Log(),
            19 => Positive(a).Sqrt(),
            20 => a * a,
            21 => Twin.Map("sin", Expr.Sin(a.Expr), x => Dual.Sin(x[0]), a),
            22 => Twin.Map("log1pExp", Expr.Log1pExp(a.Expr), x => Dual.Log(1 + Dual.Exp(x[0])), a),
            23 when Positive(a) is var p => Twin.Map("logGamma", Expr.LogGamma(p.Expr), x => Dual.LogGamma(x[0]), p),
            24 => Twin.Map("abs", Expr.Abs(a.Expr - edge.Expr), x => x[0].Value < edge[0].Value ? edge[0] - x[0] : x[0] - edge[0], a),
            _ => a.Sigmoid(),
        };
    }

    /// <summary>NaN where the gap is negative, and tame where it is not.</summary>
    private Twin Undefined(Twin gap, Twin b) => Any<Func<Twin>>(() => gap * gap * gap.Log() * b, () => b * (gap * gap.Sqrt()), () => (b * gap * gap.Sqrt()).Tanh() / Positive(b))();

    private Twin Scan(Twin initial, Twin inputs, Twin k)
    {
        (Func<Expr, Expr, Expr> step, Func<Dual, Dual, Dual> plain) = Any<(Func<Expr, Expr, Expr>, Func<Dual, Dual, Dual>)>(
            ((h, x) => 0.9 * k.Expr * h + x, (h, x) => 0.9 * k[0] * h + x),
            ((h, x) => (k.Expr - h) * Expr.Tanh(x) / 2, (h, x) => (k[0] - h) * Dual.Tanh(x) / 2),
            ((h, x) => x - h / (2 + x * x) + 0.25 * h, (h, x) => x - h / (2 + x * x) + 0.25 * h),
            ((_, x) => k.Expr * x, (_, x) => k[0] * x),
            ((h, _) => h, (h, _) => h),
            ((h, x) => k.Expr * Expr.Sin(0.5 * h + x), (h, x) => k[0] * Dual.Sin(0.5 * h + x)));
        Dual state = initial[0];
        return Twin.Init("scan", Expr.Scan(initial.Expr, inputs.Expr, step), (t, _) => t == 0 ? state : state = plain(state, inputs[t - 1]), initial, inputs, k);
    }
}
