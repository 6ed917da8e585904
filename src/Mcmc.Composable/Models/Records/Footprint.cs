using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>
/// Which of a recording's values a lens sets, and their blanket. They are found by setting a slightly changed part and seeing where
/// its numbers land, so any lens will do, whether or not it is one of those that were read. One conditional owns it.
/// </summary>
internal sealed class Footprint<TState, TPart>(Recording<TState> recording, Lens<TState, TPart> lens)
{
    private const int Unmoved = -1, Computed = -2;

    private readonly Quantity[] _variables = recording.Density.Layout.Variables;
    private readonly double[] _rest = new double[recording.Size], _values = new double[recording.Size];
    private readonly MarkedPart<TState, TPart> _marked = new(lens);
    private ModelPoint? _point;
    private Quantity[] _moved = [], _fixed = [];
    private Conditional<ModelPoint, Vec<double>>? _blanket;

    // The moved variables as one vector. Each of its elements is a number of the part, by index, or else unmoved or computed.
    private double[] _block = [], _slopes = [];
    private int[] _sources = [];
    private bool _isComputed = true, _isPartItself;

    public Recording<TState> Recording => recording;

    /// <summary>Fixes the rest. A lens may set other values from one state to the next, so it is tried again each time.</summary>
    public void Given(TState state)
    {
        recording.TryRead(state, _rest);
        bool isMarked = _marked.TryRead(state, recording, _values);
        if (!(isMarked && TryGather() && LandsAsBefore()))
        {
            Trace(isMarked);
        }

        _blanket?.Given(_point ??= new(recording.Density.Layout, _rest));
    }

    /// <summary>Whether a part of so many numbers can go straight to its places, with no state made of it.</summary>
    public bool Takes(int length) => length == _marked.Marks.Length && !_isComputed && !recording.HasConditions;

    /// <summary>Reads a state. False if it has another shape, or differs from the rest outside the footprint.</summary>
    public bool TryMoveTo(TState state) => recording.TryRead(state, _values) && TryGather();

    public double LogDensityAt(ReadOnlySpan<double> part)
    {
        Place(part);
        return LogDensity();
    }

    public double LogDensityAt(ReadOnlySpan<double> part, Span<double> gradient)
    {
        if (_isPartItself)
        {
            return recording.Constant + _blanket!.LogDensity(part, gradient);
        }

        Place(part);
        return LogDensity(gradient);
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
        for (int i = 0; i < _sources.Length; i++)
        {
            if (_sources[i] != Unmoved)
            {
                gradient[_sources[i]] += _slopes[i];
            }
        }

        return recording.Constant + logDensity;
    }

    private static ReadOnlySpan<double> ValuesOf(Quantity variable, double[] values) => values.AsSpan(variable.Offset, variable.Shape.Size);

    // Bytes are compared in vectors, and doubles one by one.
    private static bool AreSame(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => MemoryMarshal.AsBytes(a).SequenceEqual(MemoryMarshal.AsBytes(b));

    private bool IsMoved(Quantity variable) => !AreSame(ValuesOf(variable, _values), ValuesOf(variable, _rest));

    private void Place(ReadOnlySpan<double> part)
    {
        for (int i = 0; i < _sources.Length; i++)
        {
            _block[i] = _sources[i] == Unmoved ? _block[i] : part[_sources[i]];
        }
    }

    private bool TryGather()
    {
        foreach (Quantity variable in _fixed)
        {
            if (IsMoved(variable))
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

    private bool LandsAsBefore()
    {
        ReadOnlySpan<double> marks = _marked.Marks;
        if (_isPartItself || _isComputed)
        {
            return _isPartItself && AreSame(marks, _block);
        }

        int i = 0;
        foreach (Quantity variable in _moved)
        {
            foreach (double old in ValuesOf(variable, _rest))
            {
                int source = _sources[i];
                if (source >= marks.Length || _block[i++] != (source == Unmoved ? old : marks[source]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>A part that cannot be marked may reach every value.</summary>
    private void Trace(bool isMarked)
    {
        Quantity[] moved = isMarked ? Array.FindAll(_variables, IsMoved) : _variables;
        if (_moved.Length + _fixed.Length < _variables.Length || !moved.AsSpan().SequenceEqual(_moved))
        {
            (_moved, _fixed, _block) = (moved, [.. _variables.Except(moved)], new double[moved.Sum(variable => variable.Shape.Size)]);
            (_slopes, _sources) = (new double[_block.Length], new int[_block.Length]);
            _blanket = moved.Length == 0 ? null : recording.ConditionalOf(Model.AsVector(recording.Density.Layout.BlockOf(moved, isUnconstrained: false)));
        }

        (_isComputed, _isPartItself) = (true, false);
        if (isMarked && _marked.IsReal && TryGather())
        {
            var indices = _marked.Marks.Index().DistinctBy(mark => mark.Item).ToDictionary(mark => mark.Item, mark => mark.Index);
            IEnumerable<double> rest = _moved.SelectMany(variable => ValuesOf(variable, _rest).ToArray());
            _sources = [.. _block.Zip(rest, (now, old) => now.Equals(old) ? Unmoved : indices.GetValueOrDefault(now, Computed))];
            _isComputed = _sources.Contains(Computed);
            _isPartItself = _block.Length > 0 && _sources.SequenceEqual(Enumerable.Range(0, _marked.Marks.Length));
        }
    }
}
