namespace Mcmc.Testing;

public static partial class Laws
{
    /// <summary>Finds a kernel's transition matrix on a finite space, by running it down every branch of its random choices.</summary>
    /// <param name="kernel">The kernel. If it tunes itself, it is frozen at its first settings.</param>
    /// <param name="target">The target.</param>
    /// <param name="states">Every state that the kernel can reach. Row i of the matrix is for the state at index i.</param>
    /// <exception cref="ArgumentException">
    /// The kernel makes a continuous draw, reaches a state that is not listed, has too many branches, or remembers earlier steps.
    /// </exception>
    public static ExactLaws<TState> Exact<TState>(Transition<TState> kernel, Target<TState> target, IEnumerable<TState> states)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        return new(kernel, new FiniteSpace<TState>(target, states));
    }
}

/// <summary>A kernel's exact transition matrix, and the laws that follow from it to within 1e-12.</summary>
public sealed class ExactLaws<TState>
{
    private const double Tolerance = 1e-12;
    private readonly Transition<TState> _kernel;
    private readonly FiniteSpace<TState> _space;
    private readonly FiniteChain? _chain;
    private readonly string? _fault;

    internal ExactLaws(Transition<TState> kernel, FiniteSpace<TState> space)
    {
        (_kernel, _space) = (kernel, space);
        try
        {
            _chain = new(new ExactMatrix<TState>(kernel, space).Find());
        }
        catch (FaultException fault)
        {
            _fault = fault.Message;
        }
    }

    /// <summary>The states, in the order of the matrix's rows.</summary>
    public Vec<TState> States => _space.States;

    /// <summary>The transition matrix, as a chain on the indices of the states.</summary>
    /// <exception cref="LawException">The kernel threw, or changed its input, so it has no matrix.</exception>
    public FiniteChain Chain => _chain ?? throw new LawException(Stationarity);

    /// <summary>Whether one step leaves the target's probabilities as they are.</summary>
    public Verdict Stationarity => field ??= Narrowed(laws => laws.JudgeStationarity());

    /// <summary>Whether as much probability flows from each state to each other as flows back.</summary>
    public Verdict DetailedBalance => field ??= Narrowed(laws => laws.JudgeBalance("Detailed balance", laws, "back"));

    /// <summary>Whether the flow from each state to each other equals the flow back under the kernel's <c>Reversed</c>.</summary>
    /// <exception cref="NotSupportedException">The kernel's reversal is not known.</exception>
    public Verdict Reversal => field ??= Narrowed(laws => laws.JudgeBalance("Balance against the reversal", new(laws._kernel.Reversed, _space), "back under Reversed"));

    /// <summary>Whether every state of the support can reach every other, with period 1.</summary>
    public Verdict Ergodicity => field ??= JudgeErgodicity();

    private IEnumerable<int> Indices => Enumerable.Range(0, _space.Size);

    /// <summary>The verdicts on stationarity, detailed balance and ergodicity.</summary>
    public override string ToString() => $"{Stationarity}\n\n{DetailedBalance}\n\n{Ergodicity}";

    private Verdict Narrowed(Func<ExactLaws<TState>, Verdict> law)
    {
        Verdict OfPart(Transition<TState> part)
        {
            try
            {
                return law(new(part, _space));
            }
            catch (Exception error) when (error is ArgumentException or NotSupportedException)
            {
                // A part may pass through states that the whole never ends on, and then it cannot be judged alone.
                return Judged("", true, error.Message);
            }
        }

        return Blame.Narrow(_kernel, OfPart, law(this));
    }

    private double Flow(int from, int to) => _space.Probabilities[from] * _chain![from, to];

    private Verdict JudgeStationarity()
    {
        const string Law = "Stationarity";
        if (Fault() is { } fault)
        {
            return Judged(Law, false, fault);
        }

        double[] change = [.. Indices.Select(to => Indices.Sum(from => Flow(from, to) - Flow(to, from)))];
        int worst = Indices.MaxBy(i => Math.Abs(change[i])), other = Indices.MaxBy(i => Math.Sign(change[worst]) * (Flow(i, worst) - Flow(worst, i)));
        double before = _space.Probabilities[worst];
        return Math.Abs(change[worst]) <= Tolerance
            ? Judged(Law, true, Text.Invariant($"No state's probability changes by more than {Math.Abs(change[worst]):G2}."))
            : Judged(Law, false, Text.Invariant($"One step takes the probability of {_space.Name(worst)} from {before:G6} to {before + change[worst]:G6}, a change of {change[worst]:G3}. ")
                + Imbalance(other, worst, this, "back"));
    }

    private Verdict JudgeBalance(string law, ExactLaws<TState> backward, string back)
    {
        if ((Fault() ?? backward.Fault()) is { } fault)
        {
            return Judged(law, false, fault);
        }

        (int from, int to, double gap) = Indices.SelectMany(i => Indices.Select(j => (i, j, Gap: Math.Abs(Flow(i, j) - backward.Flow(j, i))))).MaxBy(pair => pair.Gap);
        return Judged(law, gap <= Tolerance, gap <= Tolerance ? Text.Invariant($"No two flows differ by more than {gap:G2}.") : Imbalance(from, to, backward, back));
    }

    private string Imbalance(int from, int to, ExactLaws<TState> backward, string back) =>
        $"The worst pair is {_space.Name(from)} and {_space.Name(to)}: " + Text.Invariant(
            $"{Flow(from, to):G6} flows from the first to the second and {backward.Flow(to, from):G6} flows {back}, a difference of {Flow(from, to) - backward.Flow(to, from):G3}.");

    private Verdict JudgeErgodicity()
    {
        const string Law = "Ergodicity";
        if (Fault() is { } fault)
        {
            return Judged(Law, false, fault);
        }

        CommunicatingClass[] classes = [.. Chain.Classes.Where(each => _space.IsPossible(each.States[0]))];
        CommunicatingClass closed = classes.First(each => each.IsRecurrent);
        return classes.FirstOrDefault(each => each != closed) is { } other
            ? Judged(Law, false, Text.Invariant($"The chain can never go from {_space.Name(closed.States[0])} to {_space.Name(other.States[0])}. The support falls into {classes.Length} classes."))
            : Judged(Law, closed.Period == 1, closed.Period == 1
                ? "Every state of the support can reach every other, and the period is 1."
                : Text.Invariant($"The chain is periodic: it can return to {_space.Name(closed.States[0])} only after a multiple of {closed.Period} steps."));
    }

    private string? Fault() => _fault ?? (
        from i in Indices
        where _space.IsPossible(i)
        from j in Indices
        where !_space.IsPossible(j) && _chain![i, j] > 0
        select Text.Invariant($"The kernel leaves the support: it goes from {_space.Name(i)} to {_space.Name(j)} with probability {_chain![i, j]:G6}.")).FirstOrDefault();

    private Verdict Judged(string law, bool holds, string reason) =>
        new(law, Text.Invariant($"{Blame.Describe(_kernel)} on {_space.Size} states, by its exact matrix"), holds, reason, null)
        {
            Moved = _chain is not null && Indices.Any(i => _space.IsPossible(i) && _chain[i, i] < 1 - Tolerance),
        };
}
