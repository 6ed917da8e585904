namespace Mcmc.Testing;

/// <summary>Ranks the parameters that made a data set among draws from its posterior.</summary>
internal abstract class RankTrial<TState, TData>(GivenData<TState, TData> kernel, Panel<Joint<TState, TData>> panel, LawOptions options) : Trial
{
    private const int DefaultSteps = 20;

    private static readonly string[] Higher = ["above", "further out than", "at the extremes of"];
    private static readonly string[] Lower = ["below", "further in than", "away from the extremes of"];

    private readonly int[] _statistics = [.. Enumerable.Range(0, panel.Count).Where(i => i <= kernel.Model.Joint.Statistics.Length || !Generative<TState, TData>.IsData(panel.Scales[i].Name))];
    private readonly Tally[] _tallies = new Tally[panel.Count * Higher.Length];
    private readonly double _stepCost = Probe.Run(kernel with { Warmup = 0 }, kernel.Model.Joint, panel.Count, options);

    protected sealed override double DefaultDraws => Math.Max(500, 5e7 / (_stepCost * (kernel.Warmup + DefaultSteps) + 8 * DefaultSteps * panel.Count));

    protected GivenData<TState, TData> Kernel => kernel;

    protected int Steps { get; } = options.Steps ?? DefaultSteps;

    /// <summary>The number of states that <see cref="Sample"/> gives.</summary>
    protected abstract int Length { get; }

    /// <summary>States with their log densities, to be compared with the truth.</summary>
    protected abstract IEnumerable<(TState State, double LogDensity)> Sample(Joint<TState, TData> truth, Rng rng);

    /// <summary>Contrasts from -1 to 1 with mean 0, for location, spread and extremes.</summary>
    protected abstract (double Location, double Spread, double Extremes) Compare(double truth, ReadOnlySpan<double> sample);

    /// <summary>Compares in a total order, with an absent value lowest. Values within rounding of each other are tied.</summary>
    protected static int Order(double a, double b) => Math.Abs(a - b) < 1e-11 * Math.Min(Math.Abs(a), Math.Abs(b)) ? 0 : a.CompareTo(b);

    protected static IEnumerable<(TState State, double LogDensity)> Walk(Stepper<TState> stepper, int steps, Rng rng)
    {
        for (int step = 0; step < steps; step++)
        {
            double logDensity = Steppers.AdvanceInSupport(stepper, 1, rng);
            yield return (stepper.Position.State, logDensity);
        }
    }

    protected sealed override Action Simulate(int draws, Rng rng)
    {
        const int Batch = BlockUnit;
        Reference<Joint<TState, TData>> reference = kernel.Model.Joint;
        (var tallies, int stride, bool moved) = (new Tally[_tallies.Length], Length + 1, false);
        for (int done = 0; done < draws; done += Batch)
        {
            var block = new Block<Joint<TState, TData>>(Batch * stride);
            for (int row = 0; row < block.States.Length;)
            {
                (Joint<TState, TData> truth, double logDensity) = reference.CheckedDraw(rng);
                block.Set(row++, (truth, logDensity));
                foreach ((TState state, double density) in Sample(truth, rng))
                {
                    block.Set(row++, (truth with { Parameters = state }, density));
                }

                moved |= !EqualityComparer<TState>.Default.Equals(block.States[row - 1].Parameters, truth.Parameters);
            }

            double[][] values = panel.Read(block);
            foreach (int i in _statistics)
            {
                for (int row = 0; row < block.States.Length; row += stride)
                {
                    (double location, double spread, double extremes) = Compare(values[i][row], values[i].AsSpan(row + 1, Length));
                    tallies[3 * i] += Tally.Of(location);
                    tallies[3 * i + 1] += Tally.Of(spread);
                    tallies[3 * i + 2] += Tally.Of(extremes);
                }
            }
        }

        return () =>
        {
            Moved |= moved;
            for (int i = 0; i < tallies.Length; i++)
            {
                _tallies[i] += tallies[i];
            }
        };
    }

