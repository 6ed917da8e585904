namespace Mcmc;

/// <summary>One direction of a jump, with the types of its case and noise erased. The log Jacobian is a function of the start and the end.</summary>
internal sealed record JumpMove<TState>(
    string Name,
    Func<TState, bool> Applies,
    Func<TState, Rng, object?> Draw,
    Func<TState, object?, double> LogDensity,
    Func<TState, object?, (TState State, object? Noise)> Map,
    Func<(TState State, object? Noise), (TState State, object? Noise), double> LogJacobian)
{
    public Func<TState, double>? Weight { get; init; }

    public double WeightAt(TState state)
    {
        double weight = Applies(state) ? Weight?.Invoke(state) ?? 1 : 0;
        return weight >= 0 && weight < double.PositiveInfinity ? weight : Require.NonNegative(weight, $"The weight of '{Name}' at {Text.Of(state)}");
    }
}

/// <summary>The noise of a move that draws none.</summary>
internal readonly record struct NoNoise;
