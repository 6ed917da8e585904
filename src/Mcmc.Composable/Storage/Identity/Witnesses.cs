namespace Mcmc;

/// <summary>Functions cannot be compared, so a checkpoint holds some of their values: the target's at the start and at the last state, and the first draw.</summary>
internal sealed class Witnesses<TState, TKept>(Target<TState> target, Func<TState, TKept> keep, TState start)
{
    // Wide enough for sums taken in another order on another processor, and far below the effect of a changed datum.
    private const double Relative = 1e-10, Absolute = 1e-9;

    private double? _atStart;
    private (TState State, Digest Kept)? _first;

    public bool HasFirstDraw => _first is not null;

    /// <summary>After loading, the first draw as this program makes it.</summary>
    public TKept? FirstDraw { get; private set; }

    public void NoteFirstDraw(TState state, TKept kept) => _first = (state, Digest.Of(kept));

    public void Persist(StoredSnapshot snapshot, TState current)
    {
        TState savedStart = snapshot.Exchange("start", start), state = snapshot.Exchange("state", current);
        PersistLogDensity(snapshot, "log density at the start", savedStart, snapshot.IsLoading ? 0 : _atStart ??= target.LogDensity(start));
        PersistLogDensity(snapshot, "log density at the state", state, snapshot.IsLoading ? 0 : target.LogDensity(state));

        // A model picks its own starts, and a later release may pick others. Its steppers take nothing from the start that is not saved.
        if (snapshot.IsLoading && start is not IOwnedValue && !Digest.Of(savedStart).IsCloseTo(Digest.Of(start)))
        {
            throw new InvalidDataException($"It is of another run: the chain started at {Chain<TState>.Describe(savedStart)}, and now starts at {Chain<TState>.Describe(start)}.");
        }

        if (snapshot.Exchange("has a draw", HasFirstDraw))
        {
            _first = (snapshot.Exchange("state at the first draw", _first.GetValueOrDefault().State), snapshot.Exchange("first draw", _first.GetValueOrDefault().Kept));
            if (snapshot.IsLoading)
            {
                RequireSameFirstDraw(_first.Value.State, _first.Value.Kept);
            }
        }
    }

    private void PersistLogDensity(StoredSnapshot snapshot, string name, TState state, double value)
    {
        double saved = snapshot.Exchange(name, value);
        if (!snapshot.IsLoading)
        {
            return;
        }

        double now;
        try
        {
            now = target.LogDensity(state);
        }
        catch (Exception error)
        {
            throw new InvalidDataException($"It is of another model: the target fails at a saved state. {error.Message}", error);
        }

        if (!saved.Equals(now) && !(double.IsFinite(saved) && Math.Abs(saved - now) <= Absolute + Relative * Math.Abs(saved)))
        {
            throw new InvalidDataException(Text.Invariant($"It is of another model or other data: the {name} was {saved}, and is now {now}."));
        }
    }

    /// <summary>A function that gives something new at each call, such as the time, cannot be checked.</summary>
    private void RequireSameFirstDraw(TState state, Digest saved)
    {
        Digest now = Digest.Of(FirstDraw = keep(state));
        if (!saved.IsCloseTo(now) && Math.Abs(saved.Sum - now.Sum) > Relative * saved.Size && now == Digest.Of(keep(state)))
        {
            throw new InvalidDataException("It is of another run: what is kept of a state has changed.");
        }
    }
}
