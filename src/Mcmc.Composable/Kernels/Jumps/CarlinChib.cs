namespace Mcmc;

public static partial class Kernel
{
    /// <summary>
    /// The model step of Carlin and Chib (1995): draws every other model's parameters from its pseudo-prior, then picks a model in proportion
    /// to the target over the pseudo-prior. The state holds only the model that was picked. Follow it with a move inside the model.
    /// </summary>
    /// <param name="models">One pseudo-prior for each model. Their cases must not overlap.</param>
    public static Transition<TState> CarlinChib<TState>(params PseudoPrior<TState>[] models) => new CarlinChib<TState>(Listed(models), IsMetropolised: false);

    /// <summary>
    /// Proposes one other model, uniformly, from its pseudo-prior (Dellaportas, Forster and Ntzoufras 2002). A step evaluates the target once.
    /// </summary>
    /// <param name="models">One pseudo-prior for each model. Their cases must not overlap.</param>
    public static Transition<TState> MetropolisedCarlinChib<TState>(params PseudoPrior<TState>[] models) =>
        new CarlinChib<TState>(Listed(models), IsMetropolised: true);

    private static Vec<PseudoPrior<TState>> Listed<TState>(PseudoPrior<TState>[] models)
    {
        ArgumentNullException.ThrowIfNull(models);
        return models.Length >= 2 && models.All(model => model is not null)
            ? Vec.From(models)
            : throw new ArgumentException("Carlin-Chib needs at least two models, and no null.", nameof(models));
    }
}

internal sealed record CarlinChib<TState>(Vec<PseudoPrior<TState>> Models, bool IsMetropolised) : Transition<TState>
{
    public override string Name => Text.Invariant($"{(IsMetropolised ? "Metropolised" : "")}CarlinChib({Models.Length} models)");

    public override bool IsReversible => true;

    protected override KernelSignature KernelSignature => new("carlin-chib", ("metropolised", IsMetropolised));

    protected override bool Tunes => false;

    protected override Stepper<TState> Start(Position<TState> position) => new Chooser(this, position);

    private sealed class Chooser : Stepper<TState>
    {
        private const string UncoveredAdvice = "The kernel cannot move from or to those. A pseudo-prior should cover its model's posterior.";
        private readonly CarlinChib<TState> _kernel;
        private readonly TState[] _states;
        private readonly double[] _logDensities, _logWeights;
        private readonly Statistic _unlisted, _uncovered;

        public Chooser(CarlinChib<TState> kernel, Position<TState> position)
            : base(position)
        {
            int count = kernel.Models.Length;
            (_kernel, _states, _logDensities, _logWeights) = (kernel, new TState[count], new double[count], new double[count]);
            _unlisted = TrackProblem("steps from a model that is not listed", "The kernel cannot move from those. Give every model a pseudo-prior.");
            _uncovered = TrackProblem("states that their pseudo-prior rules out", UncoveredAdvice);
        }

        protected override void Move(Rng rng)
        {
            int current = ModelOf(Position.State);
            if (current < 0)
            {
                _unlisted.Add();
                return;
            }

            _logWeights[current] = LogWeight(current, Position.State, CurrentLogDensity);
            if (!double.IsFinite(_logWeights[current]))
            {
                Acceptance.Add(0);
                return;
            }

            int chosen = _kernel.IsMetropolised ? ProposeOne(current, rng) : PickAmongAll(current, rng);
            if (chosen != current)
            {
                Position.MoveTo(_states[chosen], _logDensities[chosen]);
            }
        }

        private int ProposeOne(int current, Rng rng)
        {
            int other = (current + 1 + rng.Integer(_states.Length - 1)) % _states.Length;
            DrawCandidate(other, rng);
            return Accept(_logWeights[other] - _logWeights[current], rng) ? other : current;
        }

        // Every pick is accepted, so the rate that is reported is that of a change of model.
        private int PickAmongAll(int current, Rng rng)
        {
            for (int k = 0; k < _states.Length; k++)
            {
                if (k != current)
                {
                    DrawCandidate(k, rng);
                }
            }

            int chosen = rng.CategoricalLog(_logWeights);
            Acceptance.Add(chosen == current ? 0 : 1);
            return chosen;
        }

        private void DrawCandidate(int model, Rng rng)
        {
            TState state = _states[model] = _kernel.Models[model].Draw(rng);
            if (ModelOf(state) != model)
            {
                throw new ArgumentException($"The pseudo-prior of '{_kernel.Models[model].Name}' drew {Text.Of(state)}, which is not of that case.");
            }

            _logWeights[model] = LogWeight(model, state, _logDensities[model] = Evaluate(state));
        }

        private double LogWeight(int model, TState state, double logDensity)
        {
            double logWeight = double.IsFinite(logDensity) ? logDensity - _kernel.Models[model].LogDensity(state) : double.NegativeInfinity;
            if (double.IsFinite(logDensity) && !double.IsFinite(logWeight))
            {
                _uncovered.Add();
                return double.NegativeInfinity;
            }

            return logWeight;
        }

        private int ModelOf(TState state)
        {
            int found = -1;
            for (int k = 0; k < _states.Length; k++)
            {
                if (_kernel.Models[k].Contains(state))
                {
                    found = found < 0 ? k : throw new ArgumentException(
                        $"The cases '{_kernel.Models[found].Name}' and '{_kernel.Models[k].Name}' must not overlap, but both hold {Text.Of(state)}.");
                }
            }

            return found;
        }
    }
}
