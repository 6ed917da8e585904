using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>
/// Ready Gibbs steps. Each takes a lens and two functions of the state: <c>prior</c> gives the parameters of the part's prior,
/// and <c>data</c> all that depends on the part. Neither may read the part itself. Given a lens on a vector of such parts,
/// a step sweeps them in turn, and the functions also take the index. The steps never read the target, so tempering refuses them.
/// </summary>
public static partial class Conjugate
{
    private static Gibbs<TState, TPart> Step<TState, TPart, TPrior, TData>(
        Lens<TState, TPart> lens,
        Func<TState, TPrior> prior,
        Func<TState, TData> data,
        Func<TPrior, TData, Rng, TPart> draw,
        [CallerMemberName] string family = "")
    {
        RequireAll(lens, prior, data);
        return new(lens, (state, rng) => draw(prior(state), data(state), rng), null) { Label = family };
    }

    // In turn and not all from one state, so that a part's prior may depend on its neighbours.
    private static EachSite<TState, TPart> Sweep<TState, TPart, TPrior, TData>(
        Lens<TState, Vec<TPart>> lens,
        Func<TState, int, TPrior> prior,
        Func<TState, int, TData> data,
        Func<TPrior, TData, Rng, TPart> draw,
        [CallerMemberName] string family = "")
    {
        RequireAll(lens, prior, data);
        var site = new SiteGibbs<TState, TPart>(lens.Name, (state, i, rng) => draw(prior(state, i), data(state, i), rng)) { Label = family };
        return new(site, lens, null, Scan.Fixed);
    }

    private static void RequireAll(object lens, Delegate prior, Delegate data)
    {
        ArgumentNullException.ThrowIfNull(lens);
        ArgumentNullException.ThrowIfNull(prior);
        ArgumentNullException.ThrowIfNull(data);
    }
}
