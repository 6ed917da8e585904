namespace Mcmc.Testing;

/// <summary>Ranks the parameters that made a data set among draws from its posterior.</summary>
internal abstract class RankTrial<TState, TData>(GivenData<TState, TData> kernel, Panel<Joint<TState, TData>> panel, LawOptions options) : Trial
{
    private const int DefaultSteps = 20;

    private static readonly string[] Higher = ["above", "further out than", "at the extremes of"];
    private static readonly string[] Lower = ["below", "further in than", "away from the extremes of"];

    private readonly int[] _statistics = OfParameters(kernel.Model, panel);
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
        const int DataSets = BatchUnit;
        Reference<Joint<TState, TData>> reference = kernel.Model.Joint;
        (var tallies, int stride, int moves) = (new Tally[_tallies.Length], Length + 1, 0);
        for (int done = 0; done < draws; done += DataSets)
        {
            var batch = new Batch<Joint<TState, TData>>(DataSets * stride);
            for (int row = 0; row < batch.States.Length;)
            {
                (Joint<TState, TData> truth, double logDensity) = reference.CheckedDraw(rng);
                batch.Set(row++, (truth, logDensity));
                foreach ((TState state, double density) in Sample(truth, rng))
                {
                    batch.Set(row++, (truth with { Parameters = state }, density));
                }

                moves += Contents.AreSame(batch.States[row - 1].Parameters, truth.Parameters) ? 0 : 1;
            }

            double[][] values = panel.Read(batch);
            foreach (int i in _statistics)
            {
                for (int row = 0; row < batch.States.Length; row += stride)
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
            Moves += moves;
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
                string side = (tally.Sum > 0 ? Higher : Lower)[kind];
                double excess = Math.Abs(tally.Sum) / Draws;
                string detail = Text.Invariant($"its true value lies {side} the kernel's draws too often, by {excess:G2} on a scale from -1 to 1");
                evidence.Report($"The ranks of {panel.Scales[i].Name} are not uniform: {detail}", tally);
            }
        }
    }

    /// <summary>The log density, the user's statistics, and the columns that are not data. The data never move, so they have no rank.</summary>
    private static int[] OfParameters(Generative<TState, TData> model, Panel<Joint<TState, TData>> panel)
    {
        int firstColumn = 1 + model.Joint.Statistics.Length;
        return [.. Enumerable.Range(0, panel.Count).Where(i => i < firstColumn || !Generative<TState, TData>.IsData(panel.Scales[i].Name))];
    }
}
