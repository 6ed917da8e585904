namespace Mcmc.Testing;

/// <summary>Finds the smallest part of a composition that fails a law.</summary>
internal static class Blame
{
    private const int ShownParts = 4;

    public static Verdict Narrow<TState>(
        Transition<TState> kernel, Func<Transition<TState>, Verdict> law, Verdict verdict, Func<Transition<TState>, bool>? keepsTarget = null) =>
        verdict.Holds || !kernel.TestableParts.Any() ? verdict : new Inquiry<TState>(law, keepsTarget).Narrow(kernel, verdict);

    /// <summary>
    /// The part of a law that a piece of a kernel must obey. A sweep is right without detailed balance, and a kernel need not know its reversal.
    /// </summary>
    public static PairLaw Claim(PairLaw law, Transition whole, Transition part) =>
        law == PairLaw.Stationarity || (law == PairLaw.Balance && (ReferenceEquals(part, whole) || part.IsReversible)) ? law
        : part.HasReversal ? PairLaw.Reversal
        : law == PairLaw.Balance && !whole.IsReversible ? law
        : PairLaw.Stationarity;

    /// <summary>A kernel on one line: the way down through operators with one part, and then the parts.</summary>
    public static string Describe(Transition kernel)
    {
        Transition[] way = Way(kernel);
        IReadOnlyList<Transition> parts = way[^1].Parts;
        string listed = string.Join(", ", parts.Take(ShownParts).Select(part => KernelPath.Of(Way(part).Select(node => node.Name))));
        return KernelPath.Of(way.Select(node => node.Name)) + (parts.Count == 0 ? "" : $" [{listed}{(parts.Count > ShownParts ? ", ..." : "")}]");
    }

    private static Transition[] Way(Transition kernel) => [.. Tree.Walk(kernel, node => node.Parts is [_] one ? one : [])];
}
