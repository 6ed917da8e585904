namespace Mcmc;

/// <summary>The variate and the parameters of an elementwise density.</summary>
internal readonly ref struct Inputs(Operand x, Operand a, Operand b = default, Operand c = default)
{
    public readonly Operand X = x, A = a, B = b, C = c;

    /// <summary>The length of the first span among them, and 1 if there is none.</summary>
    public int Length => X.IsSpan ? X.Count : A.IsSpan ? A.Count : B.IsSpan ? B.Count : C.Count;

    /// <summary>The parameters that have one value for each element.</summary>
    public Slots Varying => (A.IsSpan ? Slots.A : 0) | (B.IsSpan ? Slots.B : 0) | (C.IsSpan ? Slots.C : 0);
}

/// <summary>Where the derivatives go. Each span is empty, or has as many numbers as its input.</summary>
internal readonly ref struct Gradients(Span<double> x, Span<double> a, Span<double> b = default, Span<double> c = default)
{
    public readonly Span<double> X = x, A = a, B = b, C = c;
}
