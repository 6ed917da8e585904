using System.Reflection;

namespace Mcmc.Benchmarks;

/// <summary>A model of simulated data, with the values of its main parameters that made them.</summary>
internal sealed record Problem(Action<ModelBuilder> Define, params (string Name, Expr Value)[] Truth)
{
    /// <summary>Every problem by its name. Each simulates data with the generator that it is given.</summary>
    public static IReadOnlyDictionary<string, Func<Rng, Problem>> All { get; } = Of(typeof(Everyday)).Concat(Of(typeof(HeldOut))).ToDictionary();

    public static Dictionary<string, Func<Rng, Problem>> Of(Type holder) => holder.GetMethods(BindingFlags.Public | BindingFlags.Static)
        .Where(method => method.ReturnType == typeof(Problem))
        .ToDictionary(method => method.Name, method => method.CreateDelegate<Func<Rng, Problem>>());
}

/// <summary>Short ways to simulate columns of data.</summary>
internal static class Columns
{
    public static double[] Each(int count, Func<int, double> value) => [.. Enumerable.Range(0, count).Select(value)];

    public static double[] Uniforms(this Rng rng, int count, double lower, double upper) => Each(count, _ => rng.Uniform(lower, upper));

    public static double[] Normals(this Rng rng, int count, double mean, double sd) => Each(count, _ => rng.Normal(mean, sd));

    public static double Outcome(this Rng rng, double probability) => rng.Bernoulli(probability) ? 1 : 0;

    /// <summary>The group of each row, for groups of these sizes.</summary>
    public static int[] Groups(int count, Func<int, int> size) => [.. Enumerable.Range(0, count).SelectMany(group => Enumerable.Repeat(group, size(group)))];
}
