namespace Mcmc.Testing;

/// <summary>Finds the transition matrix of a kernel on a finite space.</summary>
internal sealed class ExactMatrix<TState>(Transition<TState> kernel, FiniteSpace<TState> space)
{
    private const int MostStates = 5_000, Histories = 24, LongestHistory = 300, MostReplayedSteps = 5_000;
    private const double MemoryTolerance = 1e-11;

    /// <exception cref="FaultException">The kernel throws, or changes its input.</exception>
    /// <exception cref="ArgumentException">The kernel has no matrix on this space that can be found.</exception>
    public Mat Find()
    {
        if (space.Size > MostStates)
        {
            throw Refusal(Text.Invariant($"{space.Size:N0} states are too many; the limit is {MostStates:N0}"), "states");
        }

        int[] possible = [.. Enumerable.Range(0, space.Size).Where(space.IsPossible)];
        (double[] Row, int Branches)[] rows = [.. Enumerable.Range(0, space.Size).Select(i => space.IsPossible(i) ? FirstRow(i) : RowOutsideSupport(i))];

        // A matrix describes the kernel only if a stepper that has been used moves as a new one does.
        // It is tried after moves from outside, and after runs of its own, since a stepper may forget in the first case.
        Stepper<TState> used = Fresh(possible[0]);
        foreach (int from in possible)
        {
            RequireSame(rows[from].Row, from, () =>
            {
                used.Position.MoveTo(space.States[from]);
                return used;
            });
        }

        int widest = possible.Max(i => rows[i].Branches);
        for (int history = 0; history < Math.Clamp(MostReplayedSteps / widest, 1, Histories); history++)
        {
            int steps = history == 1 ? Math.Min(LongestHistory, MostReplayedSteps / widest) : 1 + history % 4;
            Stepper<TState> Replay() => After(possible[history % possible.Length], steps, new Rng(0, history));
            int reached = space.IndexOf(Replay().Position.State);
            if (reached >= 0 && space.IsPossible(reached))
            {
                RequireSame(rows[reached].Row, reached, Replay);
            }
        }

        return Mat.Init(space.Size, space.Size, (i, j) => rows[i].Row[j]);
    }

    private (double[] Row, int Branches) FirstRow(int from)
    {
        var original = new Fingerprint<TState>(space.States[from]);
        try
        {
            return Row(from, () => Fresh(from));
        }
        finally
        {
            // This comes before any other failure, which it may well have caused.
            original.RequireUnchanged();
        }
    }

    /// <summary>No chain is ever at such a state, so a kernel that cannot start there is given a row that stays put.</summary>
    private (double[] Row, int Branches) RowOutsideSupport(int from)
    {
        try
        {
            return FirstRow(from);
        }
        catch (Exception error) when (error is FaultException or ArgumentException)
        {
            return ([.. Enumerable.Range(0, space.Size).Select(to => to == from ? 1.0 : 0)], 1);
        }
    }

    private (double[] Row, int Branches) Row(int from, Func<Stepper<TState>> prepare)
    {
        var walk = new BranchWalk();
        var rng = new Rng(walk);
        double[] row = new double[space.Size], lost = new double[space.Size];
        try
        {
            do
            {
                Stepper<TState> stepper = prepare();
                Steppers.Advance(stepper, 1, rng);
                int to = space.IndexOf(stepper.Position.State);
                if (to < 0)
                {
                    throw Refusal($"it goes from {space.Name(from)} to {Text.Of(stepper.Position.State)}, which is not in the list of states", "states");
                }

                // Kahan's sum: a million branches must still add up to within the tolerance.
                double term = walk.Probability - lost[to], sum = row[to] + term;
                (lost[to], row[to]) = (sum - row[to] - term, sum);
            }
            while (walk.Advance());
        }
        catch (Exception) when (walk.Obstacle is not null)
        {
            throw Refusal($"from {space.Name(from)} {walk.Obstacle}", nameof(kernel));
        }

        return (row, walk.Branches);
    }

    private void RequireSame(double[] first, int from, Func<Stepper<TState>> prepare)
    {
        double[] later = Row(from, prepare).Row;
        int to = Enumerable.Range(0, first.Length).MaxBy(j => Math.Abs(first[j] - later[j]));
        if (Math.Abs(first[to] - later[to]) > MemoryTolerance)
        {
            throw Refusal(
                Text.Invariant($"it goes from {space.Name(from)} to {space.Name(to)} with probability {first[to]:G6} on its first step, but {later[to]:G6} after others. ") +
                "It has a memory, or randomness that does not come from its Rng. Make whatever it remembers a part of the state",
                nameof(kernel));
        }
    }

    private Stepper<TState> Fresh(int from) => Steppers.Frozen(kernel, space.Target, space.States[from]);

    private Stepper<TState> After(int from, int steps, Rng rng)
    {
        Stepper<TState> stepper = Fresh(from);
        Steppers.Advance(stepper, steps, rng);
        return stepper;
    }

    private ArgumentException Refusal(string reason, string name) => new($"The matrix of {Blame.Describe(kernel)} cannot be found: {reason}.", name);
}
