namespace Mcmc;

public sealed partial class Expr
{
    /// <summary>e to the power of each element.</summary>
    public static Expr Exp(Expr x) => Algebra.Apply(Code.Exp, x);

    /// <summary>The natural logarithm of each element.</summary>
    public static Expr Log(Expr x) => Algebra.Apply(Code.Log, x);

    /// <summary>log(1 + x), accurate near zero.</summary>
    public static Expr Log1p(Expr x) => Algebra.Apply(Code.Log1p, x);

    /// <summary>exp(x) - 1, accurate near zero.</summary>
    public static Expr Expm1(Expr x) => Algebra.Apply(Code.Expm1, x);

    /// <summary>log(1 + exp(x)), without overflow.</summary>
    public static Expr Log1pExp(Expr x) => Algebra.Apply(Code.Log1pExp, x);

    /// <summary>1 / (1 + exp(-x)), the inverse of the logit.</summary>
    public static Expr Sigmoid(Expr x) => Algebra.Apply(Code.Sigmoid, x);

    /// <summary>The square root of each element. Its derivative at 0 is taken as 0.</summary>
    public static Expr Sqrt(Expr x) => Algebra.Apply(Code.Sqrt, x);

    /// <summary>The absolute value of each element.</summary>
    public static Expr Abs(Expr x) => Algebra.Apply(Code.Abs, x);

    /// <summary>Each element rounded down. Its derivative is 0.</summary>
    public static Expr Floor(Expr x) => Algebra.Apply(Code.Floor, x);

    /// <summary>The hyperbolic tangent of each element.</summary>
    public static Expr Tanh(Expr x) => Algebra.Apply(Code.Tanh, x);

    /// <summary>The log of the gamma function of each element.</summary>
    public static Expr LogGamma(Expr x) => Algebra.Apply(Code.LogGamma, x);

    /// <summary>The log of the standard normal distribution function, accurate in both tails.</summary>
    public static Expr NormalLogCdf(Expr x) => Algebra.Apply(Code.NormalLogCdf, x);

    /// <summary>The sine of each element.</summary>
    public static Expr Sin(Expr x) => Mapped.Sin.Of(x);

    /// <summary>The cosine of each element.</summary>
    public static Expr Cos(Expr x) => Mapped.Cos.Of(x);

    /// <summary>The tangent of each element.</summary>
    public static Expr Tan(Expr x) => Mapped.Tan.Of(x);

    /// <summary>The inverse tangent of each element.</summary>
    public static Expr Atan(Expr x) => Mapped.Atan.Of(x);

    /// <summary>log(x / (1 - x)).</summary>
    public static Expr Logit(Expr x) => Log(x) - Log1p(-x);

    /// <summary>The square of each element.</summary>
    public static Expr Square(Expr x) => x * x;

    /// <summary>Each element to a power. For a power below 1, the derivative at 0 is taken as 0.</summary>
    public static Expr Pow(Expr x, double power) => power switch
    {
        -2 => One / Square(x),
        -1 => One / x,
        0 => One.Fill(NotNull(x).Shape),
        0.5 => Sqrt(x),
        1 => NotNull(x),
        2 => Square(x),
        3 => Square(x) * x,
        4 => Square(Square(x)),
        _ => Mapped.Pow.Of(x, power),
    };

    /// <summary>Each element to a power. For a power below 1, the derivative at 0 is taken as 0.</summary>
    public static Expr Pow(Expr x, Expr power) => NotNull(power).IsConstant && power.IsScalar ? Pow(x, power.Values[0]) : Mapped.Pow.Of(x, power);

    /// <summary>The greater of x and y, element by element.</summary>
    public static Expr Max(Expr x, Expr y) => Algebra.Apply(Code.Max, x, y);

    /// <summary>The lesser of x and y, element by element.</summary>
    public static Expr Min(Expr x, Expr y) => -Max(-x, -y);

    /// <summary>log(exp(a) + exp(b) + ...), element by element and without overflow.</summary>
    public static Expr LogAddExp(params Expr[] terms)
    {
        ArgumentNullException.ThrowIfNull(terms);
        ArgumentOutOfRangeException.ThrowIfZero(terms.Length, nameof(terms));
        Shape shape = Algebra.CommonShape(terms);
        return terms.Length == 1 ? terms[0]
            : shape.Rank == 0 ? LogSumExp(Concat(terms))
            : Node(LogAddExpOperation.Each, shape, Array.ConvertAll(terms, term => term.Fill(shape)));
    }

    /// <summary>A function of your own on each element. Both functions must be pure, as chains call them from several threads.</summary>
    public static Expr Map(Expr x, Func<double, double> function, Func<double, double> derivative)
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentNullException.ThrowIfNull(derivative);
        var slope = new Mapped((a, _, _) => derivative(a), (_, _) => null);
        return new Mapped((a, _, _) => function(a), (node, _) => slope.Of(node.Args[0])).Of(x);
    }

    /// <summary>An operation of your own from the elements of x to a vector. Both functions must be pure, as chains call them from several threads.</summary>
    /// <param name="x">The argument. Join several with <see cref="Concat"/>.</param>
    /// <param name="length">The length of the result.</param>
    /// <param name="function">(x, y) => writes the result to y.</param>
    /// <param name="derivative">(x, y, dy, dx) => writes to dx[i] the sum over j of dy[j] times the derivative of y[j] by x[i].</param>
    public static Expr Custom(Expr x, int length, VectorFunction function, VectorDerivative derivative)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        ArgumentNullException.ThrowIfNull(function);
        ArgumentNullException.ThrowIfNull(derivative);
        return Node(new CustomOperation(function, derivative), Shape.Vector(length), [NotNull(x)]);
    }

    internal static Expr NotNull(Expr x, [System.Runtime.CompilerServices.CallerArgumentExpression(nameof(x))] string name = "") =>
        x ?? throw new ArgumentNullException(name);
}
