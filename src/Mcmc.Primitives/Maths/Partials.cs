namespace Mcmc;

/// <summary>Where a function writes its derivatives, which start as zeros. Bit i of the mask asks for number i. The default asks for none.</summary>
internal readonly ref struct Partials(Span<double> values, int wanted)
{
    private readonly Span<double> _values = values;

    public double this[int index]
    {
        get => Wants(index) ? _values[index] : 0;
        set
        {
            if (Wants(index))
            {
                _values[index] = value;
            }
        }
    }

    public bool Wants(int index) => (wanted >> index & 1) != 0;

    /// <summary>The chain rule. A factor of zero clears even an infinite slope.</summary>
    public void Scale(double factor)
    {
        foreach (ref double value in _values)
        {
            value = factor == 0 ? 0 : factor * value;
        }
    }
}
