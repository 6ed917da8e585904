namespace Mcmc.Testing;

/// <summary>Makes generative models, for testing a sampler whose posterior has no exact draws.</summary>
public static class Generative
{
    /// <summary>A Bayesian model as three plain functions. They are called from several threads at once.</summary>
    /// <param name="prior">rng => a draw of the parameters from their prior.</param>
    /// <param name="simulate">(parameters, rng) => a data set drawn given them. Keep it small.</param>
    /// <param name="posterior">data => the target that the kernel is to sample.</param>
    /// <param name="name">What to call it in verdicts.</param>
    public static Generative<TState, TData> Of<TState, TData>(
        Func<Rng, TState> prior, Func<TState, Rng, TData> simulate, Func<TData, Target<TState>> posterior, string name = "the model")
    {
        ArgumentNullException.ThrowIfNull(prior);
        ArgumentNullException.ThrowIfNull(simulate);
        ArgumentNullException.ThrowIfNull(posterior);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new(prior, simulate, posterior, name, []);
    }

    /// <summary>The prior and the simulator of a model, whose data sets are read by the names of its observations.</summary>
    /// <exception cref="ArgumentException">The model has a factor, which no simulator follows.</exception>
    public static Generative<ModelPoint, ModelPoint> Of(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return model.HasFactor
            ? throw new ArgumentException("The model has a Factor, which its prior and simulator know nothing of, so a right kernel would fail.", nameof(model))
            : Of<ModelPoint, ModelPoint>(model.DrawPrior, model.Simulate, model.WithData);
    }
}

/// <summary>A prior, a simulator of data, and the posterior given data. Make one with <see cref="Generative"/>.</summary>
public sealed class Generative<TState, TData>
{
    private const int MostDataColumns = 8;
    private readonly Func<TState, Rng, TData> _simulate;
    private readonly Func<TData, Target<TState>> _posterior;
    private readonly Vec<(string Name, Func<Joint<TState, TData>, double> Value)> _statistics;

    internal Generative(
        Func<Rng, TState> prior,
        Func<TState, Rng, TData> simulate,
        Func<TData, Target<TState>> posterior,
        string name,
        Vec<(string, Func<Joint<TState, TData>, double>)> statistics) =>
        (Prior, _simulate, _posterior, Name, _statistics) = (prior, simulate, posterior, name, statistics);

    /// <summary>What the model is called in verdicts.</summary>
    public string Name { get; }

    internal Func<Rng, TState> Prior { get; }

    /// <summary>Parameters from the prior are an exact draw from the posterior of the data that they give rise to.</summary>
    internal Reference<Joint<TState, TData>> Joint =>
        new(Target.Of((Joint<TState, TData> joint) => joint.Posterior.LogDensity(joint.Parameters)), rng => WithNewData(Prior(rng), rng), Name)
        {
            Statistics = _statistics,
            Gain = joint => joint.Gain,
            Watched = names => names.Where(name => !IsData(name)).Concat(names.Where(IsData).Take(MostDataColumns)),
        };

    /// <summary>This model with one more statistic for the laws to compare, such as the log likelihood.</summary>
    public Generative<TState, TData> WithStatistic(string name, Func<TState, TData, double> statistic)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(statistic);
        return new(Prior, _simulate, _posterior, Name, [.. _statistics, (name, joint => statistic(joint.Parameters, joint.Data))]);
    }

    /// <summary>The model's name.</summary>
    public override string ToString() => Name;

    internal static bool IsData(string column) => column.StartsWith(nameof(Joint<,>.Data), StringComparison.Ordinal);

    internal Joint<TState, TData> WithNewData(TState parameters, Rng rng)
    {
        TData data = _simulate(parameters, rng);
        return new(parameters, data) { Posterior = _posterior(data) };
    }
}
