namespace Mcmc.Testing;

/// <summary>Finds the smallest part of a composition that fails a law.</summary>
internal static class Blame
{
    private const int MostTests = 200, ShownParts = 4;

    public static Verdict Narrow<TState>(Transition<TState> kernel, Func<Transition<TState>, Verdict> law, Verdict verdict)
    {
        if (verdict.Holds || !kernel.TestableParts.Any())
        {
            return verdict;
        }

        (Transition<TState> culprit, Verdict own, int tests) = (kernel, verdict, 0);
        var pending = new Queue<Transition<TState>>(kernel.TestableParts.Distinct());
        while (tests++ < MostTests && pending.TryDequeue(out Transition<TState>? piece))
        {
            if (law(piece) is { Holds: false } failure)
            {
                (culprit, own, pending) = (piece, failure, new(piece.TestableParts.Distinct()));
            }
        }

        string finding = ReferenceEquals(culprit, kernel) ? "" : $"\nThe smallest part that fails is {Describe(culprit)}. Alone: {own.Reason}";
        string rest = pending.Count > 0 ? Text.Invariant($"\nThe search stopped after {MostTests} parts.")
            : culprit.TestableParts.Any() ? $"\nEach part of {Describe(culprit)} passes alone at this effort, so look at how they are put together." : "";
        return verdict with { Culprit = culprit, Reason = verdict.Reason + finding + rest };
    }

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
