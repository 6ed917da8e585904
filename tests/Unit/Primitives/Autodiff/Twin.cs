namespace Mcmc.Tests.Primitives;

/// <summary>An expression beside its elements at one point, row by row, as plain loops compute them.</summary>
internal sealed record Twin(Expr Expr, Dual[] Elements, string Text)
{
    public int Size => Elements.Length;

    public static Twin Of(double value) => new(value, [value], FormattableString.Invariant($"{value}"));

    public static Twin Of(double[] values) => new(values, Array.ConvertAll(values, value => (Dual)value), $"data{values.Length}");

    public static Twin operator +(Twin a, Twin b) => Map("add", a.Expr + b.Expr, x => x[0] + x[1], a, b);

    public static Twin operator -(Twin a, Twin b) => Map("sub", a.Expr - b.Expr, x => x[0] - x[1], a, b);

    public static Twin operator *(Twin a, Twin b) => Map("mul", a.Expr * b.Expr, x => x[0] * x[1], a, b);

    public static Twin operator /(Twin a, Twin b) => Map("div", a.Expr / b.Expr, x => x[0] / x[1], a, b);

    /// <summary>A formula on each element, with the arguments broadcast to the result.</summary>
    public static Twin Map(string name, Expr result, Func<Dual[], Dual> formula, params Twin[] args) => Init(name, result, (i, j) => formula(Array.ConvertAll(args, arg =>
        arg.Expr.Rank == 0 ? arg[0] : arg.Expr.Rank < result.Rank ? arg[j] : arg[i % arg.Expr.Length, j % arg.Expr.Columns])), args);

    public static Twin Init(string name, Expr result, Func<int, int, Dual> element, params Twin[] args)
    {
        string text = $"{name}({string.Join(", ", args.Select(arg => arg.Text))})";
        return new(result, [.. Enumerable.Range(0, result.Length * result.Columns).Select(k => element(k / result.Columns, k % result.Columns))], text.Length > 2000 ? $"{name}(...)" : text);
    }

    public Dual this[int index] => Elements[index];

    public Dual this[int row, int column] => Elements[row * Expr.Columns + column];

    public Twin Sum() => Init("sum", Expr.Sum(Expr), (_, _) => Dual.Sum(Elements), this);

    public Twin Exp() => Map("exp", Expr.Exp(Expr), x => Dual.Exp(x[0]), this);

    public Twin Log() => Map("log", Expr.Log(Expr), x => Dual.Log(x[0]), this);

    public Twin Sqrt() => Map("sqrt", Expr.Sqrt(Expr), x => Dual.Sqrt(x[0]), this);

    public Twin Tanh() => Map("tanh", Expr.Tanh(Expr), x => Dual.Tanh(x[0]), this);

    public Twin Sigmoid() => Map("sigmoid", Expr.Sigmoid(Expr), x => 1 / (1 + Dual.Exp(-x[0])), this);

    public Twin Gather(int[] indices) => Init("gather", Expr[indices], (i, j) => this[indices[i], j], this);

    public Twin Slice(int start, int length) => Init($"slice{start}+{length}", Expr.Slice(start, length), (i, j) => this[start + i, j], this);

    public Twin At(int index) => Init($"at{index}", Expr[index], (i, _) => this[index, i], this);

    public Twin Reshape(int rows, int columns) => this with { Expr = Expr.Reshape(rows, columns), Text = $"reshape{rows}x{columns}({Text})" };

    public Twin Transpose() => Init("transpose", Expr.Transpose(Expr), (i, j) => this[j, i], this);

    /// <summary>This matrix times a vector or a matrix.</summary>
    public Twin Dot(Twin other) =>
        Init("dot", Expr.Dot(Expr, other.Expr), (i, j) => Dual.Sum(Enumerable.Range(0, Expr.Columns).Select(k => this[i, k] * other[k, j])), this, other);
}
