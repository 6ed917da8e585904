namespace Mcmc;

public static partial class Kernel
{
    /// <summary>
    /// Reversible jump (Green 1995). A step chooses one direction of one jump among those that apply, and the chances of choosing it
    /// and its opposite enter the acceptance ratio. The target must keep every constant that differs between models.
    /// </summary>
    public static Transition<TState> ReversibleJump<TState>(params Jump<TState>[] jumps)
    {
        ArgumentNullException.ThrowIfNull(jumps);
        if (jumps.Length == 0 || jumps.Any(jump => jump is null))
        {
            throw new ArgumentException("ReversibleJump needs at least one jump, and no null.", nameof(jumps));
        }

        var menu = new JumpMenu<TState>([.. jumps.SelectMany(jump => new[] { jump.Forward, jump.Backward })]);
        if (menu.Names.GroupBy(name => name).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new ArgumentException($"Each jump needs a name of its own, but the report would show '{twice.Key}' twice.", nameof(jumps));
        }

        return new Involutive<TState, (int Move, object? Noise)>(nameof(ReversibleJump), menu.Draw, menu.LogDensity, menu.Apply, menu.LogJacobian)
        {
            Kinds = menu.Names,
            KindOf = choice => choice.Move,
        };
    }
}

/// <summary>Jumps as one involution, whose auxiliary variable is a move and its noise. Moves 2i and 2i + 1 undo each other.</summary>
internal sealed class JumpMenu<TState>(JumpMove<TState>[] moves)
{
    public Vec<string> Names { get; } = [.. moves.Select(move => $"{move.Name} accepted")];

    public (int, object?) Draw(TState state, Rng rng)
    {
        const int StackLimit = 128;
        Span<double> weights = moves.Length <= StackLimit ? stackalloc double[moves.Length] : new double[moves.Length];
        for (int i = 0; i < moves.Length; i++)
        {
            weights[i] = moves[i].WeightAt(state);
        }

        int chosen = weights.ContainsAnyExcept(0.0) ? rng.Categorical(weights) : -1;
        return (chosen, chosen < 0 ? null : moves[chosen].Draw(state, rng));
    }

    public double LogDensity(TState state, (int Move, object? Noise) choice)
    {
        double own = moves[choice.Move].WeightAt(state), total = 0;
        foreach (JumpMove<TState> move in moves)
        {
            total += move.WeightAt(state);
        }

        return own > 0 ? Math.Log(own / total) + moves[choice.Move].LogDensity(state, choice.Noise) : double.NegativeInfinity;
    }

    public (TState, (int, object?)) Apply(TState state, (int Move, object? Noise) choice)
    {
        (TState image, object? noise) = moves[choice.Move].Map(state, choice.Noise);
        return (image, (choice.Move ^ 1, noise));
    }

    public double LogJacobian((TState State, (int Move, object? Noise) Choice) start, (TState State, (int Move, object? Noise) Choice) end) =>
        moves[start.Choice.Move].LogJacobian((start.State, start.Choice.Noise), (end.State, end.Choice.Noise));
}
