namespace Mcmc.Testing;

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
            _chain = ComposedMatrix.Of(kernel, space);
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
    public Verdict Stationarity => field ??= Narrowed(PairLaw.Stationarity);

    /// <summary>Whether as much probability flows from each state to each other as flows back.</summary>
    public Verdict DetailedBalance => field ??= Narrowed(PairLaw.Balance);

    /// <summary>Whether the flow from each state to each other equals the flow back under the kernel's <c>Reversed</c>.</summary>
    /// <exception cref="NotSupportedException">The kernel's reversal is not known.</exception>
    public Verdict Reversal => field ??= Narrowed(PairLaw.Reversal);

    /// <summary>Whether every state of the support can reach every other, with period 1.</summary>
    public Verdict Ergodicity => field ??= JudgeErgodicity();

    private IEnumerable<int> Indices => Enumerable.Range(0, _space.Size);

    private IEnumerable<(int From, int To)> Moves => Indices.SelectMany(_ => Indices, (from, to) => (from, to));

    /// <summary>The verdicts on stationarity, detailed balance and ergodicity.</summary>
    public override string ToString() => $"{Stationarity}\n\n{DetailedBalance}\n\n{Ergodicity}";

    /// <summary>Whether as much flows from x to y as from flip(y) to flip(x), for states that hold a direction.</summary>
    /// <param name="flip">Turns the direction round. It must be its own inverse, and leave the probability as it is.</param>
    public Verdict SkewBalance(Func<TState, TState> flip)
    {
        ArgumentNullException.ThrowIfNull(flip);
        Transition<TState> turn = Kernel.Of<TState>("flip", (state, _, _) => flip(state));
        Verdict ofFlip = new ExactLaws<TState>(turn, _space).DetailedBalance;
        Verdict verdict = ofFlip.Holds ? new ExactLaws<TState>(_kernel.Then(turn), _space).Judge(PairLaw.Balance) : ofFlip;
        return Judged("Skew detailed balance", verdict.Holds, $"{(ofFlip.Holds ? "Followed by the flip" : "The flip is at fault")}: {verdict.Reason}");
    }

    private Verdict Judge(PairLaw law) =>
        law == PairLaw.Stationarity ? JudgeStationarity() : law == PairLaw.Balance ? JudgeBalance("Detailed balance", this, "back") : JudgeReversal();

    private Verdict Narrowed(PairLaw law)
    {
        Verdict OfPart(Transition<TState> part, PairLaw claim)
        {
            try
            {
                return new ExactLaws<TState>(part, _space).Judge(claim);
            }
            catch (Exception error) when (error is ArgumentException or NotSupportedException)
            {
                // A part may pass through states that the whole never ends on, and then it cannot be judged alone.
                return Judged("", true, error.Message);
            }
        }

        return Blame.Narrow(_kernel, part => OfPart(part, Blame.Claim(law, _kernel, part)), Judge(law), run => OfPart(run, PairLaw.Stationarity).Holds);
    }

    private double Flow(int from, int to) => _space.Probabilities[from] * _chain![from, to];

    private Verdict JudgeStationarity()
    {
        const string Law = "Stationarity";
        if (Fault() is { } fault)
        {
            return Judged(Law, false, fault);
        }

        double NetFlow(int from, int to) => Flow(from, to) - Flow(to, from);
        double[] changes = [.. Indices.Select(to => Indices.Sum(from => NetFlow(from, to)))];
        int worst = Indices.MaxBy(i => Math.Abs(changes[i]));
        double change = changes[worst], size = Math.Abs(change);
        if (size <= Tolerance)
        {
            return Judged(Law, true, Text.Invariant($"No state's probability changes by more than {size:G2}."));
        }

        int partner = Indices.MaxBy(i => Math.Sign(change) * NetFlow(i, worst));
        double before = _space.Probabilities[worst], after = before + change;
        string effect = Text.Invariant($"One step takes the probability of {_space.Name(worst)} from {before:G6} to {after:G6}, a change of {change:G3}.");
        return Judged(Law, false, $"{effect} {Imbalance(partner, worst, this, "back")}");
    }

    private Verdict JudgeReversal() => JudgeBalance("Balance against the reversal", new(_kernel.Reversed, _space), "back under Reversed");

    private Verdict JudgeBalance(string law, ExactLaws<TState> backward, string back)
    {
        if ((Fault() ?? backward.Fault()) is { } fault)
        {
            return Judged(law, false, fault);
        }

        double Gap((int From, int To) move) => Math.Abs(Flow(move.From, move.To) - backward.Flow(move.To, move.From));
        (int From, int To) worst = Moves.MaxBy(Gap);
        double gap = Gap(worst);
        return gap <= Tolerance
            ? Judged(law, true, Text.Invariant($"No two flows differ by more than {gap:G2}."))
            : Judged(law, false, Imbalance(worst.From, worst.To, backward, back));
    }

    private string Imbalance(int from, int to, ExactLaws<TState> backward, string back)
    {
        double there = Flow(from, to), home = backward.Flow(to, from), difference = there - home;
        string flows = Text.Invariant($"{there:G6} flows from the first to the second and {home:G6} flows {back}, a difference of {difference:G3}");
        return $"The worst pair is {_space.Name(from)} and {_space.Name(to)}: {flows}.";
    }

    private Verdict JudgeErgodicity()
    {
        const string Law = "Ergodicity";
        if (Fault() is { } fault)
        {
            return Judged(Law, false, fault);
        }

        CommunicatingClass[] classes = [.. Chain.Classes.Where(each => _space.IsPossible(each.States[0]))];
        CommunicatingClass closed = classes.First(each => each.IsRecurrent);
        string inside = _space.Name(closed.States[0]);
        if (classes.FirstOrDefault(each => each != closed) is { } other)
        {
            string outside = _space.Name(other.States[0]);
            return Judged(Law, false, Text.Invariant($"The chain can never go from {inside} to {outside}. The support falls into {classes.Length} classes."));
        }

        return closed.Period == 1
            ? Judged(Law, true, "Every state of the support can reach every other, and the period is 1.")
            : Judged(Law, false, Text.Invariant($"The chain is periodic: it can return to {inside} only after a multiple of {closed.Period} steps."));
    }

    private string? Fault() => _fault ?? Moves.Where(LeavesSupport).Select(DescribeExit).FirstOrDefault();

    private bool LeavesSupport((int From, int To) move) => _space.IsPossible(move.From) && !_space.IsPossible(move.To) && _chain![move.From, move.To] > 0;

    private string DescribeExit((int From, int To) move)
    {
        (string from, string to, double probability) = (_space.Name(move.From), _space.Name(move.To), _chain![move.From, move.To]);
        return Text.Invariant($"The kernel leaves the support: it goes from {from} to {to} with probability {probability:G6}.");
    }

    private Verdict Judged(string law, bool holds, string reason)
    {
        bool moved = _chain is not null && Indices.Any(i => _space.IsPossible(i) && _chain[i, i] < 1 - Tolerance);
        string subject = Text.Invariant($"{Blame.Describe(_kernel)} on {_space.Size} states, by its exact matrix");
        return new(law, subject, holds, holds && !moved ? $"{reason} But the kernel never moved." : reason, null) { Moved = moved, HadPower = moved || !holds };
    }
}
