namespace Mcmc;

internal static class LogWeights
{
    /// <summary>Turns log weights into weights that sum to 1, and gives the log of their former mean. If all are zero, that is minus infinity.</summary>
    public static double Normalise(double[] logWeights)
    {
        double largest = logWeights.Max();
        if (double.IsNegativeInfinity(largest))
        {
            return largest;
        }

        foreach (ref double weight in logWeights.AsSpan())
        {
            weight -= largest;
        }

        Special.Exp(logWeights, logWeights);
        double total = logWeights.Sum();
        foreach (ref double weight in logWeights.AsSpan())
        {
            weight /= total;
        }

        return largest + Math.Log(total / logWeights.Length);
    }

    /// <summary>Kish's effective sample size of weights that sum to 1.</summary>
    public static double Ess(double[] weights) => 1 / Dense.Dot(weights, weights);
}
