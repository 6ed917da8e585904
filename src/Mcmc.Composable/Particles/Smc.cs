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
        return target.Temper().DrawPrior is not null ? new Smc<TState>(target, kernel, options ?? new()).Run() : throw new ArgumentException(
            "SMC starts from the prior, and the target has no prior to draw from. Use Target.Posterior with drawPrior, or a Model whose priors are all proper.", nameof(target));
    }
}

/// <summary>One run of tempered SMC.</summary>
internal sealed class Smc<TState>(Target<TState> target, Transition<TState> kernel, SmcOptions options)
{
    private const int MostStages = 10_000;
    private const double LeastShareMoved = 0.5;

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
        return _swarm.Move(kernel, power, _stages.Count + 1, _rng) is var (shareMoved, report) ? new(power, ess, shareMoved, report) : null;
    }

    private SmcSample<TState> Result(TState[] states, int[] founders)
    {
        Estimate logEvidence = Power == 1
            ? _genealogy.LogEvidence with { Warning = Doubt() }
            : new(double.NaN, double.NaN) { Warning = Text.Invariant($"The run stopped early, at the power {Power:G4}, so these are not draws from the posterior.") };
        return new(states, [.. states.Select(_ => 1.0 / states.Length)], founders, logEvidence, [.. _stages]);
    }

    private string? Doubt()
    {
        SmcStage stillest = _stages.MinBy(stage => stage.ShareMoved)!, thinnest = _stages.MinBy(stage => stage.Ess)!;
        return _swarm.InvalidParticles > 0
            ? Text.Invariant($"{_swarm.InvalidParticles} particles had a NaN or infinite likelihood, or lay outside the prior's support, and were given no weight. Check the likelihood and the prior's draw.")
            : stillest.ShareMoved < LeastShareMoved && stillest.Report.Acceptance is not >= LeastShareMoved
            ? Text.Invariant($"At the power {stillest.Power:G4} the kernel moved only {100 * stillest.ShareMoved:F0}% of the particles. Raise Moves, or use a kernel that tunes itself.")
            : thinnest.Ess < 10 ? Text.Invariant($"At the power {thinnest.Power:G4} the ESS was only {thinnest.Ess:F1}. Use more particles.") : null;
    }
}
