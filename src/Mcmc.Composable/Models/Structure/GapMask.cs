namespace Mcmc;

/// <summary>Which points of some data count in the likelihood. A point is a number, or a vector or matrix of a multivariate distribution.</summary>
internal sealed class GapMask
{
    private static readonly GapMask OneNumber = new(Dist.Flat(), Shape.Scalar, _ => false);

    private readonly Shape _data, _points;

    /// <param name="distribution">The distribution of the data.</param>
    /// <param name="data">The shape of the data.</param>
    /// <param name="isGap">Whether the point at an index is left out.</param>
    public GapMask(Dist distribution, Shape data, Func<int, bool> isGap)
    {
        (_data, _points) = (data, PointsOf(distribution, data));
        Present = [.. Enumerable.Range(0, _points.Size).Where(point => !isGap(point))];
        Absent = [.. Enumerable.Range(0, _points.Size).Where(isGap)];
        if (Absent.Length > 0 && distribution is { EventRank: 0, Support: not Interval })
        {
            throw new ArgumentException($"the elements of {distribution} are not independent, so none can be left out.");
        }
    }

    public int[] Present { get; }

    public int[] Absent { get; }

    /// <summary>The places in the data of all numbers of the points that are present.</summary>
    public int[] PresentNumbers => [.. Present.SelectMany(point => Enumerable.Range(point * Width, Width)).Except(Holes)];

    /// <summary>The gaps inside a series, which is one point and sums them out itself. They stay NaN.</summary>
    private int[] Holes { get; init; } = [];

    private int Width => _data.Size / Math.Max(1, _points.Size);

    public static GapMask None(Dist distribution, Shape data) => data.Rank == 0 ? OneNumber : new(distribution, data, _ => false);

    /// <summary>The points that are NaN.</summary>
    public static GapMask In(Dist distribution, Expr data)
    {
        if (distribution is SeriesDist)
        {
            return new(distribution, data.Shape, _ => false) { Holes = [.. Enumerable.Range(0, data.Size).Where(k => double.IsNaN(data.Values[k]))] };
        }

        Shape points = PointsOf(distribution, data.Shape);
        int width = data.Size / Math.Max(1, points.Size);
        bool IsGap(int point) => data.Values.Slice(point * width, width).Count(double.NaN) is var count and > 0 && (count == width
            ? true
            : throw new ArgumentException($"the point{points.Subscript(point)} is partly NaN, but {distribution} can leave out only whole points."));
        return new(distribution, data.Shape, IsGap);
    }

    /// <summary>The data with a copy of a present point in each gap, or zeros if there is none, so that formulas meet no NaN.</summary>
    public Expr Filled(Expr data)
    {
        if (Absent.Length == 0 && Holes.Length == 0)
        {
            return data;
        }

        double[] values = data.Values.ToArray();
        Array.ForEach(Holes, index => values[index] = double.NaN);
        double[] filler = Present.Length > 0 ? values.AsSpan(Present[0] * Width, Width).ToArray() : new double[Width];

        // An infinity is to be reported where it stands, and not in a copy.
        filler = Array.ConvertAll(filler, value => double.IsFinite(value) ? value : 0);
        Array.ForEach(Absent, point => filler.CopyTo(values, point * Width));
        return Expr.Constant(values, _data);
    }

    /// <summary>An array with an element for each point or each number, made zero at the gaps. A gap then adds nothing to a gradient.</summary>
    public Expr Masked(Expr array)
    {
        if (Absent.Length == 0 || Present.Length == 0)
        {
            return Absent.Length == 0 ? array : Expr.Zero.Fill(array.Shape);
        }

        double[] mask = new double[array.Size];
        Array.ForEach(array.Shape == _points ? Present : array.Shape == _data ? PresentNumbers : [], index => mask[index] = 1);
        return mask.Contains(1) ? Expr.Where(Expr.Constant(mask, array.Shape), array, 0) : array;
    }

    /// <summary>The log likelihood as if the gaps' rows had been dropped, with every shortcut. Null for a distribution that cannot be taken apart.</summary>
    public Expr? TotalOfPresent(Dist distribution, Expr data, ModelOptions options)
    {
        if (Present.Length == 0 || distribution is not Univariate whole)
        {
            return Present.Length == 0 ? Expr.Zero : null;
        }

        Func<Expr, Expr> pick = Picker(Present);
        Univariate part = whole.Part(pick);
        return part.Shortcut(pick(data), options) ?? part.Density(pick(data));
    }

    /// <summary>Takes some numbers from anything that fills the data's shape.</summary>
    public Func<Expr, Expr> Picker(int[] numbers)
    {
        var selection = new Selection(numbers);
        return array => selection.Of(array.Fill(_data)).Fill(Shape.Vector(numbers.Length));
    }

    private static Shape PointsOf(Dist distribution, Shape data) =>
        distribution.EventRank == 0 ? data : distribution.EventRank >= data.Rank ? Shape.Scalar : Shape.Vector(data.Rows);
}
