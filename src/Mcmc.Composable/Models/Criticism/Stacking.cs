namespace Mcmc;

/// <summary>
/// The weights of the mixture of models that predicts the left-out points best (Yao, Vehtari, Simpson and Gelman 2018). They maximise
/// sum log(p_i . w) - n sum w, whose top lies on the simplex. Newton's method follows a log barrier down, as weights are often zero.
/// </summary>
internal static class Stacking
{
    private const int MostSteps = 40;
    private const double LeastBarrier = 1e-13, Settled = 1e-4, ShareOfTheWayToZero = 0.9;

    public static double[] Weights(Vec<double>[] pointwise)
    {
        double[][] densities = [.. Enumerable.Range(0, pointwise[0].Length).Select(point => Array.ConvertAll(pointwise, model => model[point]))];
        densities = Array.FindAll(densities, logs => double.IsFinite(LogWeights.Normalise(logs)));
        double[] weights = Array.ConvertAll(pointwise, _ => 1.0 / pointwise.Length);
        for (double barrier = 0.1; barrier > LeastBarrier; barrier /= 10)
        {
            double change = 1;
            for (int steps = 0; steps < MostSteps && change > Settled; steps++)
            {
                change = Step(densities, weights, barrier);
            }
        }

        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    /// <summary>Takes one step, and gives the largest share by which it would change a weight.</summary>
    private static double Step(double[][] densities, double[] weights, double barrier)
    {
        int count = weights.Length;
        double[] move = Array.ConvertAll(weights, weight => barrier / weight - 1), curvature = new double[count * count];
        foreach (double[] density in densities)
        {
            double mixed = Dense.Dot(density, weights);
            for (int i = 0; i < count; i++)
            {
                double slope = density[i] / mixed / densities.Length;
                move[i] += slope;
                Dense.AddScaled(slope / mixed, density, curvature.AsSpan(i * count, count));
            }
        }

        for (int i = 0; i < count; i++)
        {
            curvature[i * count + i] += barrier / (weights[i] * weights[i]);
        }

        if (!Cholesky.TryFactor(curvature, count, curvature))
        {
            return 0;
        }

        Cholesky.Solve(curvature, move);
        Cholesky.SolveTransposed(curvature, move);
        double[] shares = [.. move.Zip(weights, (change, weight) => change / weight)];
        Dense.AddScaled(ShareOfTheWayToZero / Math.Max(ShareOfTheWayToZero, -shares.Min()), move, weights);
        return shares.Max(Math.Abs);
    }
}
