using System.Collections.Concurrent;

namespace Mcmc;

public static partial class Target
{
    /// <summary>
    /// A target on a state of your own, written with expressions. <c>Within</c> then gets the Markov blanket and the gradient of any part.
    /// The function is recorded once for each shape of the state, so it must depend on nothing else that changes.
    /// </summary>
    /// <param name="logDensity">s => the log density, in which <c>s[lens]</c> is a part of the state.</param>
    public static Target<TState> Define<TState>(Func<Fields<TState>, Expr> logDensity) =>
        new DefinedTarget<TState>(logDensity ?? throw new ArgumentNullException(nameof(logDensity)));
}

internal sealed class DefinedTarget<TState>(Func<Fields<TState>, Expr> logDensity) : Target<TState>
{
    private const int MostShapes = 5_000;

    private readonly Lock _recording = new();
    private readonly ConcurrentBag<FieldConditional<TState, TState>> _idle = [];
    private volatile Recording<TState>[] _recordings = [];

    public override bool HasGradient => typeof(TState) == typeof(Vec<double>);

    public override double LogDensity(TState state)
    {
        Recording<TState> recording = RecordingOf(state);
        double[] values = new double[recording.Size];
        recording.TryRead(state, values);
        return recording.LogDensity(new(recording.Density.Layout, values));
    }

    public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
    {
        // The blanket of the whole state is the whole density.
        FieldConditional<TState, TState> whole = _idle.TryTake(out FieldConditional<TState, TState>? idle) ? idle : new(this, Lens.Identity<TState>());
        TState state = FieldConditional<TState, TState>.PartOf(x);
        if (!whole.HasShapeOf(state))
        {
            whole.Given(state);
        }

        double result = whole.LogDensity(x, gradient);
        _idle.Add(whole);
        return result;
    }

    public override Conditional<TState, TPart> ConditionalOf<TPart>(Lens<TState, TPart> lens) =>
        lens is { ChangesScale: false } ? new FieldConditional<TState, TPart>(this, lens) : base.ConditionalOf(lens);

    public Recording<TState> RecordingOf(TState state) => Find(state) ?? Record(state);

    private Recording<TState>? Find(TState state)
    {
        foreach (Recording<TState> recording in _recordings)
        {
            if (recording.TryRead(state, []))
            {
                return recording;
            }
        }

        return null;
    }

    private Recording<TState> Record(TState state)
    {
        lock (_recording)
        {
            if (Find(state) is { } known)
            {
                return known;
            }

            if (_recordings.Length == MostShapes)
            {
                throw new InvalidOperationException(
                    Text.Invariant($"The state has had {MostShapes:N0} shapes. Read a part that takes many values by s[lens], not by Known."));
            }

            _recordings = [.. _recordings, new(logDensity, state)];
            return _recordings[^1];
        }
    }
}
