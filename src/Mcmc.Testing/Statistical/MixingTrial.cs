namespace Mcmc.Testing;

/// <summary>
/// Compares how far a chain gets from an exact draw with how far away an independent draw is. The mean squared distance is
/// 1 - r times as large, r being the autocorrelation, so the claim that r is at most a half is a claim about a bounded mean.
/// </summary>
internal sealed class MixingTrial<TState> : Trial
{
    private const int DefaultSteps = 200, WholeScore = -1;
    private const double SmallestSide = 0.04;
    private readonly Transition<TState> _kernel;
    private readonly Reference<TState> _reference;
    private readonly Panel<TState> _panel;
    private readonly int _steps;

    // A contrast is of a score, or of the side of an edge that it lies on. Of two lags in a row one is even, and shows a chain of period 2.
    private readonly (int Statistic, int Edge, int Lag)[] _contrasts;
    private readonly (Tally Shortfall, double Independent)[] _tallies;

    public MixingTrial(Transition<TState> kernel, Reference<TState> reference, Panel<TState> panel, LawOptions options)
    {
        (_kernel, _reference, _panel, _steps) = (kernel, reference, panel, options.Steps ?? DefaultSteps);
        _contrasts =
        [
            .. from statistic in Enumerable.Range(0, panel.Count)
               let scale = panel.Scales[statistic]
               from edge in Enumerable.Range(0, scale.Edges).Prepend(WholeScore)
               where edge == WholeScore || scale.ShareUpTo(edge) is >= SmallestSide and <= 1 - SmallestSide
               from lag in Enumerable.Range(0, 2)
               select (statistic, edge, lag),
        ];
        _tallies = new (Tally, double)[_contrasts.Length];
        DefaultDraws = Math.Clamp(2e7 / DefaultSteps / Probe.Run(kernel, reference, panel.Count, options), 500, 10_000);
    }

    protected override double DefaultDraws { get; }

    protected override Action Simulate(int draws, Rng rng)
    {
        Batch<TState> start = new(draws), other = new(draws);
        Batch<TState>[] ends = [new(draws), new(draws)];
        for (int row = 0; row < draws; row++)
        {
            start.Set(row, _reference.CheckedDraw(rng));
            other.Set(row, _reference.CheckedDraw(rng));
            Stepper<TState> stepper = Steppers.Frozen(_kernel, _reference.Target, start.States[row]);
            for (int lag = 0; lag < ends.Length; lag++)
            {
                double logDensity = Steppers.AdvanceInSupport(stepper, lag == 0 ? _steps : 1, rng);
                ends[lag].Set(row, (stepper.Position.State, logDensity));
            }
        }

        Scored[] before = _panel.Score(start), independent = _panel.Score(other);
        Scored[][] after = [.. ends.Select(_panel.Score)];
        var tallies = new (Tally Shortfall, double Independent)[_contrasts.Length];
        foreach ((int i, (int statistic, int edge, int lag)) in _contrasts.Index())
        {
            for (int row = 0; row < draws; row++)
            {
                double far = Distance(before[statistic], independent[statistic], edge, row);
                tallies[i].Shortfall += Tally.Of(far / 2 - Distance(before[statistic], after[lag][statistic], edge, row));
                tallies[i].Independent += far;
            }
        }

        return () =>
        {
            Moves += start.States.Zip(ends[0].States, Contents.AreSame).Count(same => !same);
            for (int i = 0; i < tallies.Length; i++)
            {
                _tallies[i] = (_tallies[i].Shortfall + tallies[i].Shortfall, _tallies[i].Independent + tallies[i].Independent);
            }
        };
    }

    protected override void Weigh(Evidence evidence)
    {
        foreach ((int i, (int statistic, int edge, int lag)) in _contrasts.Index())
        {
            (Tally shortfall, double independent) = _tallies[i];
            if (evidence.IsStrongest(shortfall, 1.0 / _contrasts.Length, Guarantee.NotPositive))
            {
                Scale scale = _panel.Scales[statistic];
                string what = edge == WholeScore ? scale.Name : $"whether {scale.Name} is {scale.DescribeEdge(edge)}";
                string opening = (Moved ? "" : "The kernel never moved. ") + Evidence.After(_steps + lag);
                double autocorrelation = 0.5 + shortfall.Sum / independent;
                evidence.Report(
                    $"{opening}, the chain still remembers its start: the autocorrelation of {what} is {autocorrelation:F2}, and should be below 0.5",
                    shortfall);
            }
        }
    }

    private static double Distance(Scored from, Scored to, int edge, int row)
    {
        if (edge == WholeScore)
        {
            return Math.Pow((from.Scores[row] - to.Scores[row]) / 2, 2);
        }

        bool crossed = (from.Cells[row] <= edge) != (to.Cells[row] <= edge);
        return crossed ? 1 : 0;
    }
}
