namespace Mcmc;

/// <summary>
/// One chain's replicas. A step moves each on its own rung, then proposes swaps between the even pairs of neighbours or the odd
/// ones, in strict turn. A state so keeps its direction along the ladder until a swap fails, and does not diffuse.
/// </summary>
internal sealed class Replicas<TState> : Stepper<TState>, IReplicas
{
    private const int FewestRoundTrips = 10;
    private const double HighRejection = 0.7;
    private const string BadPriorDraw = "The draw and the density of the prior disagree, or the draw overflows. The evidence may be wrong.";

    // The legs of a round trip, as a checkpoint stores them.
    private const int NotYetHot = 0, TowardsCold = 1, BackToHot = 2;

    private readonly ParallelTempering<TState> _kernel;
    private readonly Rung[] _rungs;
    private readonly double[] _logLikelihoods;
    private readonly Statistic _roundTrips, _invalidDraws;
    private readonly SteppingStones? _stones;
    private readonly bool _drawsPrior;

    // The leg that the state on each rung is on.
    private int[] _legs;
    private int _parity;

    public Replicas(ParallelTempering<TState> kernel, Ladder ladder, Position<TState> position)
        : base(position)
    {
        int count = ladder.Powers.Length;
        (_kernel, Ladder, _rungs, _logLikelihoods, _legs) = (kernel, ladder, new Rung[count], new double[count], new int[count]);
        _stones = ladder.Powers[0] == 0 ? new(count - 1) : null;
        _roundTrips = Track("round trip rate");
        _invalidDraws = TrackProblem("prior draws where the prior is zero", BadPriorDraw);

        // The last rung is the chain itself, on the user's own target, so that its statistics are reported as without tempering.
        _rungs[^1] = new(position.Target.Temper(), StartPart(kernel.At(count - 1)));
        for (int i = count - 2; i >= 0; i--)
        {
            ITempered<TState> tempered = position.Target.Temper();
            tempered.SetPower(ladder.Powers[i]);
            Func<Rng, TState>? draw = ladder.Powers[i] == 0 ? tempered.DrawPrior : null;
            Transition<TState> part = draw is null ? kernel.At(i).Named("hot rungs") : PriorDraw(draw);
            _rungs[i] = new(tempered, StartPart(part, tempered.Target, position.State, pooled: draw is null));
            _drawsPrior |= draw is not null;
        }
    }

    public Ladder Ladder { get; }

    public long RoundTrips => IsTuning ? 0 : (long)_roundTrips.Total;

    public Estimate? LogEvidence => _stones?.LogEvidence();

    public string? Doubt => Blindness ?? FewRoundTrips;

    private string? Blindness => BlindKernels.Find(_rungs[^1].Stepper.Tuned, Position.Target, Position.State);

    private string? FewRoundTrips => RoundTrips >= FewestRoundTrips ? null : Text.Invariant(
        $"A chain made fewer than {FewestRoundTrips} round trips along the ladder, so the weights of modes and the evidence are in doubt. {Remedy}");

    private string Remedy => Ladder.RejectionRates.Average() > HighRejection
        ? "Most swaps are rejected: use more rungs."
        : "Take more draws, repeat the kernel between swaps, and check that the hottest target is proper.";

    /// <summary>Starts every hidden replica from an exact draw at its power, as a law needs.</summary>
    public void Redraw(Func<double, Rng, TState> draw, Rng rng)
    {
        Place([.. Ladder.Powers[..^1].ToArray().Select(power => draw(power, rng))]);
        _parity = rng.Integer(2);
    }

    protected override void Move(Rng rng)
    {
        for (int i = 0; i < _rungs.Length; i++)
        {
            _rungs[i].Stepper.Step(rng);
            _logLikelihoods[i] = LogLikelihood(_rungs[i]);
        }

        if (!IsTuning)
        {
            _stones?.Add(Ladder.Powers, _logLikelihoods);
        }

        SwapNeighbours(rng);
        _roundTrips.Add(_legs[0] == BackToHot ? 1 : 0);
        _legs[0] = TowardsCold;
        _legs[^1] = _legs[^1] == NotYetHot ? NotYetHot : BackToHot;
        if (IsTuning && Ladder.Tune(WarmupProgress))
        {
            Place(States());
        }
    }

    protected override void Freeze() => Ladder.Forget();

    protected override IEnumerable<string> Warnings() => StepsTaken > 0 && Doubt is { } doubt ? [doubt] : [];

