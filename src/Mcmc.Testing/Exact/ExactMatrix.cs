namespace Mcmc.Testing;

/// <summary>Finds the transition matrix of a kernel on a finite space.</summary>
internal sealed class ExactMatrix<TState>(Transition<TState> kernel, FiniteSpace<TState> space, int mostBranches)
{
    private const int MostStates = 5_000, FewestRuns = 16, ShortRun = 6, LongRun = 1_100, MostDoubts = 8;
    private const double MemoryTolerance = 1e-11;

    /// <exception cref="FaultException">The kernel throws, or changes its input.</exception>
    /// <exception cref="ArgumentException">The kernel has no matrix on this space that can be found.</exception>
    public Mat Find()
    {
        if (space.Size > MostStates)
        {
            throw Refusal(Text.Invariant($"{space.Size:N0} states are too many; the limit is {MostStates:N0}"), "states");
        }

        if (kernel.RemembersAnywhere)
        {
            throw Refusal("it has a memory, as it keeps a momentum or replicas hidden. Test the kernel inside it", nameof(kernel));
        }

        double[][] rows = [.. Enumerable.Range(0, space.Size).Select(i => space.IsPossible(i) ? FirstRow(i) : RowOutsideSupport(i))];
        RequireNoMemory(rows);
        return Mat.Init(space.Size, space.Size, (i, j) => rows[i][j]);
    }

    private static Stepper<TState> MovedTo(Stepper<TState> stepper, TState state)
    {
        stepper.Position.MoveTo(state);
        return stepper;
    }

    private double[] FirstRow(int from)
    {
        var original = new Fingerprint<TState>(space.States[from]);
        try
        {
            Stepper<TState> stepper = Fresh(from);
            return Row(from, () => MovedTo(stepper, space.States[from]));
        }
        finally
        {
            // This comes before any other failure, which it may well have caused.
            original.RequireUnchanged();
        }
    }

    /// <summary>No chain is ever at such a state, so a kernel that cannot start there is given a row that stays put.</summary>
    private double[] RowOutsideSupport(int from)
    {
        try
        {
            return FirstRow(from);
        }
        catch (Exception error) when (error is FaultException or ArgumentException)
        {
            return [.. Enumerable.Range(0, space.Size).Select(to => to == from ? 1.0 : 0)];
        }
    }

    /// <summary>
    /// A matrix describes the kernel only if a stepper moves the same way whatever it has been through. So new steppers run on by
    /// themselves, beside an old one that is moved from outside before each step, and the two are led down the same branch.
    /// </summary>
    private void RequireNoMemory(double[][] rows)
    {
        int[] possible = [.. Enumerable.Range(0, space.Size).Where(space.IsPossible)];
        Stepper<TState> old = Fresh(possible[0]);
        for (int run = 0, doubts = 0; run < Math.Max(FewestRuns, possible.Length); run++)
        {
            int start = possible[run % possible.Length], from = start, steps = run == 0 ? LongRun : ShortRun;
            Stepper<TState> running = Fresh(start);
            for (int step = 0; step < steps && from >= 0 && space.IsPossible(from); step++)
            {
                (int to, double probability) = Follow(running, run, step);
                (int oldTo, double oldProbability) = Follow(MovedTo(old, space.States[from]), run, step);

                // Rounding alone can change a path, as when a probability of 1 needs no choice, so the whole row decides.
                bool agree = to == oldTo && Math.Abs(probability - oldProbability) <= MemoryTolerance * probability;
                if (!agree && doubts++ < MostDoubts)
                {
                    RequireSame(rows[from], from, () => Replay(start, run, step));
                }

                from = to;
            }
        }

        Array.ForEach(possible, from => RequireSame(rows[from], from, () => MovedTo(old, space.States[from])));
    }

    private (int To, double Probability) Follow(Stepper<TState> stepper, int run, int step)
    {
        var branch = new RandomBranch((long)run * LongRun + step);
        Steppers.Advance(stepper, 1, new Rng(branch));
        return (space.IndexOf(stepper.Position.State), branch.Probability);
    }

    private Stepper<TState> Replay(int start, int run, int steps)
    {
        Stepper<TState> stepper = Fresh(start);
        for (int step = 0; step < steps; step++)
        {
            Follow(stepper, run, step);
        }

        return stepper;
    }

    private double[] Row(int from, Func<Stepper<TState>> prepare)
    {
        var walk = new BranchWalk(mostBranches);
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

                space.HasSeenStaleDensity |= Math.Abs(
                    stepper.Position.KnownLogDensity - space.LogDensities[to]) > 1e-9 * (1 + Math.Abs(space.LogDensities[to]));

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

        return row;
    }

    private void RequireSame(double[] first, int from, Func<Stepper<TState>> prepare)
    {
        double[] later = Row(from, prepare);
        int to = Enumerable.Range(0, first.Length).MaxBy(j => Math.Abs(first[j] - later[j]));
        if (Math.Abs(first[to] - later[to]) > MemoryTolerance)
        {
            const string Advice = "It has a memory, or randomness that does not come from its Rng. Make whatever it remembers a part of the state";
            string probabilities = Text.Invariant($"{first[to]:G6} at one time, but {later[to]:G6} at another");
            throw Refusal($"it goes from {space.Name(from)} to {space.Name(to)} with probability {probabilities}. {Advice}", nameof(kernel));
        }
    }

    private Stepper<TState> Fresh(int from) => Steppers.Frozen(kernel, space.Target, space.States[from]);

    private ArgumentException Refusal(string reason, string name) => new($"The matrix of {Blame.Describe(kernel)} cannot be found: {reason}.", name);
}
