using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Visits the numbers of a part in order. A part is a number, a vector, an array, a matrix or a tuple of such parts.</summary>
internal static class PartNumbers
{
    public static bool AreListed(Type type, bool withIntegers) =>
        type == typeof(double) || type == typeof(Vec<double>) || type == typeof(double[]) || type == typeof(Mat)
        || (withIntegers && (type == typeof(int) || type == typeof(Vec<int>) || type == typeof(int[])))
        || (type.IsAssignableTo(typeof(ITuple)) && type.GenericTypeArguments.Length is > 0 and < 8
            && type.GenericTypeArguments.All(item => AreListed(item, withIntegers)));

    /// <summary>The numbers of a <c>double</c> or a <c>Vec&lt;double&gt;</c>, with no copy. Any other part has none.</summary>
    public static ReadOnlySpan<double> OfReal<TPart>(in TPart part) =>
        typeof(TPart) == typeof(double) ? new ReadOnlySpan<double>(in Unsafe.As<TPart, double>(ref Unsafe.AsRef(in part)))
        : part is Vec<double> vector ? vector.Span
        : [];

    public static Vec<double> Of(object part)
    {
        List<double> numbers = [];
        Append(part, numbers);
        return Vec.Own(numbers.ToArray());
    }

    /// <summary>A part of the same shape, with each number changed.</summary>
    public static object Map(object part, Func<double, double> change) => part switch
    {
        double x => change(x),
        int i => Whole(i, change),
        Vec<double> vector => Vec.Init(vector.Length, i => change(vector[i])),
        Vec<int> vector => Vec.Init(vector.Length, i => Whole(vector[i], change)),
        double[] array => Array.ConvertAll(array, x => change(x)),
        int[] array => Array.ConvertAll(array, i => Whole(i, change)),
        Mat matrix => new Mat(matrix.Rows, matrix.Columns, Array.ConvertAll(matrix.Span.ToArray(), x => change(x))),
        _ => Activator.CreateInstance(part.GetType(), [.. Items((ITuple)part).Select(item => Map(item, change))])!,
    };

    // An integer moves by one, in the direction of any change.
    private static int Whole(int number, Func<double, double> change) => number + Math.Sign(change(number) - number);

    private static IEnumerable<object> Items(ITuple tuple) => Enumerable.Range(0, tuple.Length).Select(i => tuple[i]!);

    private static void Append(object part, List<double> numbers)
    {
        switch (part)
        {
            case ITuple tuple:
                Items(tuple).ToList().ForEach(item => Append(item, numbers));
                break;
            case Mat matrix:
                numbers.AddRange(matrix.Span);
                break;
            case double x:
                numbers.Add(x);
                break;
            default:
                numbers.AddRange((IEnumerable<double>)part);
                break;
        }
    }
}
