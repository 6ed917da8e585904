namespace Mcmc;

// The covariance functions of Gaussian processes, as in Rasmussen and Williams (2006), chapter 4.
public sealed partial class Expr
{
    /// <summary>The covariance matrix sd^2 exp(-r^2 / 2), where r is the distance between two points.</summary>
    /// <param name="x">The points: a vector, or a matrix with a row for each.</param>
    /// <param name="sd">The standard deviation at each point.</param>
    /// <param name="lengthScale">The unit of distance: a number, or one for each column of x.</param>
    public static Expr SquaredExponentialCovariance(Expr x, Expr sd, Expr lengthScale) => SquaredExponentialCovariance(x, x, sd, lengthScale);

    /// <summary>The same covariance between two sets of points: a row for each of x, and a column for each of the others.</summary>
    public static Expr SquaredExponentialCovariance(Expr x, Expr others, Expr sd, Expr lengthScale)
    {
        (Expr squares, Expr unit) = SquaredDistances(x, others, lengthScale, (a, b) => a - b);
        return Square(Positive(sd)) * Exp(-0.5 / Square(unit) * squares);
    }

    /// <summary>The Matérn covariance matrix, whose process is rougher than that of the squared exponential.</summary>
    /// <param name="x">The points: a vector, or a matrix with a row for each.</param>
    /// <param name="sd">The standard deviation at each point.</param>
    /// <param name="lengthScale">The unit of distance: a number, or one for each column of x.</param>
    /// <param name="smoothness">0.5, which gives sd^2 exp(-r) at the distance r, or 1.5 or 2.5.</param>
    public static Expr MaternCovariance(Expr x, Expr sd, Expr lengthScale, double smoothness) => MaternCovariance(x, x, sd, lengthScale, smoothness);

    /// <summary>The same covariance between two sets of points: a row for each of x, and a column for each of the others.</summary>
    public static Expr MaternCovariance(Expr x, Expr others, Expr sd, Expr lengthScale, double smoothness)
    {
        if (smoothness is not (0.5 or 1.5 or 2.5))
        {
            Require.Fail(nameof(smoothness), "0.5, 1.5 or 2.5", smoothness);
        }

        (Expr squares, Expr unit) = SquaredDistances(x, others, lengthScale, (a, b) => a - b);
        Expr r = Math.Sqrt(2 * smoothness) / Abs(unit) * Sqrt(squares);
        Expr polynomial = smoothness == 0.5 ? One : smoothness == 1.5 ? 1 + r : 1 + r + 1.0 / 3 * Square(r);
        return Square(Positive(sd)) * (polynomial * Exp(-r));
    }

    /// <summary>The covariance matrix sd^2 (1 + r^2 / (2 shape))^-shape at the distance r, which mixes many length scales.</summary>
    /// <param name="x">The points: a vector, or a matrix with a row for each.</param>
    /// <param name="sd">The standard deviation at each point.</param>
    /// <param name="lengthScale">The unit of distance: a number, or one for each column of x.</param>
    /// <param name="shape">The larger it is, the nearer this is to the squared exponential.</param>
    public static Expr RationalQuadraticCovariance(Expr x, Expr sd, Expr lengthScale, Expr shape) => RationalQuadraticCovariance(x, x, sd, lengthScale, shape);

    /// <summary>The same covariance between two sets of points: a row for each of x, and a column for each of the others.</summary>
    public static Expr RationalQuadraticCovariance(Expr x, Expr others, Expr sd, Expr lengthScale, Expr shape)
    {
        (Expr squares, Expr unit) = SquaredDistances(x, others, lengthScale, (a, b) => a - b);
        return Square(Positive(sd)) * Exp(-Positive(shape) * Log1p(0.5 / (shape * Square(unit)) * squares));
    }

    /// <summary>The covariance matrix sd^2 exp(-2 sin^2(pi d / period) / lengthScale^2) at the difference d, as a product over the columns of x.</summary>
    /// <param name="x">The points: a vector, or a matrix with a row for each.</param>
    /// <param name="sd">The standard deviation at each point.</param>
    /// <param name="lengthScale">The unit of distance: a number, or one for each column of x.</param>
    /// <param name="period">The distance after which the process repeats.</param>
    public static Expr PeriodicCovariance(Expr x, Expr sd, Expr lengthScale, Expr period) => PeriodicCovariance(x, x, sd, lengthScale, period);

    /// <summary>The same covariance between two sets of points: a row for each of x, and a column for each of the others.</summary>
    public static Expr PeriodicCovariance(Expr x, Expr others, Expr sd, Expr lengthScale, Expr period)
    {
        // The sine of a difference, by its formula, takes two sines for each point and none for each pair.
        Expr rate = Math.PI / Positive(period);
        (Expr squares, Expr unit) = SquaredDistances(x, others, lengthScale, (a, b) => Sin(rate * a) * Cos(rate * b) - Cos(rate * a) * Sin(rate * b));
        return Square(Positive(sd)) * Exp(-2 / Square(unit) * squares);
    }

    /// <summary>The squared distances are Squares / Unit^2. A single length scale is kept apart, so that the squares of data are computed once.</summary>
    private static (Expr Squares, Expr Unit) SquaredDistances(Expr x, Expr others, Expr lengthScale, Func<Expr, Expr, Expr> difference)
    {
        if (NotNull(x).IsScalar || NotNull(others).IsScalar || x.Columns != others.Columns)
        {
            throw new ArgumentException($"A covariance needs points in vectors, or in matrices of one width, but is given {x.Shape} and {others.Shape}.");
        }

        if (!NotNull(lengthScale).IsScalar && lengthScale.Shape != Shape.Vector(x.Columns))
        {
            throw new ArgumentException($"lengthScale must be a number, or one for each column of {x.Shape}, but is {lengthScale.Shape}.", nameof(lengthScale));
        }

        Expr squares = Zero.Fill(Shape.Matrix(x.Length, others.Length));
        for (int k = 0; k < x.Columns; k++)
        {
            Expr down = (x.Rank == 2 ? x.Column(k) : x).Reshape(x.Length, 1), across = (others.Rank == 2 ? others.Column(k) : others).Reshape(1, others.Length);
            Expr weight = lengthScale.IsScalar ? One : Pow(Positive(lengthScale[k], nameof(lengthScale)), -2), term = weight * Square(difference(down, across));
            squares = k == 0 ? term : squares + term;
        }

        return (squares, lengthScale.IsScalar ? Positive(lengthScale) : One);
    }

    private static Expr Positive(Expr x, [System.Runtime.CompilerServices.CallerArgumentExpression(nameof(x))] string name = "") =>
        !NotNull(x, name).IsScalar ? throw new ArgumentException($"{name} of a covariance must be a number, but is {x.Shape}.", name)
        : x.IsConstant ? Require.Positive(x.Values[0], name)
        : x;
}
