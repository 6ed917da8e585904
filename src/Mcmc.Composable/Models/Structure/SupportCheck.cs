namespace Mcmc;

/// <summary>
/// Refuses a point with a value outside its support. The ends count as inside, since a right draw can round onto them.
/// A value that was set by its coordinates is inside by construction.
/// </summary>
internal sealed class SupportCheck
{
    private readonly Layout _layout;
    private readonly (Quantity Variable, double[] Least, double[] Greatest)[] _boxes;
    private readonly (Quantity Variable, Lazy<Routine> Outside)[] _others;

    public SupportCheck(Layout layout)
    {
        _layout = layout;
        List<(Quantity, double[], double[])> boxes = [];
        List<(Quantity, Lazy<Routine>)> others = [];
        foreach (Quantity variable in layout.Variables)
        {
            if (variable.Support is Interval { Least.IsConstant: true, Greatest.IsConstant: true } box)
            {
                boxes.Add((variable, box.Least.Fill(variable.Shape).Values.ToArray(), box.Greatest.Fill(variable.Shape).Values.ToArray()));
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
        ReadOnlySpan<double> numbers = _layout.NumbersOf(point);
        foreach ((Quantity variable, double[] least, double[] greatest) in _boxes)
        {
            ReadOnlySpan<double> values = numbers.Slice(variable.Offset, least.Length);
            for (int i = 0; i < values.Length; i++)
            {
                if (!(values[i] >= least[i] && values[i] <= greatest[i]) && !HasCoordinates(numbers, variable))
                {
                    throw Refusal(point, variable, i);
                }
            }
        }

        foreach ((Quantity variable, Lazy<Routine> outside) in _others)
        {
            if (!HasCoordinates(numbers, variable) && _layout.Evaluate(outside.Value, point).AsSpan().IndexOfAnyExcept(0) is >= 0 and int element)
            {
                throw Refusal(point, variable, element);
            }
        }
    }

    private static bool HasCoordinates(ReadOnlySpan<double> numbers, Quantity variable) =>
        variable.CoordinateOffset >= 0 && variable.CoordinateOffset < numbers.Length && !double.IsNaN(numbers[variable.CoordinateOffset]);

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
