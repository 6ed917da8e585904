namespace Mcmc;

/// <summary>Functions cannot be compared, so a checkpoint holds some of their values: two log densities, and the first draw.</summary>
internal sealed class Witnesses<TState, TKept>(Target<TState> target, Func<TState, TKept> keep, TState start, bool isStartDrawn)
{
    private double? _atStart;
    private (TState State, Digest Kept)? _first;

    public bool HasFirstDraw => _first is not null;

    /// <summary>After loading, the first draw as this program makes it.</summary>
    public TKept? FirstDraw { get; private set; }

    public void NoteFirstDraw(TState state, TKept kept) => _first = (state, Digest.Of(kept));

    /// <summary>Saves them, or refuses those of another run. It gives the saved state.</summary>
    public TState Persist(StoredSnapshot snapshot, Origin origin, TState current)
    {
        TState savedStart = snapshot.Exchange("start", start), state = snapshot.Exchange("state", current);
        PersistLogDensity(snapshot, origin, "log density at the start", savedStart, snapshot.IsLoading ? 0 : _atStart ??= target.LogDensity(start));
        PersistLogDensity(snapshot, origin, "log density at the state", state, snapshot.IsLoading ? 0 : target.LogDensity(state));

        // Another release may draw another start from the same seed.
        if (snapshot.IsLoading && (origin.IsHere || !isStartDrawn) && DigestOf(savedStart).Contradicts(DigestOf(start), origin))
        {
            (string before, string now) = (Chain<TState>.Describe(savedStart), Chain<TState>.Describe(start));
            throw new InvalidDataException($"It is of another run: the chain started at {before}, and now starts at {now}.");
        }

        if (snapshot.Exchange("has a draw", HasFirstDraw))
        {
            TState atFirstDraw = snapshot.Exchange("state at the first draw", _first.GetValueOrDefault().State);
            var kept = Digest.From(snapshot.Exchange("first draw", _first.GetValueOrDefault().Kept.Saved));
            if (snapshot.IsLoading)
            {
                RequireSameFirstDraw(atFirstDraw, kept, origin);
            }
        }

        return state;
    }

    private static Digest DigestOf(TState state) => Digest.Of(state is IOwnedValue point ? point.Values.ToArray() : state, readsMaps: true);

    private void PersistLogDensity(StoredSnapshot snapshot, Origin origin, string name, TState state, double value)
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

        if (!origin.AreClose(saved, now))
        {
            throw new InvalidDataException(Text.Invariant($"It is of another model or other data: the {name} was {saved}, and is now {now}."));
        }
    }

    /// <summary>A function that gives something new at each call, such as the time, cannot be checked.</summary>
    private void RequireSameFirstDraw(TState state, Digest saved, Origin origin)
    {
        Digest now = Digest.Of(FirstDraw = keep(state));
        if (saved.Contradicts(now, origin) && now == Digest.Of(keep(state)))
        {
            throw new InvalidDataException("It is of another run: what is kept of a state, or what the model records, has changed.");
        }

        // The next checkpoint has this program as its origin, so it must hold this program's rounding.
        _first = (state, now);
    }
}
