namespace Mcmc;

public static partial class Sampler
{
    /// <summary>
    /// Tempered sequential Monte Carlo (Del Moral, Doucet and Jasra 2006). Particles drawn from the prior are weighted, resampled and
    /// moved by the kernel as the likelihood's power rises to 1. It gives the posterior, with the right weights of modes, and the evidence.
    /// </summary>
    /// <param name="target">A <c>Target.Posterior</c> with a prior draw, or a model with proper priors.</param>
    /// <param name="kernel">The move. If it tunes itself, it is tuned afresh at each stage and then frozen for all the particles.</param>
    /// <param name="options">The number of particles and of moves, the ESS of a stage and the seed.</param>
    /// <exception cref="ArgumentException">The target has no prior draw, its likelihood is zero at every draw, or the kernel does not fit it.</exception>
    /// <exception cref="SamplingException">A function threw. The exception holds the particles of the last complete stage.</exception>
    public static SmcSample<TState> Smc<TState>(Target<TState> target, Transition<TState> kernel, SmcOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(target);
        ArgumentNullException.ThrowIfNull(kernel);
        if (target.Temper().DrawPrior is null)
        {
            const string Advice = "Use Target.Posterior with drawPrior, or a Model whose priors are all proper.";
            throw new ArgumentException($"SMC starts from the prior, and the target has no prior to draw from. {Advice}", nameof(target));
        }

        return new Smc<TState>(target, kernel, options ?? new()).Run();
    }
}

/// <summary>One run of tempered SMC.</summary>
internal sealed class Smc<TState>(Target<TState> target, Transition<TState> kernel, SmcOptions options)
{
    private const int MostStages = 10_000, SmallestEss = 10;
    private const double EnoughGrowth = 1.3, DoubtfulGrowth = 1.6;
    private static readonly int[] UsualRounds = [2, 4, 8, 16, 32, 64, 128, 256];

    private readonly Swarm<TState> _swarm = new(target, options);
    private readonly Genealogy _genealogy = new(options);
    private readonly Rng _rng = new(options.Seed);
    private readonly List<SmcStage> _stages = [];

    private double Power => _stages.Count > 0 ? _stages[^1].Power : 0;

    public SmcSample<TState> Run()
    {
        _swarm.DrawFromPrior();
        (TState[] states, int[] founders) = (_swarm.States, _genealogy.Founders);
        try
        {
            while (Power < 1 && Advance() is { } stage)
            {
                _stages.Add(stage);
                (states, founders) = (_swarm.States, _genealogy.Founders);
            }
        }
        catch (SamplingException failure)
        {
            failure.Draws = Result(states, founders);
            throw;
        }

        return Result(states, founders);
    }

    /// <summary>Null if the run is cancelled first.</summary>
    private SmcStage? Advance()
    {
        if (_stages.Count == MostStages)
        {
            throw new InvalidOperationException(Text.Invariant(
                $"SMC has reached only the power {Power:G4} in {MostStages:N0} stages. Lower EssShare, and check that the posterior is proper."));
        }

        double power = PowerSchedule.Next(Power, _swarm.LogLikelihoods, options.EssShare), step = power - Power;
        if (!_genealogy.TryWeigh(Array.ConvertAll(_swarm.LogLikelihoods, value => step * value)))
        {
            throw new ArgumentException(Text.Invariant($"All {options.Particles} weights are zero at the power {Power:G4}: ") +
                "at every particle the likelihood is zero or NaN, or the prior is zero. Check the data and the prior's draw, or use more particles.");
        }

        double ess = LogWeights.Ess(_genealogy.Weights);
        _swarm.Select(_genealogy.Resample(_rng));
        _swarm.Prepare(kernel, power, _stages.Count + 1, _rng);
        (int moves, bool isMixed) = Move();
        return options.Cancellation.IsCancellationRequested ? null : new(power, ess, moves, isMixed, _swarm.Report());
    }

    /// <summary>
    /// Moves the particles in rounds that double the steps so far. If the autocorrelation was r before a round, the mean squared
    /// change of the log likelihood grows by the factor 1 + r. Unlike r itself, that shows when particles held in modes of
    /// different heights have gone as far as they can.
    /// </summary>
    private (int Moves, bool IsMixed) Move()
    {
        (TState[] states, double[] logLikelihoods) = ([.. _swarm.States], [.. _swarm.LogLikelihoods]);
        (int done, double change, double moved, double growth) = (0, 0, 0, 0);
        int[] rounds = options.Moves is { } given ? [given - given / 2, given] : UsualRounds;
        foreach (int total in rounds.Distinct())
        {
            _swarm.Move(total - done, _stages.Count + 1);
            (double lastChange, double lastMoved) = (change, moved);
            change = logLikelihoods.Zip(_swarm.LogLikelihoods, (from, to) => (to - from) * (to - from)).Where(double.IsFinite).Sum();
            moved = states.Zip(_swarm.States, EqualityComparer<TState>.Default.Equals).Count(same => !same);
            growth = done == 0 || moved == 0 ? double.NaN : double.MaxNumber(change / lastChange, moved / lastMoved);
            done = total;
            if (growth <= EnoughGrowth || options.Cancellation.IsCancellationRequested)
            {
                break;
            }
        }

        // A kernel that accepts and yet stays put, as an exact draw may on a finite space, has nowhere to go.
        return (done, moved > 0 ? growth is not > DoubtfulGrowth : _swarm.Report().Acceptance > 0);
    }

    private SmcSample<TState> Result(TState[] states, int[] founders)
    {
        Estimate logEvidence = Power == 1 ? _genealogy.LogEvidence : new(double.NaN, double.NaN);
        logEvidence = logEvidence with { Warning = Doubt() };
        return new(states, [.. states.Select(_ => 1.0 / states.Length)], founders, logEvidence, [.. _stages], target as IExplainsDraws<TState>);
    }

    private string? Doubt()
    {
        if (Power < 1)
        {
            return Text.Invariant($"The run stopped early, at the power {Power:G4}, so these are not draws from the posterior.");
        }

        if (BlindKernels.Find(_swarm.Tuned, target, _swarm.States[0]) is { } blind)
        {
            return blind;
        }

        if (_swarm.HadInvalidParticle)
        {
            const string Problem = "Some particles had a NaN or infinite likelihood, or lay outside the prior's support, and were given no weight.";
            return $"{Problem} Check the likelihood and the prior's draw.";
        }

        if (_stages.FindLast(stage => !stage.IsMixed) is { } slow)
        {
            string problem = Text.Invariant($"At the power {slow.Power:G4} the particles had not mixed after {slow.Moves} moves");
            return $"{problem}, so errors may be too small. Raise Moves, or use a faster kernel.";
        }

        return _stages.Find(stage => stage.Ess < SmallestEss) is { } thin
            ? Text.Invariant($"At the power {thin.Power:G4} the ESS was only {thin.Ess:F1}. Use more particles.")
            : null;
    }
}