    protected override Transition<TState> TunedKernel()
    {
        Transition<TState> TunedAt(int rung)
        {
            if (rung == 0 && _drawsPrior)
            {
                // A prior draw belongs to the target, so that rung keeps the kernel that it was given.
                return _kernel.At(0);
            }

            // A hot rung's kernel is inside the wrapper that names it.
            Transition<TState> kernel = _rungs[rung].Stepper.Tuned;
            return rung == _rungs.Length - 1 ? kernel : ((Repeat<TState>)kernel).Inner;
        }

        Vec<Transition<TState>> tuned = Vec.Init(_rungs.Length, TunedAt);
        return new ParallelTempering<TState>(tuned[^1], new() { Powers = Vec.Of(Ladder.Powers) }, new(tuned));
    }

    protected override void Persist(Snapshot snapshot)
    {
        TState[] states = States();
        snapshot.Keep("replicas", ref states);
        snapshot.Keep("parity", ref _parity);
        snapshot.Keep("legs", ref _legs);
        Ladder.Persist(snapshot.Section("ladder"));
        _stones?.Persist(snapshot.Section("stepping stones"));
        if (snapshot.IsLoading)
        {
            Place(states);
        }
    }

    private Transition<TState> PriorDraw(Func<Rng, TState> draw) => Kernel.Of<TState>("prior draw", (_, prior, rng) =>
    {
        // A bad draw does no harm to the other rungs: its likelihood counts as zero, so it is never swapped in.
        TState state = draw(rng);
        _invalidDraws.Add(double.IsFinite(prior.LogDensity(state)) ? 0 : 1);
        return state;
    });

    private double LogLikelihood(Rung rung)
    {
        Position<TState> position = rung.Stepper.Position;
        if (rung.Version != position.Version)
        {
            (rung.LogLikelihood, rung.Version) = (rung.Tempered.LogLikelihood(position.State), position.Version);
        }

        return Checked(rung.LogLikelihood);
    }

    private void SwapNeighbours(Rng rng)
    {
        ReadOnlySpan<double> powers = Ladder.Powers;
        for (int i = 0; i < _rungs.Length - 1; i++)
        {
            double logRatio = (powers[i + 1] - powers[i]) * (_logLikelihoods[i] - _logLikelihoods[i + 1]);

            // Where the prior reaches beyond the likelihood no spacing helps, so those rejections must not steer the ladder.
            if (double.IsFinite(logRatio))
            {
                Ladder.Observe(i, logRatio);
            }

            if (i % 2 == _parity && Accept(logRatio, rng))
            {
                (TState hotter, TState colder) = (_rungs[i].Stepper.Position.State, _rungs[i + 1].Stepper.Position.State);
                _rungs[i].Take(colder, _logLikelihoods[i + 1]);
                _rungs[i + 1].Take(hotter, _logLikelihoods[i]);
                (_legs[i], _legs[i + 1]) = (_legs[i + 1], _legs[i]);
            }
        }

        _parity = 1 - _parity;
    }

    private TState[] States() => [.. _rungs.SkipLast(1).Select(rung => rung.Stepper.Position.State)];

    /// <summary>Gives the hidden rungs the ladder's powers. Moving them drops whatever was cached under the old ones.</summary>
    private void Place(TState[] states)
    {
        for (int i = 0; i < states.Length; i++)
        {
            _rungs[i].Tempered.SetPower(Ladder.Powers[i]);
            _rungs[i].Stepper.Position.MoveTo(states[i]);
        }
    }

    private sealed class Rung(ITempered<TState> tempered, Stepper<TState> stepper)
    {
        public ITempered<TState> Tempered => tempered;

        public Stepper<TState> Stepper => stepper;

        /// <summary>The version of the position at which <see cref="LogLikelihood"/> was found.</summary>
        public long Version { get; set; } = -1;

        public double LogLikelihood { get; set; }

        public void Take(TState state, double logLikelihood)
        {
            stepper.Position.MoveTo(state);
            (LogLikelihood, Version) = (logLikelihood, stepper.Position.Version);
        }
    }
}

/// <summary>What one chain's replicas have found, whatever their state.</summary>
internal interface IReplicas
{
    Ladder Ladder { get; }

    long RoundTrips { get; }

    /// <summary>Null if the ladder does not reach the prior.</summary>
    Estimate? LogEvidence { get; }

    string? Doubt { get; }
}
