namespace Mcmc;

public static partial class Conjugate
{
    /// <summary>The coefficients of a linear regression, with a multivariate normal prior.</summary>
    /// <param name="lens">The coefficients.</param>
    /// <param name="prior">state => the prior's mean and covariance.</param>
    /// <param name="data">state => the predictors with one row an observation, the responses, and the noise's standard deviation.</param>
    public static Transition<TState> Regression<TState>(
        Lens<TState, Vec<double>> lens,
        Func<TState, (Vec<double> Mean, Mat Covariance)> prior,
        Func<TState, (Mat Predictors, Vec<double> Responses, double Sd)> data) =>
        Step(lens, prior, data, new LinearModel().DrawCoefficients);

    /// <summary>The coefficients of several regressions, each in turn. The functions take the state and the index.</summary>
    public static Transition<TState> Regression<TState>(
        Lens<TState, Vec<Vec<double>>> lens,
        Func<TState, int, (Vec<double> Mean, Mat Covariance)> prior,
        Func<TState, int, (Mat Predictors, Vec<double> Responses, double Sd)> data) =>
        Sweep(lens, prior, data, new LinearModel().DrawCoefficients);

    /// <summary>The coefficients and the noise variance of a linear regression at once, with a normal-inverse-gamma prior.</summary>
    /// <param name="lens">The coefficients and the variance, as <c>Zip</c> joins them.</param>
    /// <param name="prior">state => the parameters of variance ~ InverseGamma(shape, scale), coefficients ~ Normal(mean, variance * covariance).</param>
    /// <param name="data">state => the predictors with one row an observation, and the responses.</param>
    public static Transition<TState> NormalInverseGamma<TState>(
        Lens<TState, (Vec<double> Coefficients, double Variance)> lens,
        Func<TState, (Vec<double> Mean, Mat Covariance, double Shape, double Scale)> prior,
        Func<TState, (Mat Predictors, Vec<double> Responses)> data) =>
        Step(lens, prior, data, new LinearModel().DrawBoth);

    private sealed class LinearModel
    {
        private readonly MatrixMemo _gram = new(Gram);
        private readonly MatrixMemo _precision = new(covariance => Information.Precision(covariance, covariance.Rows, "prior.Covariance"));

        public Vec<double> DrawCoefficients((Vec<double> Mean, Mat Covariance) prior, (Mat Predictors, Vec<double> Responses, double Sd) data, Rng rng) =>
            Vec.Own(Posterior(prior.Mean, prior.Covariance, data.Predictors, data.Responses, 1 / (Require.Positive(data.Sd) * data.Sd)).Draw(rng));

        public (Vec<double>, double) DrawBoth(
            (Vec<double> Mean, Mat Covariance, double Shape, double Scale) prior, (Mat Predictors, Vec<double> Responses) data, Rng rng)
        {
            Information posterior = Posterior(prior.Mean, prior.Covariance, data.Predictors, data.Responses, 1);
            double[] mean = posterior.Mean();
            ReadOnlySpan<double> precision = _precision.Of(prior.Covariance);

            // Summed as residuals: the textbook y'y - m'Pm cancels when the fit is close.
            double squares = 0;
            for (int n = 0; n < data.Responses.Length; n++)
            {
                double residual = data.Responses[n] - Dense.Dot(data.Predictors.Row(n), mean);
                squares += residual * residual;
            }

            double[] offset = [.. mean.Select((value, i) => value - prior.Mean[i])];
            for (int i = 0; i < offset.Length; i++)
            {
                squares += offset[i] * Dense.Dot(offset, precision[(i * offset.Length)..]);
            }

            double variance = DrawVariance((prior.Shape, prior.Scale), data.Responses.Length, squares, rng);
            return (Vec.Own(posterior.DrawAround(mean, Math.Sqrt(variance), rng)), variance);
        }

        private static double[] Gram(Mat predictors)
        {
            Information.Finite(predictors.Span, "data.Predictors");
            return Products.OfColumns(predictors);
        }

        private Information Posterior(Vec<double> mean, Mat covariance, Mat predictors, Vec<double> responses, double weight)
        {
            int p = predictors.Columns;
            Require.Length(Information.Finite(mean, "prior.Mean").Length, p, "prior.Mean");
            Require.Length(covariance.Rows, p, "prior.Covariance");
            Require.Length(Information.Finite(responses, "data.Responses").Length, predictors.Rows, "data.Responses");
            var posterior = new Information(p);
            posterior.Add(_precision.Of(covariance), mean, 1);
            Dense.AddScaled(weight, _gram.Of(predictors), posterior.Matrix);
            for (int n = 0; n < responses.Length; n++)
            {
                Dense.AddScaled(weight * responses[n], predictors.Row(n), posterior.Shift);
            }

            return posterior;
        }
    }
}
