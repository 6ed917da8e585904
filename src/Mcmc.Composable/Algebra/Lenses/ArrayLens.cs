namespace Mcmc;

/// <summary>An array in the state, seen as a vector. Both ways it is copied.</summary>
internal sealed class ArrayLens<TState, T>(Lens<TState, T[]> array)
    : Lens<TState, Vec<T>>(array.Name, state => Vec.Of(array.Get(state)), (state, vector) => array.Set(state, vector.ToArray()))
{
    internal override Lens<TState, TItem[]>? ArrayBehind<TItem>() => array as Lens<TState, TItem[]>;
}
