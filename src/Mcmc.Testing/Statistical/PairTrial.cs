namespace Mcmc.Testing;

/// <summary>Starts a kernel at exact draws, and compares each draw with where it is after one step and after several.</summary>
internal sealed class PairTrial<TState> : Trial
{
    private const double Budget = 4e7, FewestDraws = 10_000, TableShare = 0.3, GainShare = 0.2, MostWorkForSmallSteps = 4;
    private readonly Reference<TState> _reference;
    private readonly Transition<TState>[] _kernels;
    private readonly Panel<TState> _panel;
    private readonly Guarantee _guarantee;
    private readonly int[] _lags;
    private readonly (Contrast Contrast, double Share)[] _contrasts;
    private readonly Tally[][] _tallies;
    private readonly FlowTable[][] _tables;
    private readonly GainTally[] _gains;
    private readonly bool _remembers;

    public PairTrial(PairLaw law, Transition<TState> kernel, Reference<TState> reference, Panel<TState> panel, LawOptions options)
    {
        (_reference, _panel) = (reference, panel);
        _kernels = law == PairLaw.Reversal ? [kernel, kernel.Reversed] : [kernel];
        _guarantee = law == PairLaw.Stationarity ? Guarantee.MeanZero : Guarantee.Symmetric;
        double stepCost = Probe.Run(kernel, reference, panel.Count, options);
        _remembers = kernel.RemembersAnywhere;

        // A posterior's steps are small beside its prior, by which statistics are scaled, and its gains make up for that.
        int stride = options.Steps is null && reference.Gain is null ? Stride.Of(kernel, reference, panel, options) : Stride.Usual;
        _lags = [.. new[] { 1, options.Steps ?? stride }.Distinct()];
        _gains = reference.Gain is null ? [] : [.. _lags.Select(lag => new GainTally(panel.Count, lag))];
        Contrast[][] families = ContrastFamilies.Of(law, panel.Scales);
        double shareOfFamily = (1 - TableShare - (_gains.Length > 0 ? GainShare : 0)) / _lags.Length / families.Length;
        _contrasts = [.. families.SelectMany(family => family.Select(contrast => (contrast, shareOfFamily / family.Length)))];
        _tallies = [.. _lags.Select(_ => new Tally[_contrasts.Length])];
        _tables = [.. _lags.Select(lag => panel.Scales.Select(scale => new FlowTable(scale, lag)).ToArray())];

        // A larger state has more places for a fault to hide, and is given up to three times the work. So are small steps, up to four times.
        double perDraw = Math.Min(stride, _lags[^1]) * stepCost + 10 * panel.Count + 0.2 * _contrasts.Length;
        double slowness = (double)stride / Stride.Usual, extra = Math.Min(slowness, MostWorkForSmallSteps);
        DefaultDraws = extra * Math.Max(FewestDraws / slowness, Budget * Math.Clamp(Math.Sqrt(panel.Count / 2.0), 1, 3) / perDraw);
    }

    /// <summary>What is done to each state after the kernel has moved it, for skew balance.</summary>
    public Func<TState, TState>? Flip { get; init; }

    protected override double DefaultDraws { get; }

