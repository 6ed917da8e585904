namespace Mcmc;

public static partial class Kernel
{
    /// <summary>
    /// Data augmentation (Tanner and Wong 1987): two exact draws, of a latent variable given the state and of the state given it alone.
    /// The variable is forgotten, so unlike a sweep over both the step is reversible. Tempering refuses it.
    /// </summary>
    /// <param name="impute">(x, rng) => u.</param>
    /// <param name="draw">(u, rng) => the new x. Whatever part of x is to stay the same must be carried in u.</param>
    public static Transition<TState> DataAugmentation<TState, TAuxiliary>(Func<TState, Rng, TAuxiliary> impute, Func<TAuxiliary, Rng, TState> draw)
    {
        ArgumentNullException.ThrowIfNull(impute);
        ArgumentNullException.ThrowIfNull(draw);
        return new Gibbs<TState, TState>(Lens.Identity<TState>(), (x, rng) => draw(impute(x, rng), rng), null) { Label = nameof(DataAugmentation) };
    }
}
