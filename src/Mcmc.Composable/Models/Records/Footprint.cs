namespace Mcmc;

/// <summary>
/// Which of a recording's values a lens sets, found by setting a slightly changed part and seeing where its numbers land.
/// So any lens will do, whether or not it is one of those that were read. One conditional owns it.
/// </summary>
internal sealed class Footprint<TState, TPart>(Recording<TState> recording, Lens<TState, TPart> lens)
{
    private const int Unmoved = -1, Computed = -2;
    private const double Nudge = 1.0 / (1 << 30);

    private static readonly bool HasNumbers = PartNumbers.AreListed(typeof(TPart), withIntegers: true);

    private readonly Quantity[] _variables = recording.Density.Layout.Variables;
    private readonly bool[] _isMoved = new bool[recording.Density.Layout.Variables.Length];
    private readonly double[] _rest = new double[recording.Size], _values = new double[recording.Size];

    // For each value, the index of the part's number that it is.
    private readonly int[] _sources = new int[recording.Size];
    private readonly List<double> _marks = [];
    private Quantity[] _moved = [], _fixed = [];
    private double[] _block = [], _slopes = [];
    private Conditional<ModelPoint, Vec<double>>? _blanket;
    private bool _isComputed;

    public Recording<TState> Recording => recording;

    /// <summary>Fixes the rest. A lens may set other values from one state to the next, so it is tried again each time.</summary>
    public void Given(TState state)
    {
        recording.TryRead(state, _rest);
        if (TryMark(state))
        {
            TraceMarks();
        }
        else
        {
            Array.Fill(_sources, Computed);
        }

        _isComputed = _sources.AsSpan().Contains(Computed);
        bool hasChanged = _moved.Length + _fixed.Length < _variables.Length;
        for (int i = 0; i < _variables.Length; i++)
        {
            bool isMoved = _sources.AsSpan(_variables[i].Offset, _variables[i].Shape.Size).ContainsAnyExcept(Unmoved);
            (hasChanged, _isMoved[i]) = (hasChanged || isMoved != _isMoved[i], isMoved);
        }

        if (hasChanged)
        {
            ChooseBlanket();
        }

        _blanket?.Given(new(recording.Density.Layout, _rest));
    }

    /// <summary>Reads a state. False if it has another shape, or differs from the rest outside the footprint.</summary>
    public bool TryMoveTo(TState state)
    {
        if (!recording.TryRead(state, _values))
        {
            return false;
        }

        foreach (Quantity variable in _fixed)
        {
            if (!ValuesOf(variable, _values).SequenceEqual(ValuesOf(variable, _rest)))
            {
                return false;
            }
        }

        int next = 0;
        foreach (Quantity variable in _moved)
        {
            ValuesOf(variable, _values).CopyTo(_block.AsSpan(next));
            next += variable.Shape.Size;
        }

        return true;
    }

    public double LogDensity() => recording.Constant + (_blanket?.LogDensity(Vec.Own(_block)) ?? 0);

    public double LogDensity(Span<double> gradient)
    {
        if (_isComputed)
        {
            throw new NotSupportedException(
                $"There is no gradient for {lens.Name}: the target reads a value that is computed from it, or its setter refuses a nearby value.");
        }

        double logDensity = _blanket?.LogDensity(_block, _slopes) ?? 0;
        gradient.Clear();
        int next = 0;
        foreach (Quantity variable in _moved)
        {
            foreach (int source in _sources.AsSpan(variable.Offset, variable.Shape.Size))
            {
                double slope = _slopes[next++];
                if (source != Unmoved)
                {
                    gradient[source] += slope;
                }
            }
        }

        return recording.Constant + logDensity;
    }

    private static ReadOnlySpan<double> ValuesOf(Quantity variable, double[] values) => values.AsSpan(variable.Offset, variable.Shape.Size);

    // A part on the edge of a case, or of what a setter allows, can be nudged only one way.
    private bool TryMark(TState state) => HasNumbers && (TryMark(state, Nudge) || TryMark(state, -Nudge));

    private bool TryMark(TState state, double nudge)
    {
        double Mark(double x)
        {
            _marks.Add(x + nudge * (_marks.Count + 1) * (1 + Math.Abs(x)));
            return _marks[^1];
        }

        _marks.Clear();
        try
        {
            return recording.TryRead(lens.Set(state, (TPart)PartNumbers.Map(lens.Get(state)!, Mark)), _values);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The user's code was shown a state that the chain had not proposed, and is free to refuse it.
            return false;
        }
    }

    private void TraceMarks()
    {
        Dictionary<double, int>? indices = null;
        for (int i = 0; i < _values.Length; i++)
        {
            if (_values[i].Equals(_rest[i]))
            {
                _sources[i] = Unmoved;
            }
            else if ((uint)_sources[i] >= _marks.Count || _marks[_sources[i]] != _values[i])
            {
                indices ??= _marks.Index().DistinctBy(mark => mark.Item).ToDictionary(mark => mark.Item, mark => mark.Index);
                _sources[i] = indices.GetValueOrDefault(_values[i], Computed);
            }
        }
    }

    private void ChooseBlanket()
    {
        (_moved, _fixed) = ([.. _variables.Where((_, i) => _isMoved[i])], [.. _variables.Where((_, i) => !_isMoved[i])]);
        _block = new double[_moved.Sum(variable => variable.Shape.Size)];
        _slopes = new double[_block.Length];
        _blanket = _moved.Length == 0 ? null : recording.ConditionalOf(Model.AsVector(recording.Density.Layout.BlockOf(_moved, isUnconstrained: false)));
    }
}
