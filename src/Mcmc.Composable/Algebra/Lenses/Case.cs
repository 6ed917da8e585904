namespace Mcmc;

/// <summary>Makes cases.</summary>
public static class Case
{
    /// <summary>The states that are of one subtype, as in a hierarchy of C# records.</summary>
    public static Case<TState, TCase> Of<TState, TCase>()
        where TCase : TState => new(typeof(TCase).Name, state => state is TCase, state => (TCase)state!, value => value);

    /// <summary>A case with any contents, such as one of an F# union. The contents must hold all of the state, in the same coordinates.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="contains">Whether a state is of this case.</param>
    /// <param name="get">The contents of a state. It is called only on states of this case.</param>
    /// <param name="make">The state with these contents.</param>
    public static Case<TState, TCase> Of<TState, TCase>(string name, Func<TState, bool> contains, Func<TState, TCase> get, Func<TCase, TState> make)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(contains);
        ArgumentNullException.ThrowIfNull(get);
        ArgumentNullException.ThrowIfNull(make);
        return new(name, contains, get, make);
    }

    /// <summary>The states that pass a test, such as the vectors of some length.</summary>
    public static Case<TState, TState> Where<TState>(string name, Func<TState, bool> contains)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(contains);
        return new(name, contains, state => state, state => state) { Contents = Lens.Identity<TState>() };
    }
}

/// <summary>Some of the states, such as those of one model, and the way to what they hold. Make one with <see cref="Case"/>.</summary>
public sealed class Case<TState, TCase>
{
    private readonly Func<TState, bool> _contains;
    private readonly Func<TState, TCase> _get;
    private readonly Func<TCase, TState> _make;

    internal Case(string name, Func<TState, bool> contains, Func<TState, TCase> get, Func<TCase, TState> make) =>
        (Name, _contains, _get, _make) = (name, contains, get, make);

    /// <summary>What the case is called in trees and errors.</summary>
    public string Name { get; }

    /// <summary>The contents as a lens. It must be used only on states of this case.</summary>
    public Lens<TState, TCase> Contents { get => field ??= new(Name, _get, (_, contents) => _make(contents)); internal init; }

    /// <summary>Whether a state is of this case.</summary>
    public bool Contains(TState state) => _contains(state);

    /// <summary>The contents of a state that is of this case.</summary>
    public TCase Get(TState state) => _get(state);

    /// <summary>The state with these contents.</summary>
    public TState Make(TCase contents) => _make(contents);

    /// <summary>The case's name.</summary>
    public override string ToString() => Name;
}
