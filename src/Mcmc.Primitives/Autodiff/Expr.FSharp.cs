using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace Mcmc;

// F# finds an operator by its name on the operand's own type, and never among extensions. Unlike C#'s operators, these may be generic,
// so they take lists and numbers of any type and unit. C# does not see them as operators, so none of its expressions changes its meaning.
[SuppressMessage("Naming", "CA1707", Justification = "These are the names that F# looks for.")]
public sealed partial class Expr
{
    /// <summary>The sum, for F#.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Expr op_Addition<T>(Expr x, T y)
        where T : struct, IConvertible => x + OfData(y);

    /// <summary>The sum, for F#.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Expr op_Addition<T>(T x, Expr y)
        where T : struct, IConvertible => OfData(x) + y;

    /// <summary>The sum, for F#.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Expr op_Addition<T>(Expr x, IEnumerable<T> y)
        where T : struct, IConvertible => x + OfData(y);

    /// <summary>The sum, for F#.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Expr op_Addition<T>(IEnumerable<T> x, Expr y)
        where T : struct, IConvertible => OfData(x) + y;

    /// <summary>The difference, for F#.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Expr op_Subtraction<T>(Expr x, T y)
        where T : struct, IConvertible => x - OfData(y);

    /// <summary>The difference, for F#.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Expr op_Subtraction<T>(T x, Expr y)
        where T : struct, IConvertible => OfData(x) - y;

    /// <summary>The difference, for F#.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Expr op_Subtraction<T>(Expr x, IEnumerable<T> y)
        where T : struct, IConvertible => x - OfData(y);

    /// <summary>The difference, for F#.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Expr op_Subtraction<T>(IEnumerable<T> x, Expr y)
        where T : struct, IConvertible => OfData(x) - y;

    /// <summary>The product, for F#.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Expr op_Multiply<T>(Expr x, T y)
        where T : struct, IConvertible => x * OfData(y);

    /// <summary>The product, for F#.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Expr op_Multiply<T>(T x, Expr y)
        where T : struct, IConvertible => OfData(x) * y;

    /// <summary>The product, for F#.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Expr op_Multiply<T>(Expr x, IEnumerable<T> y)
        where T : struct, IConvertible => x * OfData(y);

    /// <summary>The product, for F#.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Expr op_Multiply<T>(IEnumerable<T> x, Expr y)
        where T : struct, IConvertible => OfData(x) * y;

    /// <summary>The quotient, for F#.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Expr op_Division<T>(Expr x, T y)
        where T : struct, IConvertible => x / OfData(y);

    /// <summary>The quotient, for F#.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Expr op_Division<T>(T x, Expr y)
        where T : struct, IConvertible => OfData(x) / y;

    /// <summary>The quotient, for F#.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Expr op_Division<T>(Expr x, IEnumerable<T> y)
        where T : struct, IConvertible => x / OfData(y);

    /// <summary>The quotient, for F#.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Expr op_Division<T>(IEnumerable<T> x, Expr y)
        where T : struct, IConvertible => OfData(x) / y;

    /// <summary>Each element to a whole power, for F#'s <c>x ** 2</c>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Expr Pow(Expr x, int power) => Pow(x, (double)power);

    /// <summary>The quotient, for F#'s <c>List.average</c>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Expr DivideByInt(Expr x, int count) => x / count;

    private static Expr OfData<T>(T value)
        where T : struct, IConvertible => ToNumber(value);

    private static Expr OfData<T>(IEnumerable<T> values)
        where T : struct, IConvertible => Constant([.. values.Select(ToNumber)]);

    private static double ToNumber<T>(T value)
        where T : struct, IConvertible =>
        value is char ? throw new ArgumentException("Numbers are needed here, but this is text.", nameof(value)) : value.ToDouble(CultureInfo.InvariantCulture);
}
