namespace Mcmc;

public static partial class Conjugate
{
    /// <summary>The component of each value in a normal mixture, drawn with SIMD. A step allocates only the new labels.</summary>
    /// <param name="lens">The labels, counted from 0.</param>
    /// <param name="prior">state => the components' weights, which need not sum to 1.</param>
    /// <param name="data">state => the values, and each component's mean and standard deviation.</param>
    /// <param name="known">Empty, or for each value its label if that is known and -1 if not.</param>
    public static Transition<TState> MixtureLabels<TState>(
        Lens<TState, Vec<int>> lens,
        Func<TState, Vec<double>> prior,
        Func<TState, (Vec<double> Values, Vec<double> Means, Vec<double> Sds)> data,
        Vec<int> known = default) =>
        Step(lens, prior, data, (weights, given, rng) =>
        {
            Require.Length(given.Means.Length, weights.Length, "data.Means");
            Require.Length(given.Sds.Length, weights.Length, "data.Sds");
            using var components = new MixtureComponents(weights, 1);
            for (int k = 0; k < weights.Length; k++)
            {
                components.Set(k, given.Means.Span.Slice(k, 1), [Require.Positive(given.Sds[k], "Each of data.Sds")]);
            }

            return components.DrawLabels(given.Values, known, rng);
        });

    /// <summary>The component of each point in a multivariate normal mixture, drawn with SIMD. A step allocates only the new labels.</summary>
    /// <param name="lens">The labels, counted from 0.</param>
    /// <param name="prior">state => the components' weights, which need not sum to 1.</param>
    /// <param name="data">state => the points, one a row, and each component's mean and covariance.</param>
    /// <param name="known">Empty, or for each point its label if that is known and -1 if not.</param>
    public static Transition<TState> MultivariateMixtureLabels<TState>(
        Lens<TState, Vec<int>> lens,
        Func<TState, Vec<double>> prior,
        Func<TState, (Mat Points, Vec<Vec<double>> Means, Vec<Mat> Covariances)> data,
        Vec<int> known = default) =>
        Step(lens, prior, data, (weights, given, rng) =>
        {
            Require.Length(given.Means.Length, weights.Length, "data.Means");
            Require.Length(given.Covariances.Length, weights.Length, "data.Covariances");
            using var components = new MixtureComponents(weights, given.Points.Columns);
            for (int k = 0; k < weights.Length; k++)
            {
                components.Set(k, given.Means[k], given.Covariances[k]);
            }

            return components.DrawLabels(given.Points.Span, known, rng);
        });
}
