namespace Mcmc.Testing;

/// <summary>A posterior sampler as a kernel on parameters and data together. The example is the sampler for one data set, and stands for its shape.</summary>
internal sealed record GivenData<TState, TData>(Generative<TState, TData> Model, Func<TData, Transition<TState>> Sampler, Transition<TState> Example)
    : Transition<Joint<TState, TData>>, IKnownCost, IStandIn<Joint<TState, TData>>
{
    // Starting a stepper for each data set, in the units of Cost.
    private const double StartCost = 30;

    /// <summary>Whether each step ends by drawing new data given the parameters.</summary>
    public bool RedrawsData { get; init; }

    public int Warmup { get; init; }

    public override string Name => Blame.Describe(Example);

    public override IEnumerable<Transition<Joint<TState, TData>>> TestableParts =>
        Example.TestableParts.Select((piece, i) => this with { Sampler = data => PartOfSampler(data, i), Example = piece });

    Transition IStandIn<Joint<TState, TData>>.Original => Example;

    public Transition<Joint<TState, TData>> Run(Range parts) =>
        this with { Sampler = data => Runs.Of(Sampler(data), parts), Example = Runs.Of(Example, parts) };

    public double StepCost(int columns, Rng rng)
    {
        Joint<TState, TData> joint = Model.Joint.CheckedDraw(rng).State;
        double step = Cost.OfStep(Sampler(joint.Data), joint.Posterior, joint.Parameters, columns, rng);
        return step + (StartCost + Warmup * step) * (RedrawsData ? 3 : 0.3);
    }

    /// <summary>The sampler after a warm-up from a prior draw, which knows nothing of the parameters that made the data.</summary>
    public Stepper<TState> FromPrior(Joint<TState, TData> joint, Rng rng)
    {
        const int MostTries = 10_000;
        for (int tries = 0; tries < MostTries; tries++)
        {
            TState start = Model.Prior(rng);
            if (double.IsFinite(joint.Posterior.LogDensity(start)))
            {
                return Steppers.WarmedUp(Sampler(joint.Data), joint.Posterior, start, Warmup, rng);
            }
        }

        throw FaultException.InReference($"None of {MostTries:N0} prior draws has a finite posterior density, so there is nowhere to warm up from.");
    }

    /// <summary>The sampler for these data, frozen.</summary>
    public Transition<TState> Tuned(Joint<TState, TData> joint, Rng rng) => Warmup == 0 ? Sampler(joint.Data) : FromPrior(joint, rng).Tuned;

    protected override Stepper<Joint<TState, TData>> Start(Position<Joint<TState, TData>> position) => new OnParameters(this, position);

    private Transition<TState> PartOfSampler(TData data, int index) => Sampler(data).TestableParts.ElementAtOrDefault(index) ?? Kernel.Identity<TState>();

    private sealed class OnParameters(GivenData<TState, TData> kernel, Position<Joint<TState, TData>> position)
        : Stepper<Joint<TState, TData>>(position), IHasActivity
    {
        private Stepper<TState>? _inner;
        private long _seenVersion;

        /// <summary>That of the samplers which it has finished with.</summary>
        public Activity Activity { get; } = new();

        protected override void Move(Rng rng)
        {
            Joint<TState, TData> joint = Position.State;
            if (_inner is null || _seenVersion != Position.Version || kernel.RedrawsData)
            {
                if (_inner is { Parts.Count: > 0 })
                {
                    Activity.Add(_inner);
                }

                _inner = Steppers.Frozen(kernel.Tuned(joint, rng), joint.Posterior, joint.Parameters);
            }

            // Checked before the data are redrawn, since a simulator may throw outside the support.
            double before = Position.LogDensity, after = Steppers.AdvanceInSupport(_inner, 1, rng);
            TState parameters = _inner.Position.State;
            Joint<TState, TData> next = kernel.RedrawsData ? kernel.Model.WithNewData(parameters, rng) : joint;
            Position.MoveTo(next with { Parameters = parameters, Gain = joint.Gain + after - before }, kernel.RedrawsData ? double.NaN : after);
            _seenVersion = Position.Version;
        }
    }
}
