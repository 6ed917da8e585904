namespace Mcmc.Testing;

/// <summary>One search for the smallest part of a composition that is at fault.</summary>
/// <param name="law">Holds a part to the law that the whole failed, or to as much of it as the part claims.</param>
/// <param name="keepsTarget">Whether a run of parts is stationary. Null where a part that fails can have no such excuse.</param>
internal sealed class Inquiry<TState>(Func<Transition<TState>, Verdict> law, Func<Transition<TState>, bool>? keepsTarget)
{
    private const int MostTests = 200, LongestRun = 4;

    private readonly Dictionary<Transition<TState>, Verdict> _verdicts = [];
    private string _note = "";

    public Verdict Narrow(Transition<TState> kernel, Verdict verdict)
    {
        Transition<TState> culprit = kernel;
        while (FaultyPartOf(culprit) is { } part)
        {
            culprit = part;
        }

        string finding = ReferenceEquals(culprit, kernel)
            ? "" : $"\nThe smallest part that fails is {Blame.Describe(culprit)}. Alone: {_verdicts[culprit].Reason}";
        return verdict with { Culprit = culprit, Reason = verdict.Reason + finding + _note };
    }

    private bool Fails(Transition<TState> part) => !(_verdicts.GetValueOrDefault(part) ?? (_verdicts[part] = law(part))).Holds;

    /// <summary>A collapsed draw fails alone and is right, if a later part redraws what it left out. So a cycle is searched from its end.</summary>
    private Transition<TState>? FaultyPartOf(Transition<TState> whole)
    {
        Transition<TState>[] parts = [.. whole.TestableParts];
        bool isInTurn = parts.Length > 1 && Runs.IsInTurn(whole);
        _note = parts.Length == 0 ? "" : $"\nEach part of {Blame.Describe(whole)} passes alone at this effort, so look at how they are put together.";
        foreach (int i in isInTurn ? Enumerable.Range(0, parts.Length).Reverse() : Enumerable.Range(0, parts.Length))
        {
            if (_verdicts.Count >= MostTests)
            {
                _note = Text.Invariant($"\nThe search stopped after {MostTests} parts.");
                return null;
            }

            if (!Fails(parts[i]))
            {
                continue;
            }

            if (isInTurn && IsMadeGood(whole, i, parts.Length))
            {
                _note = $"\n{Blame.Describe(parts[i])} keeps the target only together with what follows it, so the sweep cannot be run backwards. " +
                    "If it is a collapsed draw, make it one kernel with its redraw, by Collapsed.";
            }
            else if (IsOperatorAtFault(whole, parts))
            {
                _note = $"\nEvery part fails inside {whole.Name}, so look at that operator: its Jacobian, its conditional or its density.";
                return null;
            }
            else
            {
                return parts[i];
            }
        }

        return null;
    }

    private bool IsMadeGood(Transition<TState> cycle, int part, int count) => keepsTarget is not null
        && Enumerable.Range(part + 2, Math.Min(LongestRun - 1, count - part - 1)).Any(end => keepsTarget(Runs.Of(cycle, part..end)));

    /// <summary>Each testable part of an operator is that operator around a piece, so a fault of its own shows in them all.</summary>
    private bool IsOperatorAtFault(Transition<TState> whole, Transition<TState>[] parts) =>
        Runs.OriginalOf(whole) is { Parts.Count: 1 } and not Repeat<TState> && parts.Length > 1 && parts.Take(LongestRun).All(Fails);
}
