namespace Mcmc;

public static partial class Kernel
{
    /// <summary>
    /// The Gibbs step for finitely many values: evaluates the target at each, and draws one in proportion.
    /// Use it with <c>Within</c> or <c>EachSite</c>. From a state that is not among the values it does not move.
    /// </summary>
    public static Transition<TState> Enumerate<TState>(params TState[] values)
    {
        ArgumentNullException.ThrowIfNull(values);
        if (values.Length == 0)
        {
            throw new ArgumentException("Enumerate needs at least one value, but values is empty.", nameof(values));
        }

        var seen = new HashSet<TState>();
        int repeat = Array.FindIndex(values, value => !seen.Add(value));
        if (repeat >= 0)
        {
            throw new ArgumentException($"values holds {Text.Of(values[repeat])} twice, which would double its probability.", nameof(values));
        }

        return new Enumerate<TState>(Vec.Of<TState>(values));
    }
}

internal sealed record Enumerate<TState>(Vec<TState> Values) : Transition<TState>
{
    public override string Name => Text.Invariant($"Enumerate({Values.Length} values)");

    public override bool IsReversible => true;

    protected override KernelSignature KernelSignature => new("enumerate", ("values", Values));

    protected override bool Tunes => false;

    protected override Stepper<TState> Start(Position<TState> position) => new Enumerator(Values, position);

    private sealed class Enumerator : Stepper<TState>
    {
        private readonly TState[] _values;
        private readonly double[] _logDensities;
        private readonly Statistic _unlisted;

        public Enumerator(Vec<TState> values, Position<TState> position)
            : base(position)
        {
            (_values, _logDensities) = (values.ToArray(), new double[values.Length]);
            _unlisted = TrackProblem("steps from a state that is not listed", "The kernel cannot move from those. List every value that can occur.");
        }

        protected override void Move(Rng rng)
        {
            int current = Array.IndexOf(_values, Position.State) is >= 0 and var found ? found : Array.FindIndex(_values, HasSameContents);
            if (current < 0)
            {
                _unlisted.Add();
                return;
            }

            bool anyPossible = false;
            for (int i = 0; i < _values.Length; i++)
            {
                _logDensities[i] = i == current ? Checked(CurrentLogDensity) : Evaluate(_values[i]);
                anyPossible |= _logDensities[i] > double.NegativeInfinity;
            }

            int chosen = anyPossible ? rng.CategoricalLog(_logDensities) : current;
            Acceptance.Add(anyPossible ? 1 : 0);
            if (chosen != current)
            {
                Position.MoveTo(_values[chosen], _logDensities[chosen]);
            }
        }

        private bool HasSameContents(TState value) => Contents.AreSame(value, Position.State);
    }
}