    protected sealed override void Weigh(Evidence evidence)
    {
        foreach ((int i, int kind) in _statistics.SelectMany(i => Enumerable.Range(0, Higher.Length).Select(kind => (i, kind))))
        {
            Tally tally = _tallies[3 * i + kind];
            if (evidence.IsStrongest(tally, 1.0 / _statistics.Length / Higher.Length, Guarantee.MeanZero))
            {
                evidence.Report(
                    Text.Invariant($"The ranks of {panel.Scales[i].Name} are not uniform: its true value lies {(tally.Sum > 0 ? Higher : Lower)[kind]} the kernel's draws too often, by {Math.Abs(tally.Sum) / Draws:G2} on a scale from -1 to 1"),
                    tally);
            }
        }
    }
}

/// <summary>The truth is put at a random place in a path, whose past is made by the reversal. The place is then independent of the path.</summary>
internal sealed class PathRankTrial<TState, TData>(GivenData<TState, TData> kernel, Panel<Joint<TState, TData>> panel, LawOptions options)
    : RankTrial<TState, TData>(kernel, panel, options)
{
    protected override int Length => Steps;

    protected override IEnumerable<(TState State, double LogDensity)> Sample(Joint<TState, TData> truth, Rng rng)
    {
        // A kernel that does not know its reversal is held to being its own.
        Transition<TState> forward = Kernel.Tuned(truth, rng), backward = forward.TryReverse() ?? forward;
        int place = rng.Integer(Steps + 1);
        return Walk(Steppers.Frozen(backward, truth.Posterior, truth.Parameters), place, rng)
            .Concat(Walk(Steppers.Frozen(forward, truth.Posterior, truth.Parameters), Steps - place, rng));
    }

    // Ties are not broken at random: each contrast is averaged over the tied ranks, which has the same mean and less noise.
    protected override (double Location, double Spread, double Extremes) Compare(double truth, ReadOnlySpan<double> sample)
    {
        int below = 0, above = 0;
        foreach (double value in sample)
        {
            below += Order(value, truth) < 0 ? 1 : 0;
            above += Order(value, truth) > 0 ? 1 : 0;
        }

        double n = Steps, tied = n + 1 - below - above, centre = (below - above) / n;
        double square = centre * centre + (tied * tied - 1) / (3 * n * n), meanSquare = (n + 2) / (3 * n);
        return (centre, square - meanSquare, ((below == 0 ? 1 : 0) + (above == 0 ? 1 : 0)) / tied - 2 / (n + 1));
    }
}

/// <summary>
/// A chain is started from the prior and warmed up. The truth and any one of its draws are then exchangeable, so contrasts that are
/// averages over such pairs have mean 0 however correlated the draws are, and no thinning is needed.
/// </summary>
internal sealed class CalibrationTrial<TState, TData>(GivenData<TState, TData> kernel, Panel<Joint<TState, TData>> panel, LawOptions options)
    : RankTrial<TState, TData>(kernel, panel, options)
{
    protected override int Length => 2 * Steps;

    // The second chain is a yardstick, independent of the other two, that tells the middle of the posterior from its edges.
    protected override IEnumerable<(TState State, double LogDensity)> Sample(Joint<TState, TData> truth, Rng rng) =>
        Walk(Kernel.FromPrior(truth, rng), Steps, rng).Concat(Walk((Kernel with { Warmup = Kernel.Warmup / 3 }).FromPrior(truth, rng), Steps, rng));

    protected override (double Location, double Spread, double Extremes) Compare(double truth, ReadOnlySpan<double> sample)
    {
        ReadOnlySpan<double> draws = sample[..Steps], yardstick = sample[Steps..];
        (double own, double spread, double extremes) = (Math.Abs(Rank(truth, yardstick)), 0, 0);
        foreach (double draw in draws)
        {
            double other = Math.Abs(Rank(draw, yardstick));
            spread += own * own - other * other;
            extremes += Math.Floor(own) - Math.Floor(other);
        }

        return (Rank(truth, draws), spread / Steps, extremes / Steps);
    }

    private static double Rank(double value, ReadOnlySpan<double> among)
    {
        int sum = 0;
        foreach (double other in among)
        {
            sum += Math.Sign(Order(value, other));
        }

        return (double)sum / among.Length;
    }
}
