using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Makes lenses.</summary>
public static class Lens
{
    /// <summary>The lens with this getter and setter.</summary>
    /// <param name="get">Reads the part.</param>
    /// <param name="set">Gives a new state with the part replaced.</param>
    /// <param name="name">The part's name. C# finds it from the getter: <c>s => s.Beta</c> gives "Beta".</param>
    public static Lens<TState, TPart> Of<TState, TPart>(
        Func<TState, TPart> get, Func<TState, TPart, TState> set, [CallerArgumentExpression(nameof(get))] string? name = null) =>
        new(NameFrom(name), get, set);

    /// <summary>The lens whose part is the whole state.</summary>
    public static Lens<TState, TState> Identity<TState>() => IdentityLens<TState>.Instance;

    /// <summary>The lens on one element of a vector. Setting it copies the vector, so sweep all elements with <c>EachSite</c>.</summary>
    public static Lens<Vec<T>, T> Element<T>(int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        string name = Text.Invariant($"[{index}]");
        return new(name, x => index < x.Length ? x[index] : throw TooShort(name, x.Length), (x, value) => x.With(index, value));
    }

    /// <summary>The lens on <paramref name="length"/> elements of a vector from <paramref name="start"/> on. It passes on a gradient.</summary>
    public static Lens<Vec<T>, Vec<T>> Slice<T>(int start, int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        return new SliceLens<T>(Text.Invariant($"[{start}..{(long)start + length}]"), start, length);
    }

    /// <summary>The lens that sees an array in the state as a vector, for the kernels that move vectors. No array is ever changed.</summary>
    public static Lens<TState, Vec<T>> OfArray<TState, T>(Lens<TState, T[]> array) =>
        new ArrayLens<TState, T>(array ?? throw new ArgumentNullException(nameof(array)));

    internal static ArgumentException TooShort(string name, int length) =>
        new(Text.Invariant($"The lens {name} reaches past the end of a vector of length {length}."));

    private static string NameFrom(string? source)
    {
        int arrow = source?.IndexOf("=>", StringComparison.Ordinal) ?? -1;
        if (source is null || arrow < 0)
        {
            return string.IsNullOrWhiteSpace(source) ? "part" : source;
        }

        string body = source[(arrow + 2)..].Trim();
        string path = body[(body.IndexOf('.', StringComparison.Ordinal) + 1)..];
        return path.All(c => char.IsLetterOrDigit(c) || c is '_' or '.' or '[' or ']') ? path : "part";
    }

    private static class IdentityLens<TState>
    {
        public static readonly Lens<TState, TState> Instance = new("x", state => state, (_, state) => state);
    }
}
