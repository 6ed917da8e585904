using FsCheck;
using FsCheck.Fluent;

namespace Mcmc.Testing;

/// <summary>Grows and shrinks random trees of operators.</summary>
internal static class Composition<TState>
{
    /// <summary>Trees no deeper than a depth, which take no more than so many steps of their leaves in a step.</summary>
    public static Gen<Transition<TState>> Grow(Gen<Transition<TState>> leaves, int steps, int depth)
    {
        if (depth == 0)
        {
            return leaves;
        }

        Gen<Transition<TState>> whole = Grow(leaves, steps, depth - 1);
        List<Gen<Transition<TState>>> choices =
        [
            leaves,
            whole.Select(part => part.TryReverse() ?? part.Named("named")),
            from first in whole from second in whole from weight in Gen.Choose(1, 9) select Kernel.Mix((weight, first), (10 - weight, second)),
            whole.ArrayOf(3).Select(parts => parts.All(part => part.IsReversible && !part.TunesAnywhere) ? ByState(parts) : Kernel.Mix(parts)),
        ];
        if (steps >= 2)
        {
            Gen<Transition<TState>> half = Grow(leaves, steps / 2, depth - 1);
            choices.Add(from first in half from second in half select first.Then(second));
            choices.Add(half.Select(part => part.HasReversal ? part.Palindrome() : part.Named("named")));
            choices.Add(half.Select(part => part.Repeat(2).Named("twice")));
        }

        if (steps >= 3)
        {
            choices.Add(Grow(leaves, steps / 3, depth - 1).ArrayOf(3).Select(Kernel.Cycle));
        }

        return Gen.OneOf(choices);
    }

    /// <summary>Each part alone, then the tree with one part left out, then with one part shrunk.</summary>
    public static IEnumerable<Transition<TState>> Shrink(Transition<TState> kernel)
    {
        Transition<TState>[] parts = [.. kernel.Parts.OfType<Transition<TState>>()];
        Func<Transition<TState>[], Transition<TState>>? rebuild = kernel switch
        {
            Cycle<TState> => Kernel.Cycle,
            Mix<TState> or MixByState<TState> => Kernel.Mix,
            Repeat<TState> repeat => inner => repeat.Around(inner[0]),
            _ => null,
        };
        IEnumerable<int> places = Enumerable.Range(0, parts.Length);
        if (rebuild is null)
        {
            return [];
        }

        Transition<TState> Replacing(int place, Transition<TState>[] others) => rebuild([.. parts[..place], .. others, .. parts[(place + 1)..]]);
        IEnumerable<Transition<TState>> shorter = parts.Length > 2 ? places.Select(place => Replacing(place, [])) : [];
        IEnumerable<Transition<TState>> simpler = places.SelectMany(place => Shrink(parts[place]).Select(shrunk => Replacing(place, [shrunk])));
        return parts.Concat(shorter).Concat(simpler);
    }

    /// <summary>About how many branches a step has, if each leaf has a typical number.</summary>
    public static double Branches(Transition kernel) => kernel switch
    {
        Cycle<TState> => kernel.Parts.Aggregate(1.0, (product, part) => product * Branches(part)),
        Mix<TState> => kernel.Parts.Sum(Branches),
        MixByState<TState> => 2 * kernel.Parts.Sum(Branches),
        Repeat<TState> repeat => Math.Pow(Branches(repeat.Inner), repeat.Times),
        _ => 6,
    };

    private static Transition<TState> ByState(Transition<TState>[] parts) => Kernel.MixByState([.. parts.Select((part, i) => (WeightOf(i), part))]);

    private static Func<TState, double> WeightOf(int part) => state => 1 + (Checksum(state) + part) % 4;

    // Unlike a hash code, the letters and digits of a state's text are the same in every process.
    private static int Checksum(TState state) => $"{state}".Where(char.IsLetterOrDigit).Sum(letter => letter);
}
