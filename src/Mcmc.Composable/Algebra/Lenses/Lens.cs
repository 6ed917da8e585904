using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Makes lenses.</summary>
public static partial class Lens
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

    /// <summary>The lens on the first of a pair. Under <c>AugmentJointly</c> and <c>Lift</c> it passes on the state's gradient.</summary>
    public static Lens<(TFirst, TSecond), TFirst> First<TFirst, TSecond>() => Halves<TFirst, TSecond>.First;

    /// <summary>The lens on the second of a pair.</summary>
    public static Lens<(TFirst, TSecond), TSecond> Second<TFirst, TSecond>() => Halves<TFirst, TSecond>.Second;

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

    /// <summary>
    /// The lens on the array that this one shows as a vector, or null if it does not end in <see cref="OfArray"/>.
    /// A sweep sets its own array through it, where a copy at each site would cost O(n^2).
    /// </summary>
    public static Lens<TState, T[]>? ArrayBehind<TState, T>(Lens<TState, Vec<T>> vector) =>
        (vector ?? throw new ArgumentNullException(nameof(vector))).ArrayBehind<T>();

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

    private sealed class IdentityLens<TState>() : Lens<TState, TState>("x", state => state, (_, state) => state)
    {
        public static readonly IdentityLens<TState> Instance = new();

        protected override Conditional<TState, TState> Condition(Target<TState> joint) => new Relay<TState, TState>(joint, joint, equalsJoint: true);
    }

    private static class Halves<TFirst, TSecond>
    {
        public static readonly Lens<(TFirst, TSecond), TFirst> First = new("state", pair => pair.Item1, (pair, x) => (x, pair.Item2));
        public static readonly Lens<(TFirst, TSecond), TSecond> Second = new("auxiliary", pair => pair.Item2, (pair, u) => (pair.Item1, u));
    }
}
