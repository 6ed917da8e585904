namespace Mcmc.Testing;

/// <summary>A target with a way to draw from it exactly. Make one with <see cref="Reference"/>.</summary>
public sealed class Reference<TState>
{
    private readonly Func<Rng, TState> _draw;

    internal Reference(Target<TState> target, Func<Rng, TState> draw, string name) => (Target, _draw, Name) = (target, draw, name);

    /// <summary>The target.</summary>
    public Target<TState> Target { get; }

    /// <summary>What the reference is called in verdicts.</summary>
    public string Name { get; }

    /// <summary>Every state, if the reference is finite; otherwise empty.</summary>
    public Vec<TState> States { get; internal init; }

    internal Vec<(string Name, Func<TState, double> Value)> Statistics { get; init; }

    /// <summary>References like this one but simpler, to which FsCheck shrinks.</summary>
    internal Func<IEnumerable<Reference<TState>>> Simpler { get; init; } = () => [];

    /// <summary>Picks the columns of the state that are compared.</summary>
    internal Func<IEnumerable<string>, IEnumerable<string>> Watched { get; init; } = names => names;

    /// <summary>(power, rng) => an exact draw from the tempered target, if there is one.</summary>
    internal Func<double, Rng, TState>? TemperedDraw { get; init; }

    /// <summary>For parameters with data: by how much the kernel has changed their log posterior since they were drawn.</summary>
    internal Func<TState, double>? Gain { get; init; }

    /// <summary>One exact draw.</summary>
    public TState Draw(Rng rng) => _draw(rng ?? throw new ArgumentNullException(nameof(rng)));

    /// <summary>This reference with one more statistic for the laws to compare, beside the log density and the state's columns.</summary>
    public Reference<TState> WithStatistic(string name, Func<TState, double> statistic)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(statistic);
        return new(Target, _draw, Name)
        {
            States = States,
            Statistics = [.. Statistics, (name, statistic)],
            Simpler = () => Simpler().Select(simpler => simpler.WithStatistic(name, statistic)),
            Watched = Watched,
            TemperedDraw = TemperedDraw,
        };
    }

    /// <summary>This reference with exact draws at every power, from which the replicas of a <c>Tempered</c> kernel are started.</summary>
    /// <param name="draw">
    /// (power, rng) => an exact draw from the prior times that power of the likelihood, or from that power of a target that does not split.
    /// </param>
    public Reference<TState> WithTemperedDraws(Func<double, Rng, TState> draw) => new(Target, _draw, Name)
    {
        States = States,
        Statistics = Statistics,
        Watched = Watched,
        TemperedDraw = draw ?? throw new ArgumentNullException(nameof(draw)),
    };

    /// <summary>The reference's name.</summary>
    public override string ToString() => Name;

    /// <summary>An exact draw and its log density, or a fault if the two disagree.</summary>
    internal (TState State, double LogDensity) CheckedDraw(Rng rng)
    {
        TState state;
        double logDensity;
        try
        {
            state = _draw(rng);
            logDensity = Target.LogDensity(state);
        }
        catch (Exception error)
        {
            throw FaultException.InReference($"The reference's draw or its target {FaultException.Threw(error)}");
        }

        if (!double.IsFinite(logDensity))
        {
            string drawn = Text.Of(state);
            throw FaultException.InReference($"The reference drew {drawn}, where its own log density is {logDensity}. The draw and the target disagree.");
        }

        return (state, logDensity);
    }
}
