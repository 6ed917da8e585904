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

    /// <summary>Outcomes 0 or 1, by the log odds of 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double BernoulliLogit(Operand x, Operand logit) =>
        CheckedDensity.Value(default(BernoulliLogitDensity), x, logit);

    /// <summary>Outcomes 0 or 1, by the log odds of 1. Also writes the gradient.</summary>
    public static double BernoulliLogit(Operand x, Operand logit, Span<double> dLogit) =>
        CheckedDensity.Gradient(default(BernoulliLogitDensity), new(x, logit), new([], dLogit));

    /// <summary>Successes in a number of trials, by the probability of each.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Binomial(Operand x, Operand trials, Operand probability) =>
        CheckedDensity.Value(default(BinomialDensity), x, trials, probability);

    /// <summary>Successes in a number of trials, by the probability of each. Also writes the gradient.</summary>
    public static double Binomial(Operand x, Operand trials, Operand probability, Span<double> dProbability) =>
        CheckedDensity.Gradient(default(BinomialDensity), new(x, trials, probability), new([], [], dProbability));

    /// <summary>Successes in a number of trials, by the log odds of each.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double BinomialLogit(Operand x, Operand trials, Operand logit) =>
        CheckedDensity.Value(default(BinomialLogitDensity), x, trials, logit);

    /// <summary>Successes in a number of trials, by the log odds of each. Also writes the gradient.</summary>
    public static double BinomialLogit(Operand x, Operand trials, Operand logit, Span<double> dLogit) =>
        CheckedDensity.Gradient(default(BinomialLogitDensity), new(x, trials, logit), new([], [], dLogit));

    /// <summary>The Poisson, by its mean, which may be zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Poisson(Operand x, Operand mean) =>
        CheckedDensity.Value(default(PoissonDensity), x, mean);

    /// <summary>The Poisson, by its mean, which may be zero. Also writes the gradient.</summary>
    public static double Poisson(Operand x, Operand mean, Span<double> dMean) =>
        CheckedDensity.Gradient(default(PoissonDensity), new(x, mean), new([], dMean));

    /// <summary>The Poisson, by the log of its mean.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double PoissonLog(Operand x, Operand logMean) =>
        CheckedDensity.Value(default(PoissonLogDensity), x, logMean);

    /// <summary>The Poisson, by the log of its mean. Also writes the gradient.</summary>
    public static double PoissonLog(Operand x, Operand logMean, Span<double> dLogMean) =>
        CheckedDensity.Gradient(default(PoissonLogDensity), new(x, logMean), new([], dLogMean));

    /// <summary>Failures before a number of successes, which need not be whole; the mean is successes (1 - probability) / probability.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double NegativeBinomial(Operand x, Operand successes, Operand probability) =>
        CheckedDensity.Value(default(NegativeBinomialDensity), x, successes, probability);

    /// <summary>Failures before a number of successes, which need not be whole; the mean is successes (1 - probability) / probability. Also writes the gradients that are asked for.</summary>
    public static double NegativeBinomial(
        Operand x, Operand successes, Operand probability, Span<double> dSuccesses = default, Span<double> dProbability = default) =>
        CheckedDensity.Gradient(default(NegativeBinomialDensity), new(x, successes, probability), new([], dSuccesses, dProbability));
}