    protected override Action Simulate(int draws, Rng rng)
    {
        var start = new Batch<TState>(draws);
        Batch<TState>[] ends = [.. _lags.Select(_ => new Batch<TState>(draws))];
        double[] ones = [.. Enumerable.Repeat(1.0, draws)], directions = [.. ones];
        Stepper<TState>[] steppers = [.. _kernels.Select(kernel => Steppers.Frozen(kernel, _reference.Target, _reference.CheckedDraw(rng).State))];
        for (int row = 0; row < draws; row++)
        {
            int coin = steppers.Length == 1 ? 0 : rng.Integer(2);
            Stepper<TState> stepper = steppers[coin];
            directions[row] = 1 - 2 * coin;
            start.Set(row, _reference.CheckedDraw(rng));
            stepper.Position.MoveTo(start.States[row], start.LogDensities[row]);
            if (_remembers)
            {
                RedrawHidden(stepper, rng);
            }

            for (int lag = 0; lag < _lags.Length; lag++)
            {
                double logDensity = Steppers.AdvanceInSupport(stepper, lag == 0 ? 1 : _lags[lag] - 1, rng);
                ends[lag].Set(row, (stepper.Position.State, logDensity));
            }
        }

        RequireUnchanged(start);
        int moves = Enumerable.Range(0, draws).Count(row => HasMoved(start, ends, row));
        if (Flip is not null)
        {
            Array.ConvertAll(ends[0].States, Flip.Invoke).CopyTo(ends[0].States, 0);
        }

        var activity = new Activity();
        activity.Add(steppers[0]);
        double[][] gains = [.. ends.Take(_gains.Length).Select(end => Array.ConvertAll(end.States, _reference.Gain!.Invoke))];
        Scored[] before = _panel.Score(start);
        Pairs[] pairs = [.. ends.Select(end => new Pairs(before, _panel.Score(end), directions, ones))];
        Tally[][] tallies = [.. pairs.Select(batch => Array.ConvertAll(_contrasts, each => each.Contrast.Compute(batch)))];
        byte[][] cellsBefore = Cells(before);
        byte[][][] cellsAfter = [.. pairs.Select(batch => Cells(batch.After))];
        return Counting(tallies, cellsBefore, cellsAfter) + Noting(moves, activity, gains);
    }

    protected override void Weigh(Evidence evidence)
    {
        for (int lag = 0; lag < _lags.Length; lag++)
        {
            for (int i = 0; i < _contrasts.Length; i++)
            {
                ((Contrast contrast, double share), Tally tally) = (_contrasts[i], _tallies[lag][i]);

                // Changes no larger than rounding may be one-sided, and the symmetric bound would take them seriously.
                if (evidence.IsStrongest(tally.Squares > 1e-14 * Draws ? tally : default, share, contrast.Guarantee))
                {
                    evidence.Report($"{Evidence.After(_lags[lag])}, {contrast.Describe(tally.Sum / Draws)}", tally);
                }
            }

            Array.ForEach(_tables[lag], table => table.Weigh(evidence, TableShare / _lags.Length / _panel.Count, _guarantee));
        }

        Array.ForEach(_gains, gain => gain.Weigh(evidence, GainShare / _gains.Length));
    }

    private static bool HasMoved(Batch<TState> start, Batch<TState>[] ends, int row) =>
        !Contents.AreSame(start.States[row], ends[^1].States[row]) || !Contents.AreSame(start.States[row], ends[0].States[row]);

    private static byte[][] Cells(Scored[] statistics) => Array.ConvertAll(statistics, scored => scored.Cells);

    /// <summary>The probe misses a kernel that mutates its input only now and then, so a share of the starts is looked at again.</summary>
    private void RequireUnchanged(Batch<TState> start)
    {
        for (int row = 0; row < start.States.Length; row += BatchUnit)
        {
            (double was, double now) = (start.LogDensities[row], _reference.Target.LogDensity(start.States[row]));
            if (!(Math.Abs(now - was) <= 1e-6 * (1 + Math.Abs(was))))
            {
                throw new FaultException(Text.Invariant(
                    $"The kernel mutates a state that it was given, or the target is not repeatable: the log density of a start went from {was} to {now}."));
            }
        }
    }

    /// <summary>An exact draw of the state is an exact start only if whatever is hidden is drawn exactly too.</summary>
    private void RedrawHidden(Stepper<TState> stepper, Rng rng)
    {
        stepper.ForgetAll();
        if (_reference.TemperedDraw is { } draw)
        {
            foreach (Replicas<TState> replicas in stepper.Descendants().OfType<Replicas<TState>>())
            {
                replicas.Redraw(draw, rng);
            }
        }
    }

    private Action Noting(int moves, Activity activity, double[][] gains) => () =>
    {
        Moves += moves;
        Activity.Add(activity);
        for (int lag = 0; lag < gains.Length; lag++)
        {
            _gains[lag].Add(gains[lag]);
        }
    };

    private Action Counting(Tally[][] tallies, byte[][] from, byte[][][] to) => () =>
    {
        for (int lag = 0; lag < _lags.Length; lag++)
        {
            for (int i = 0; i < _contrasts.Length; i++)
            {
                _tallies[lag][i] += tallies[lag][i];
            }

            for (int i = 0; i < from.Length; i++)
            {
                _tables[lag][i].Add(from[i], to[lag][i]);
            }
        }
    };
}
