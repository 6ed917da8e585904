namespace Mcmc;

/// <summary>A value that is some numbers and a reference to what they belong to, as a point belongs to its model. Only the numbers are saved.</summary>
internal interface IOwnedValue
{
    /// <summary>What gives the numbers their meaning, compared by reference.</summary>
    object Owner { get; }

    /// <summary>The leading numbers, which alone make an equal value. Any others are a cache.</summary>
    ReadOnlySpan<double> Values { get; }

    double[] ToNumbers();

    /// <summary>A value with the same owner.</summary>
    IOwnedValue FromNumbers(double[] numbers);
}
