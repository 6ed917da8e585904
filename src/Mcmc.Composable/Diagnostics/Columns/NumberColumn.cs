using System.Globalization;

namespace Mcmc;

/// <summary>One column, with the chains end to end. Rows that get no number hold the value for "absent".</summary>
internal sealed class NumberColumn : ColumnNode
{
    private readonly double[] _values;

    public NumberColumn(string name, int rows, double absent = double.NaN)
    {
        (Name, Absent, _values) = (name, absent, GC.AllocateUninitializedArray<double>(rows));
        Array.Fill(_values, absent);
    }

    public string Name { get; }

    public double Absent { get; }

    public ReadOnlySpan<double> Values => _values;

    /// <summary>Whether a value that was there was NaN, which otherwise looks like an absent one.</summary>
    public bool HeldNaN { get; private set; }

    public static bool Holds(Type type) => type.IsEnum || Type.GetTypeCode(type) is >= TypeCode.Boolean and <= TypeCode.Decimal;

    public void Add(double value, int row)
    {
        _values[row] = value;
        HeldNaN |= double.IsNaN(value);
    }

    public override void Add(object? value, int row)
    {
        if (value is not null)
        {
            Add(value switch { double number => number, char letter => letter, _ => Convert.ToDouble(value, CultureInfo.InvariantCulture) }, row);
        }
    }

    public override IEnumerable<NumberColumn> Columns() => [this];

    public double[][] ByChain(int[] lengths)
    {
        int start = 0;
        return [.. lengths.Select(length => _values[start..(start += length)])];
    }
}
