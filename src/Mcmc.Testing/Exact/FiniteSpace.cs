namespace Mcmc.Testing;

/// <summary>A list of states, with their normalised probabilities under a target.</summary>
internal sealed class FiniteSpace<TState>
{
    // Wrapped, since a state may be null, as None is in F#.
    private readonly Dictionary<ValueTuple<TState>, int> _indices = new(Contents.Comparer<ValueTuple<TState>>());

    public FiniteSpace(Target<TState> target, IEnumerable<TState> states)
    {
        ArgumentNullException.ThrowIfNull(target);
        ArgumentNullException.ThrowIfNull(states);
        (Target, States) = (target, Vec.From(states));
        LogDensities = Vec.From(States.Select(state => target.LogDensity(state)));
        for (int i = 0; i < States.Length; i++)
        {
            if (!_indices.TryAdd(new(States[i]), i))
            {
                throw new ArgumentException($"states holds {Name(i)} twice.", nameof(states));
            }

            if (!(LogDensities[i] < double.PositiveInfinity))
            {
                string problem = Text.Invariant($"The log density at {Name(i)} is {LogDensities[i]}. It must be finite or minus infinity.");
                throw new ArgumentException(problem, nameof(target));
            }
        }

        double largest = LogDensities.Append(double.NegativeInfinity).Max();
        if (double.IsNegativeInfinity(largest))
        {
            throw new ArgumentException("states must hold a state whose log density is finite.", nameof(states));
        }

        double total = LogDensities.Sum(logDensity => Math.Exp(logDensity - largest));
        Probabilities = Vec.From(LogDensities.Select(logDensity => Math.Exp(logDensity - largest) / total));
    }

    public Target<TState> Target { get; }

    public Vec<TState> States { get; }

    public Vec<double> LogDensities { get; }

    public Vec<double> Probabilities { get; }

    /// <summary>The matrices that have been found, which a search for the part at fault needs again.</summary>
    public Dictionary<Transition<TState>, FiniteChain> Chains { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>Whether a kernel has left a wrong log density with its position.</summary>
    public bool HasSeenStaleDensity { get; set; }

    public int Size => States.Length;

    public bool IsPossible(int index) => double.IsFinite(LogDensities[index]);

    public int IndexOf(TState state) => _indices.GetValueOrDefault(new(state), -1);

    public string Name(int index) => Text.Of(States[index]);
}
