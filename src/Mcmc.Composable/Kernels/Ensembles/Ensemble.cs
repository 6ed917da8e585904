namespace Mcmc;

/// <summary>The walkers of one chain. A trace's columns are those of one walker, and its summary allows for their dependence.</summary>
/// <param name="Walkers">The walkers.</param>
public sealed record Ensemble<TState>(Vec<TState> Walkers) : IEnsemble
{
    int IEnsemble.Count => Walkers.Length;

    object? IEnsemble.this[int index] => Walkers[index];
}

/// <summary>Makes ensembles.</summary>
public static class Ensemble
{
    /// <summary>An ensemble whose walkers are a function of their index. They should be scattered in every direction.</summary>
    public static Ensemble<TState> Init<TState>(int walkers, Func<int, TState> walker)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(walkers, 2);
        return new(Vec.Init(walkers, walker));
    }
}

/// <summary>An ensemble, whatever its state.</summary>
internal interface IEnsemble
{
    int Count { get; }

    object? this[int index] { get; }
}
