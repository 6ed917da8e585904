namespace Mcmc;

/// <summary>Chooses each power of tempered SMC by the ESS of its weights (Jasra, Stephens, Doucet and Tsagaris 2011).</summary>
internal static class PowerSchedule
{
    /// <summary>The power at which the ESS falls to a share of the particles whose likelihood is not zero, or 1 if it stays above that.</summary>
    public static double Next(double power, double[] logLikelihoods, double essShare)
    {
        double[] living = Array.FindAll(logLikelihoods, double.IsFinite), weights = new double[living.Length];
        double Loss(double step)
        {
            for (int i = 0; i < living.Length; i++)
            {
                weights[i] = step * living[i];
            }

            LogWeights.Normalise(weights);
            return 1 - LogWeights.Ess(weights) / living.Length;
        }

        // The loss rises with the step as a distribution function does.
        return living.Length == 0 || Loss(1 - power) <= 1 - essShare
            ? 1
            : Math.Clamp(power + Direct.Quantile(Loss, 0, 1 - power)(1 - essShare), Math.BitIncrement(power), 1);
    }
}
