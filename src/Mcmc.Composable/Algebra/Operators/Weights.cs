namespace Mcmc;

internal static class Weights
{
    /// <summary>Scales the weights of kernels to sum to 1, or refuses them by the name of the kernel at fault.</summary>
    public static void Normalise<TState>(Span<double> weights, Vec<Transition<TState>> kernels, string name)
    {
        double largest = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            if (!(weights[i] >= 0 && weights[i] < double.PositiveInfinity))
            {
                throw new ArgumentOutOfRangeException(
                    name, Text.Invariant($"The weight of part {i}, {kernels[i].Name}, must be zero or more, and finite, but is {weights[i]}."));
            }

            largest = Math.Max(largest, weights[i]);
        }

        if (largest == 0)
        {
            throw new ArgumentException("At least one weight must be above zero, but all are zero.", name);
        }

        double sum = 0;
        foreach (ref double weight in weights)
        {
            // Divided by the largest first, so that the sum cannot overflow.
            sum += weight /= largest;
        }

        foreach (ref double weight in weights)
        {
            weight /= sum;
        }
    }
}
