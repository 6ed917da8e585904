using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>Successes in a number of trials, by the probability of each.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Binomial(Operand x, Operand trials, Operand probability) =>
        CheckedDensity.Value(default(BinomialDensity), x, trials, probability);

    /// <summary>Successes in a number of trials, by the probability of each. Also writes the gradient.</summary>
    public static double Binomial(Operand x, Operand trials, Operand probability, Span<double> dProbability) =>
        CheckedDensity.Gradient(default(BinomialDensity), new(x, trials, probability), new([], [], dProbability));
}

public sealed partial class Rng
{
    /// <summary>The number of successes in independent trials, in bounded expected time. The exact laws can walk it.</summary>
    public int Binomial(int trials, double probability) => (int)BinomialCount(trials, probability);

    /// <summary>The same for any number of trials.</summary>
    internal double BinomialCount(double trials, double probability)
    {
        Require.NonNegative(trials);
        Require.Probability(probability);
        if (trials == 0 || probability is 0 or 1)
        {
            return probability == 1 ? trials : 0;
        }

        if (_source is { MakesChoices: true })
        {
            return ChooseBinomial(checked((int)trials), probability);
        }

        double p = Math.Min(probability, 1 - probability), q = 1 - p, mean = trials * p;

        // q has lost the last digits of a small p, and p / (1 - q) puts them back into log q.
        double rarer = mean < SmallestMeanForRejection ? SearchFromZero(Math.Exp(trials * (q == 1 ? -p : Math.Log(q) * p / (1 - q))), p / q, trials, -1)
            : mean < SmallestNormalCount ? BinomialByRejection(trials, p)
            : mean + Math.Sqrt(mean * q) * Normal();
        return probability <= 0.5 ? rarer : trials - rarer;
    }

    /// <summary>The same by the log odds, which keep the chance of a failure where that of a success rounds to 1.</summary>
    internal double BinomialCountByLogit(double trials, double logit) =>
        trials == 0 ? 0 : logit > 0 ? trials - BinomialCount(trials, Special.Sigmoid(-logit)) : BinomialCount(trials, Special.Sigmoid(logit));

    /// <summary>Up to a constant: a binomial is a pair of Poisson counts, given their sum.</summary>
    private static double LogBinomialWeight(double k, double trials, double p) =>
        LogPoissonMass(k, trials * p) + LogPoissonMass(trials - k, trials * (1 - p));

    private int ChooseBinomial(int trials, double probability)
    {
        using var logWeights = new Scratch(checked(trials + 1), stackalloc double[MostWeightsOnStack]);
        for (int k = 0; k <= trials; k++)
        {
            logWeights.Span[k] = LogBinomialWeight(k, trials, probability);
        }

        return CategoricalLog(logWeights.Span);
    }

    /// <summary>A hat over the binomial masses divided by that of the mode, for p up to a half.</summary>
    internal static CountHat BinomialHat(double trials, double p)
    {
        double sd = Math.Sqrt(trials * p * (1 - p)), b = 1.15 + 2.53 * sd;
        return new(-0.0873 + 0.0248 * b + 0.01 * p, b, trials * p + 0.5, (2.83 + 5.1 / b) * sd, 0.92 - 4.2 / b);
    }

    private double BinomialByRejection(double trials, double p)
    {
        CountHat hat = BinomialHat(trials, p);
        double mode = Math.Floor((trials + 1.0) * p);
        while (true)
        {
            double u = Uniform() - 0.5, v = Uniform(), k = hat.Count(u);
            if (k >= 0 && k <= trials
                && (hat.IsUnderSqueeze(u, v) || Math.Log(v * hat.Height(u)) <= LogBinomialWeight(k, trials, p) - LogBinomialWeight(mode, trials, p)))
            {
                return k;
            }
        }
    }
}

/// <summary>
/// (trials choose x) probability^x (1 - probability)^(trials - x).
/// Here a is trials, b probability.
/// </summary>
internal readonly struct BinomialDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("trials", Domain.Count), new("probability", Domain.Probability), Parameter.Unused);

    public static int Arity => 2;

    public static double PlainLimit => SaddlePoint.PlainLimit;

    public static double Careful(double x, double a, double b, double c) => LogMass(x, a, Fraction.Of(b));

    /// <summary>By the saddle point, and NaN at either end of the support.</summary>
    public static double LogMass(double x, double trials, Fraction probability) =>
        x > 0 && x < trials ? SaddlePoint.LogBetaKernel(x, trials - x, probability) + Math.Log(1 / x + 1 / (trials - x)) : double.NaN;

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        T failures = a - x;
        T value = Terms.LogChoose(a, x) + Terms.Times(x, Lanes.Log(b)) + Terms.Times(failures, Lanes.Log1p(-b));
        return new()
        {
            Value = Terms.Within(Terms.IsProbability(b), value),
            B = Terms.Times(x, 1.0 / b) - Terms.Times(failures, 1.0 / (1.0 - b)),
        };
    }
}

/// <summary>log (a choose x), as a node of its own, which is computed once where the counts are data.</summary>
internal readonly struct BinomialCoefficient : IDensity
{
    public static int Arity => 1;

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient) => new() { Value = Terms.LogChoose(a, x) };
}
