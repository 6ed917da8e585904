using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>Outcomes 0 or 1, by the probability of 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Bernoulli(Operand x, Operand probability) =>
        CheckedDensity.Value(default(BernoulliDensity), x, probability);

    /// <summary>Outcomes 0 or 1, by the probability of 1. Also writes the gradient.</summary>
    public static double Bernoulli(Operand x, Operand probability, Span<double> dProbability) =>
        CheckedDensity.Gradient(default(BernoulliDensity), new(x, probability), new([], dProbability));
}

public sealed partial class Rng
{
    /// <summary>True with the given probability. Values above 1 count as 1, so a Metropolis ratio needs no clipping.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The probability is negative or NaN.</exception>
    [MethodImpl(AggressiveInlining)]
    public bool Bernoulli(double probability)
    {
        if (!(probability >= 0))
        {
            Require.Fail(nameof(probability), "zero or more", probability);
        }

        return _source is { MakesChoices: true } ? ChooseBranch(probability) : Uniform() < probability;
    }

    /// <summary>True with probability min(1, exp(<paramref name="logProbability"/>)): the Metropolis rule, with no exponential to compute.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The log probability is NaN.</exception>
    [MethodImpl(AggressiveInlining)]
    public bool BernoulliLog(double logProbability)
    {
        if (double.IsNaN(logProbability))
        {
            Require.Fail(nameof(logProbability), "a number", logProbability);
        }

        // -log U is exponential.
        return _source is { MakesChoices: true } ? ChooseBranch(Math.Exp(logProbability)) : Exponential() >= -logProbability;
    }

    private bool ChooseBranch(double probability) => probability >= 1 || _source!.Choose([1 - probability, probability]) == 1;
}

/// <summary>
/// probability at 1, and 1 - probability at 0.
/// Here a is probability.
/// </summary>
internal readonly struct BernoulliDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("probability", Domain.Probability), Parameter.Unused, Parameter.Unused);

    public static int Arity => 1;

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        T one = T.Equal(x, 1.0);
        T chance = T.Where(one, a, 1.0 - a);

        // What rounding 1 - a lost is put back, which gives log1p(-a) for the price of the one log.
        T lost = (1.0 - chance - a) & ~one;
        T valid = (one | T.Equal(x, 0.0)) & Terms.IsProbability(a);
        return new() { Value = Terms.Within(valid, Lanes.Log(chance) + lost), A = T.Where(one, 1.0, -1.0) / chance };
    }
}
