namespace Mcmc;

/// <summary>Nudges each number of a part by its own amount, so that it can be known wherever it lands.</summary>
internal sealed class MarkedPart<TState, TPart>(Lens<TState, TPart> lens)
{
    private const double Nudge = 1.0 / (1 << 30);

    private readonly bool _hasNumbers = PartNumbers.AreListed(typeof(TPart), withIntegers: true);
    private double[] _marks = [];

    /// <summary>Whether the part is one that has a gradient. Only then are its marks kept.</summary>
    public bool IsReal { get; } = typeof(TPart) == typeof(Vec<double>) || typeof(TPart) == typeof(double);

    public double[] Marks => _marks;

    /// <summary>Reads the state with its part marked. A part on the edge of a case, or of what a setter allows, can be nudged only one way.</summary>
    public bool TryRead(TState state, Recording<TState> recording, double[] values) =>
        _hasNumbers && (TryRead(state, recording, values, Nudge) || TryRead(state, recording, values, -Nudge));

    private bool TryRead(TState state, Recording<TState> recording, double[] values, double nudge)
    {
        try
        {
            return recording.TryRead(lens.Set(state, Marked(lens.Get(state), nudge)), values);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The user's code was shown a state that the chain had not proposed, and is free to refuse it.
            return false;
        }
    }

    private TPart Marked(TPart part, double nudge)
    {
        if (!IsReal)
        {
            return Nudged(part, nudge);
        }

        ReadOnlySpan<double> numbers = PartNumbers.OfReal(in part);
        double[] marks = _marks = _marks.Length == numbers.Length ? _marks : new double[numbers.Length];
        for (int i = 0; i < marks.Length; i++)
        {
            marks[i] = numbers[i] + nudge * (i + 1) * (1 + Math.Abs(numbers[i]));
        }

        return typeof(TPart) == typeof(double) ? (TPart)(object)marks[0] : (TPart)(object)Vec.Own(marks);
    }

    private static TPart Nudged(TPart part, double nudge) => (TPart)PartNumbers.Map(part!, x => x + nudge * (1 + Math.Abs(x)));
}
