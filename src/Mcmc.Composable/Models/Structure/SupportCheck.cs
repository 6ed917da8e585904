using System.Numerics;

namespace Mcmc;

/// <summary>
/// Refuses a point with a value outside its support. The ends count as inside, since a right draw can round onto them.
/// A value that was set by its coordinates is inside by construction.
/// </summary>
internal sealed class SupportCheck
{
    private readonly Layout _layout;
    private readonly double[] _least, _greatest;
    private readonly Quantity[] _boxes;
    private readonly (Quantity Variable, Lazy<Routine> Outside)[] _others;

    public SupportCheck(Layout layout)
    {
        _layout = layout;
        (_least, _greatest) = (new double[layout.Values.Size], new double[layout.Values.Size]);
        List<Quantity> boxes = [];
        List<(Quantity, Lazy<Routine>)> others = [];
        foreach (Quantity variable in layout.Variables)
        {
            if (variable.Support is Interval { Least.IsConstant: true, Greatest.IsConstant: true } box)
            {
                boxes.Add(variable);
                box.Least.Fill(variable.Shape).Values.CopyTo(_least.AsSpan(variable.Offset));
                box.Greatest.Fill(variable.Shape).Values.CopyTo(_greatest.AsSpan(variable.Offset));
            }
            else
            {
                others.Add((variable, new(() => layout.Compile(variable.Support!.Closure.Outside(variable.Node)))));
            }
        }

        (_boxes, _others) = ([.. boxes], [.. others]);
    }

    public void Require(ModelPoint point)
    {
        if (_others.Length > 0 || !AreSurelyInBoxes(_layout.NumbersOf(point)))
        {
            RequireEach(point);
        }
    }

    /// <summary>A quick test for a model of boxes alone, if it has enough values to fill a vector.</summary>
    private bool AreSurelyInBoxes(ReadOnlySpan<double> numbers)
    {
        ReadOnlySpan<double> least = _least, greatest = _greatest;
        if (least.Length < Vector<double>.Count)
        {
            return false;
        }

        // The last vector may overlap the one before it.
        int last = least.Length - Vector<double>.Count;
        Vector<long> inside = Vector<long>.AllBitsSet;
        for (int i = 0; i < least.Length; i += Vector<double>.Count)
        {
            int at = Math.Min(i, last);
            var values = Vector.Create(numbers[at..]);
            inside &= Vector.GreaterThanOrEqual(values, Vector.Create(least[at..])) & Vector.LessThanOrEqual(values, Vector.Create(greatest[at..]));
        }

        return inside == Vector<long>.AllBitsSet;
    }

    private void RequireEach(ModelPoint point)
    {
        ReadOnlySpan<double> numbers = _layout.NumbersOf(point);
        foreach (Quantity variable in _boxes)
        {
            for (int i = variable.Offset, end = i + variable.Shape.Size; i < end; i++)
            {
                if (!(numbers[i] >= _least[i] && numbers[i] <= _greatest[i]) && !variable.HasCoordinatesIn(numbers))
                {
                    throw Refusal(point, variable, i - variable.Offset);
                }
            }
        }

        foreach ((Quantity variable, Lazy<Routine> outside) in _others)
        {
            if (!variable.HasCoordinatesIn(numbers) && _layout.Evaluate(outside.Value, point).AsSpan().IndexOfAnyExcept(0) is >= 0 and int element)
            {
                throw Refusal(point, variable, element);
            }
        }
    }

    private InvalidOperationException Refusal(ModelPoint point, Quantity variable, int element)
    {
        Expr? ValueOf(Expr? bound) => bound is null ? null : Expr.Constant(_layout.Evaluate(_layout.Compile(bound), point), bound.Shape);
        ReadOnlySpan<double> values = _layout.Read(variable, point);
        (string name, string value, Support support) = variable.Support is Interval range
            ? (Layout.ColumnName(variable, element), Text.Of(values[element]), range with { Lower = ValueOf(range.Lower), Upper = ValueOf(range.Upper) })
            : (variable.Name, Vec.Of(values).ToString(), variable.Support!.Widest);
        return new($"The move leaves {name} at {value}, but it must be {support.Describe(element)} for {variable.Prior}. " +
            "Draw from the conditional within that support, or use model.KernelFor for this parameter.");
    }
}
