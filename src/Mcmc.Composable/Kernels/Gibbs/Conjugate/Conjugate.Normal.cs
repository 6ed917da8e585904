namespace Mcmc;

public static partial class Conjugate
{
    /// <summary>The mean of normal values, with a normal prior.</summary>
    /// <param name="lens">The mean.</param>
    /// <param name="prior">state => the prior's mean and standard deviation, which is infinite for a flat prior.</param>
    /// <param name="data">state => the values, and their standard deviation.</param>
    public static Transition<TState> NormalMean<TState>(
        Lens<TState, double> lens, Func<TState, (double Mean, double Sd)> prior, Func<TState, (NormalData Values, double Sd)> data) =>
        Step(lens, prior, data, DrawMean);

    /// <summary>The means of groups of normal values, each in turn. The functions take the state and the index.</summary>
    public static Transition<TState> NormalMean<TState>(
        Lens<TState, Vec<double>> lens, Func<TState, int, (double Mean, double Sd)> prior, Func<TState, int, (NormalData Values, double Sd)> data) =>
        Sweep(lens, prior, data, DrawMean);

    /// <summary>The variance of normal values, with an inverse gamma prior.</summary>
    /// <param name="lens">The variance, not the standard deviation.</param>
    /// <param name="prior">state => the inverse gamma's shape and scale. Both are 0 for the prior 1 / variance.</param>
    /// <param name="data">state => the values, and their mean. For a regression these are the residuals, and 0.</param>
    public static Transition<TState> NormalVariance<TState>(
        Lens<TState, double> lens, Func<TState, (double Shape, double Scale)> prior, Func<TState, (NormalData Values, double Mean)> data) =>
        Step(lens, prior, data, DrawVariance);

    /// <summary>The variances of groups of normal values, each in turn. The functions take the state and the index.</summary>
    public static Transition<TState> NormalVariance<TState>(
        Lens<TState, Vec<double>> lens, Func<TState, int, (double Shape, double Scale)> prior, Func<TState, int, (NormalData Values, double Mean)> data) =>
        Sweep(lens, prior, data, DrawVariance);

    /// <summary>The mean of multivariate normal points, with a multivariate normal prior.</summary>
    /// <param name="lens">The mean.</param>
    /// <param name="prior">state => the prior's mean and covariance.</param>
    /// <param name="data">state => the points, and their covariance.</param>
    public static Transition<TState> MultivariateNormalMean<TState>(
        Lens<TState, Vec<double>> lens, Func<TState, (Vec<double> Mean, Mat Covariance)> prior, Func<TState, (NormalData Points, Mat Covariance)> data) =>
        Step(lens, prior, data, DrawMeanVector);

    /// <summary>The means of groups of multivariate normal points, each in turn. The functions take the state and the index.</summary>
    public static Transition<TState> MultivariateNormalMean<TState>(
        Lens<TState, Vec<Vec<double>>> lens,
        Func<TState, int, (Vec<double> Mean, Mat Covariance)> prior,
        Func<TState, int, (NormalData Points, Mat Covariance)> data) =>
        Sweep(lens, prior, data, DrawMeanVector);

    /// <summary>The covariance of multivariate normal points, with an inverse Wishart prior.</summary>
    /// <param name="lens">The covariance.</param>
    /// <param name="prior">state => the inverse Wishart's degrees and scale.</param>
    /// <param name="data">state => the points, and their mean.</param>
    public static Transition<TState> InverseWishart<TState>(
        Lens<TState, Mat> lens, Func<TState, (double Degrees, Mat Scale)> prior, Func<TState, (NormalData Points, Vec<double> Mean)> data) =>
        Step(lens, prior, data, DrawCovariance);

    /// <summary>The covariances of groups of multivariate normal points, each in turn. The functions take the state and the index.</summary>
    public static Transition<TState> InverseWishart<TState>(
        Lens<TState, Vec<Mat>> lens, Func<TState, int, (double Degrees, Mat Scale)> prior, Func<TState, int, (NormalData Points, Vec<double> Mean)> data) =>
        Sweep(lens, prior, data, DrawCovariance);

    private static double DrawMean((double Mean, double Sd) prior, (NormalData Values, double Sd) data, Rng rng)
    {
        data.Values.RequireDimension(1);
        Require.Finite(prior.Mean);
        if (!(prior.Sd > 0))
        {
            Require.Fail("prior.Sd", "positive", prior.Sd);
        }

        if (data.Values.Count == 0)
        {
            return double.IsFinite(prior.Sd) ? rng.Normal(prior.Mean, prior.Sd) : throw Improper("a flat prior and no data");
        }

        // In ratios of standard deviations, since their squares may overflow.
        double error = Require.Positive(data.Sd) / Math.Sqrt(data.Values.Count), ratio = error / prior.Sd;
        double weightOfData = 1 / (1 + ratio * ratio);
        double mean = weightOfData * data.Values.Mean[0] + (1 - weightOfData) * prior.Mean, sd = error / double.Hypot(1, ratio);
        return mean + sd * rng.Normal();
    }

    private static double DrawVariance((double Shape, double Scale) prior, (NormalData Values, double Mean) data, Rng rng) =>
        DrawVariance(prior, data.Values.Count, data.Values.SquaresAbout(Require.Finite(data.Mean)), rng);

    private static double DrawVariance((double Shape, double Scale) prior, int count, double squares, Rng rng)
    {
        double shape = Require.NonNegative(prior.Shape) + count / 2.0, scale = Require.NonNegative(prior.Scale) + squares / 2;
        return shape > 0 && scale > 0 ? 1 / rng.Gamma(shape, scale) : throw Improper("an improper prior and data with no spread");
    }

    private static Vec<double> DrawMeanVector((Vec<double> Mean, Mat Covariance) prior, (NormalData Points, Mat Covariance) data, Rng rng)
    {
        int d = prior.Mean.Length;
        data.Points.RequireDimension(d);
        var posterior = new Information(d);
        posterior.Add(Information.Precision(prior.Covariance, d, "prior.Covariance"), Information.Finite(prior.Mean, "prior.Mean"), 1);
        posterior.Add(Information.Precision(data.Covariance, d, "data.Covariance"), data.Points.Mean, data.Points.Count);
        return Vec.Own(posterior.Draw(rng));
    }

    private static Mat DrawCovariance((double Degrees, Mat Scale) prior, (NormalData Points, Vec<double> Mean) data, Rng rng)
    {
        _ = Cholesky.Factor(prior.Scale, "prior.Scale");
        int d = prior.Scale.Rows;
        (NormalData points, Vec<double> mean) = data;
        points.RequireDimension(d);
        Require.Length(Information.Finite(mean, "data.Mean").Length, d, "data.Mean");
        double Offset(int i) => points.Mean[i] - mean[i];
        Mat scale = Mat.Init(d, d, (i, j) => prior.Scale[i, j] + points.Scatter[i, j] + points.Count * (Offset(i) * Offset(j)));
        return rng.InverseWishart(Require.NonNegative(prior.Degrees) + points.Count, scale);
    }

    private static ArgumentException Improper(string cause) => new($"The conditional is improper, with {cause}. Use a proper prior.");
}
