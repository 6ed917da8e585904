namespace Mcmc;

public sealed partial class Rng
{
    // Below this mean a search from zero is quick. From it on, the hats of Hörmann (1993) hold.
    private const double SmallestMeanForRejection = 10;
    private const double LargestPoissonMean = 2e9;

    /// <summary>A Poisson draw, in bounded expected time. The mean is at most 2e9, so that the draw fits an <see cref="int"/>.</summary>
    public int Poisson(double mean)
    {
        if (!(mean >= 0 && mean <= LargestPoissonMean))
        {
            Require.Fail(nameof(mean), "between 0 and 2e9", mean);
        }

        return mean < SmallestMeanForRejection ? SearchFromZero(Math.Exp(-mean), mean, 1, 0) : PoissonByRejection(mean);
    }

    /// <summary>The number of successes in independent trials, in bounded expected time. The exact laws can walk it.</summary>
    public int Binomial(int trials, double probability)
    {
        Require.NonNegative(trials);
        Require.Probability(probability);
        if (trials == 0 || probability is 0 or 1)
        {
            return probability == 1 ? trials : 0;
        }

        if (_source is { MakesChoices: true })
        {
            return ChooseBinomial(trials, probability);
        }

        double p = Math.Min(probability, 1 - probability), q = 1 - p;

        // q has lost the last digits of a small p, and p / (1 - q) puts them back into log q.
        int rarer = trials * p < SmallestMeanForRejection
            ? SearchFromZero(Math.Exp(trials * (q == 1 ? -p : Math.Log(q) * p / (1 - q))), trials, p / q, 1)
            : BinomialByRejection(trials, p);
        return probability <= 0.5 ? rarer : trials - rarer;
    }

    /// <summary>The Poisson log mass, arranged so that large terms do not cancel.</summary>
    private static double LogPoissonMass(double k, double mean)
    {
        if (k < 16)
        {
            double factorial = 1;
            for (int i = 2; i <= k; i++)
            {
                factorial *= i;
            }

            return k * Math.Log(mean) - mean - Math.Log(factorial);
        }

        double r = 1 / (k * k);
        double stirlingError = (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r / 1680))) / k;
        return k - mean - k * Math.Log(k / mean) - Math.Log(Math.Tau * k) / 2 - stirlingError;
    }

    /// <summary>Up to a constant: a binomial is a pair of Poisson counts, given their sum.</summary>
    private static double LogBinomialWeight(double k, int trials, double p) =>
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

    /// <summary>Inversion, for masses with P(k + 1) / P(k) = factor (top - fall k) / (k + 1).</summary>
    private int SearchFromZero(double massAtZero, double top, double factor, double fall)
    {
        // Rounding can leave the masses a hair short of the uniform draw, which is then repeated.
        while (true)
        {
            double u = Uniform(), mass = massAtZero;
            for (int k = 0; mass > 0; k++)
            {
                if (u <= mass)
                {
                    return k;
                }

                u -= mass;
                mass *= factor * (top - fall * k) / (k + 1);
            }
        }
    }

    private int PoissonByRejection(double mean)
    {
        CountHat hat = CountHat.Poisson(mean);
        while (true)
        {
            double u = Uniform() - 0.5, v = Uniform(), k = hat.Count(u);
            if (k >= 0 && (hat.IsUnderSqueeze(u, v) || Math.Log(v * hat.Height(u)) <= LogPoissonMass(k, mean)))
            {
                return (int)k;
            }
        }
    }

    private int BinomialByRejection(int trials, double p)
    {
        CountHat hat = CountHat.Binomial(trials, p);
        double mode = Math.Floor((trials + 1.0) * p);
        while (true)
        {
            double u = Uniform() - 0.5, v = Uniform(), k = hat.Count(u);
            if (k >= 0 && k <= trials
                && (hat.IsUnderSqueeze(u, v) || Math.Log(v * hat.Height(u)) <= LogBinomialWeight(k, trials, p) - LogBinomialWeight(mode, trials, p)))
            {
                return (int)k;
            }
        }
    }
}
