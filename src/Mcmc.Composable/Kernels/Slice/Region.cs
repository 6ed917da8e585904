namespace Mcmc;

/// <summary>A set of vectors that hit-and-run stays inside.</summary>
public sealed class Region
{
    private readonly Func<Vec<double>, bool>? _contains;
    private readonly Mat _a;
    private readonly Vec<double> _b;

    private Region(Func<Vec<double>, bool>? contains, Mat a, Vec<double> b) => (_contains, _a, _b) = (contains, a, b);

    /// <summary>The points with A x &lt;= b. It may be unbounded, but needs an interior: write an equality by dropping a coordinate.</summary>
    /// <param name="a">One row for each constraint.</param>
    /// <param name="b">The bounds.</param>
    public static Region Polytope(Mat a, Vec<double> b)
    {
        Information.Finite(a.Span, nameof(a));
        Require.Length(Information.Finite(b, nameof(b)).Length, a.Rows, nameof(b));
        return new(null, a, b);
    }

    /// <summary>The points that pass a test. The set need not be convex, though its separate pieces may then never be reached.</summary>
    public static Region Of(Func<Vec<double>, bool> contains) => new(contains ?? throw new ArgumentNullException(nameof(contains)), default, []);

    /// <summary>Whether the point is in the region.</summary>
    public bool Contains(Vec<double> x)
    {
        if (_contains is not null)
        {
            return _contains(x);
        }

        Require.Length(x.Length, _a.Columns, "A point of the polytope");
        for (int i = 0; i < _b.Length; i++)
        {
            if (!(Dense.Dot(_a.Row(i), x) <= _b[i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The t for which x + t direction meets the linear constraints. An end is infinite if none bounds it.</summary>
    internal (double Left, double Right) Chord(ReadOnlySpan<double> x, ReadOnlySpan<double> direction)
    {
        (double left, double right) = (double.NegativeInfinity, double.PositiveInfinity);
        for (int i = 0; i < _b.Length; i++)
        {
            double speed = Dense.Dot(_a.Row(i), direction), reach = (_b[i] - Dense.Dot(_a.Row(i), x)) / speed;
            (left, right) = speed > 0 ? (left, Math.Min(right, reach)) : speed < 0 ? (Math.Max(left, reach), right) : (left, right);
        }

        return (left, right);
    }
}
