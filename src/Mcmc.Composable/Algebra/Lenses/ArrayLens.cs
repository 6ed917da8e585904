namespace Mcmc;

/// <summary>An array in the state, seen as a vector. Both ways it is copied, except in a sweep, which would then cost O(n^2).</summary>
internal sealed class ArrayLens<TState, T>(Lens<TState, T[]> array)
    : Lens<TState, Vec<T>>(array.Name, state => Vec.Of(array.Get(state)), (state, vector) => array.Set(state, vector.ToArray()))
{
    internal override TState SetWithoutCopy(TState state, Vec<T> part) => array.Set(state, part.Storage);
}
