namespace Mcmc;

/// <summary>Makes bijections. The built-in ones carry a gradient through, so gradient kernels can use them.</summary>
public static class Bijection
{
    /// <summary>u = log x, for a positive number.</summary>
    public static Bijection<double, double> Log { get; } = new("Log", Math.Log, Math.Exp, u => u)
    {
        Derivatives = u =>
        {
            double x = Math.Exp(u);
            return new(x, x, u, 1);
        },
    };

    /// <summary>u = log(x / (1 - x)), for a number between 0 and 1.</summary>
    public static Bijection<double, double> Logit { get; } = Smooth("Logit", x => Math.Log(x / (1 - x)), u =>
    {
        double tail = Math.Exp(-Math.Abs(u)), large = 1 / (1 + tail), small = tail * large;
        double x = u >= 0 ? large : small;
        return new(x, large * small, 2 * Math.Log(large) - Math.Abs(u), 1 - 2 * x);
    });

    /// <summary>u = (x - shift) / scale. The scale may be negative.</summary>
    public static Bijection<double, double> Affine(double shift, double scale)
    {
        Require.Finite(shift);
        if (Require.Finite(scale) == 0)
        {
            Require.Fail(nameof(scale), "other than zero", scale);
        }

        double logScale = Math.Log(Math.Abs(scale));
        return Smooth(Text.Invariant($"Affine({shift}, {scale})"), x => (x - shift) / scale, u => new(shift + scale * u, scale, logScale, 0));
    }

    /// <summary>Opens an interval out to the whole line. One of the bounds may be infinite.</summary>
    public static Bijection<double, double> Interval(double lower, double upper)
    {
        if (!(lower < upper) || (double.IsInfinity(lower) && double.IsInfinity(upper)))
        {
            throw new ArgumentException(Text.Invariant($"lower must be below upper, and one must be finite, but they are {lower} and {upper}."), nameof(lower));
        }

        Bijection<double, double> whole =
            double.IsInfinity(upper) ? Affine(lower, 1).Then(Log) :
            double.IsInfinity(lower) ? Affine(upper, -1).Then(Log) :
            Affine(lower, upper - lower).Then(Logit);
        return Smooth(Text.Invariant($"Interval({lower}, {upper})"), whole.Forward, whole.Derivatives!);
    }

    /// <summary>A bijection of the user's own.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="forward">From a state to its coordinates.</param>
    /// <param name="inverse">From coordinates to the state.</param>
    /// <param name="logJacobian">log |det d state / d coordinates|, at the coordinates.</param>
    public static Bijection<TState, TCoordinates> Of<TState, TCoordinates>(
        string name, Func<TState, TCoordinates> forward, Func<TCoordinates, TState> inverse, Func<TCoordinates, double> logJacobian)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(forward);
        ArgumentNullException.ThrowIfNull(inverse);
        ArgumentNullException.ThrowIfNull(logJacobian);
        return new(name, forward, inverse, logJacobian);
    }

    /// <summary>The same bijection on every element of a vector.</summary>
    public static Bijection<Vec<double>, Vec<double>> Elementwise(this Bijection<double, double> each)
    {
        ArgumentNullException.ThrowIfNull(each);
        return new(each.Name, x => Vec.Init(x.Length, i => each.Forward(x[i])), u => Vec.Init(u.Length, i => each.Inverse(u[i])), u => u.Sum(each.LogJacobian))
        {
            Derivatives = each.Derivatives,
        };
    }

    /// <summary>The bijection on <paramref name="length"/> elements of a vector from <paramref name="start"/> on. The others stay as they are.</summary>
    public static Bijection<Vec<double>, Vec<double>> At(this Bijection<double, double> each, int start, int length = 1)
    {
        Bijection<Vec<double>, Vec<double>> all = each.Elementwise();
        Lens<Vec<double>, Vec<double>> range = Lens.Slice<double>(start, length);
        Vec<double> Forward(Vec<double> x) => range.Set(x, all.Forward(range.Get(x)));
        Vec<double> Inverse(Vec<double> u) => range.Set(u, all.Inverse(range.Get(u)));
        return new(each.Name + range.Name, Forward, Inverse, u => all.LogJacobian(range.Get(u)))
        {
            DerivativesAt = each.Derivatives is { } inside ? (i, u) => i >= start && i - start < length ? inside(u) : new(u, 1, 0, 0) : null,
        };
    }

    /// <summary>A bijection of numbers that carries a gradient through, as the built-in ones do.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="forward">From a number to its coordinate.</param>
    /// <param name="inverse">From a coordinate to the number, with its derivatives.</param>
    public static Bijection<double, double> Smooth(string name, Func<double, double> forward, Func<double, ScalarMap> inverse)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(forward);
        ArgumentNullException.ThrowIfNull(inverse);
        return new(name, forward, u => inverse(u).Value, u => inverse(u).LogJacobian) { Derivatives = inverse };
    }
}
