namespace Mcmc;

/// <summary>Makes elementwise nodes and sums, in the cheapest form that a look at their arguments can find.</summary>
internal static class Algebra
{
    public static Expr Apply(Code code, params Expr[] args)
    {
        Shape shape = Conform(args);
        return Simplify(code, args) is { } simpler ? simpler.Fill(shape) : Expr.Node(Formulas.Of(code), shape, args);
    }

    public static Shape CommonShape(ReadOnlySpan<Expr> args)
    {
        Shape shape = Shape.Scalar;
        foreach (Expr arg in args)
        {
            shape = Shape.Broadcast(shape, Expr.NotNull(arg, "x").Shape);
        }

        return shape;
    }

    /// <summary>Repeats rows and columns in place, so that each argument is a number or has the shape returned.</summary>
    public static Shape Conform(Expr[] args)
    {
        Shape shape = CommonShape(args);
        for (int i = 0; i < args.Length; i++)
        {
            args[i] = args[i].IsScalar ? args[i] : args[i].Fill(shape);
        }

        return shape;
    }

    public static Expr Sum(Expr x)
    {
        if (x.IsScalar || x.Size <= 1)
        {
            return x.Size == 0 ? Expr.Zero : x.View(0, Shape.Scalar);
        }

        (Expr scale, Expr rest) = Split(x);
        return scale * (rest.Code switch
        {
            Code.Fill => rest.Size * rest.Args[0],
            Code.Log => Expr.Node(SumOfLogs.Instance, Shape.Scalar, rest.Args),
            Code.Multiply when !rest.Args[0].IsScalar => Dot(rest.Args[0], rest.Args[1]),
            _ when rest.Operation == LogAddExpOperation.Each => Expr.Node(LogAddExpOperation.Summed, Shape.Scalar, rest.Args),
            _ => Expr.Node(SumOfProducts.Instance, Shape.Scalar, [rest]),
        });
    }

    /// <summary>An array as a number times an array. In a product the number always comes first.</summary>
    public static (Expr Scale, Expr Array) Split(Expr x) =>
        x.Code == Code.Multiply && x.Args[0].IsScalar && !x.IsScalar ? (x.Args[0], x.Args[1]) : (Expr.One, x);

    /// <summary>A product with the numbers drawn out in front, where a later sum or product absorbs them without a pass.</summary>
    public static Expr Product(Expr x, Expr y)
    {
        ((Expr a, Expr u), (Expr b, Expr v)) = (Split(x), Split(y));
        return a * b * (u * v);
    }

    /// <summary>A sum with the numbers drawn together, so that they take one pass.</summary>
    public static Expr Shift(Expr x, Expr by) =>
        by.IsScalar && x.Code == Code.Add && !x.IsScalar && x.Args[1].IsScalar ? x.Args[0] + (x.Args[1] + by) : x + by;

    /// <summary>The log of an exp, or of one times positive data, which takes no log at run time. Otherwise null.</summary>
    public static Expr? PlainLog(Expr x)
    {
        static Expr? Of(Expr factor) =>
            factor.Code == Code.Exp ? factor.Args[0] : factor.IsConstant && !(factor > 0).Values.Contains(0) ? Expr.Log(factor) : null;
        return x.Code == Code.Exp ? x.Args[0] : x.Code == Code.Multiply && Of(x.Args[0]) is { } a && Of(x.Args[1]) is { } b ? a + b : null;
    }

    private static Expr Dot(Expr x, Expr y)
    {
        ((Expr a, Expr u), (Expr b, Expr v)) = (Split(x), Split(y));
        return a * b * Expr.Node(SumOfProducts.Instance, Shape.Scalar, [u, v]);
    }

    private static Expr? Simplify(Code code, Expr[] args)
    {
        Expr a = args[0], b = args[^1];
        return code switch
        {
            Code.Add or Code.Subtract when b.Is(0) => a,
            Code.Add when a.Is(0) => b,
            Code.Add when IsNegation(b) => a - b.Args[1],
            Code.Add when IsNegation(a) => b - a.Args[1],
            Code.Subtract when a.Is(0) => -b,
            Code.Subtract when IsNegation(b) => a + b.Args[1],
            Code.Multiply => SimplifyProduct(a, b),
            Code.Divide when b.Is(1) => a,
            Code.Divide when b.IsScalar && !b.IsConstant && !a.IsScalar => Expr.One / b * a,
            Code.Times when a.Is(1) || b.Is(1) => a * b,
            Code.Log when a.Code == Code.Exp => a.Args[0],
            Code.Log when a.Code == Code.Sqrt && a.Args[0].Code != Code.Sqrt => 0.5 * Expr.Log(a.Args[0]),
            Code.Where when a.IsConstant && !a.Values.Contains(0) => args[1],
            Code.Where when a.IsConstant && !a.Values.ContainsAnyExcept(0) => b,
            _ => null,
        };
    }

    private static Expr? SimplifyProduct(Expr a, Expr b)
    {
        if (b.IsScalar && (!a.IsScalar || (b.IsConstant && !a.IsConstant)))
        {
            return b * a;
        }

        bool joins = a.IsScalar && b.Code == Code.Multiply && b.Args[0].IsScalar && (!b.IsScalar || (a.IsConstant && b.Args[0].IsConstant));
        if (!joins)
        {
            return a.Is(1) ? b : null;
        }

        // A long chain of factors could overflow where the steps that were written do not.
        Expr factor = a * b.Args[0];
        return factor.IsConstant && !double.IsNormal(factor.Values[0]) ? null : factor * b.Args[1];
    }

    private static bool IsNegation(Expr x) => x.Code == Code.Multiply && x.Args[0].Is(-1);
}
