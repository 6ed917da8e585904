using Mcmc;

namespace Gallery;

/// <summary>
/// A Gaussian mixture in any dimension, by Gibbs sampling. The weights are Dirichlet(2, ...), each mean is N(0, 25 I),
/// and each covariance is inverse Wishart with mean I. Labels that are known stay fixed.
/// </summary>
internal sealed record Mixture(Vec<int> Labels, Vec<double> Weights, Vec<Vec<double>> Means, Vec<Mat> Covariances)
{
    public static Transition<Mixture> Sweep(Mat points, int components, Vec<int> known)
    {
        var labels = Lens.Of((Mixture s) => s.Labels, (s, v) => s with { Labels = v });
        var weights = Lens.Of((Mixture s) => s.Weights, (s, v) => s with { Weights = v });
        var means = Lens.Of((Mixture s) => s.Means, (s, v) => s with { Means = v });
        var covariances = Lens.Of((Mixture s) => s.Covariances, (s, v) => s with { Covariances = v });
        var groups = GroupedData.Of(points, components);
        var prior = new Prior(components, points.Columns);

        return Kernel.Cycle(
            Conjugate.MultivariateMixtureLabels(labels, prior: s => s.Weights, data: s => (points, s.Means, s.Covariances), known),
            Conjugate.DirichletCategorical(weights, prior: _ => prior.Concentrations, data: s => groups.Counts(s.Labels)),
            Conjugate.MultivariateNormalMean(means, prior: (_, _) => (prior.Centre, prior.Spread), data: (s, k) => (groups.By(s.Labels)[k], s.Covariances[k])),
            Conjugate.InverseWishart(covariances, prior: (_, _) => (prior.Degrees, prior.Scale), data: (s, k) => (groups.By(s.Labels)[k], s.Means[k])));
    }

    public static Target<Mixture> Posterior(Mat points, int components, Vec<int> known)
    {
        var prior = new Prior(components, points.Columns);
        return Target.Of((Mixture s) => known.Where((label, i) => label >= 0 && label != s.Labels[i]).Any() ? double.NegativeInfinity :
            LogDensities.Dirichlet(s.Weights, prior.Concentrations)
            + s.Means.Sum(mean => LogDensities.MultivariateNormal(mean.Span, prior.Centre, prior.Spread))
            + s.Covariances.Sum(covariance => LogDensities.InverseWishart(covariance, prior.Degrees, prior.Scale))
            + s.Labels.Select((k, i) => Math.Log(s.Weights[k]) + LogDensities.MultivariateNormal(points.Row(i), s.Means[k], s.Covariances[k])).Sum());
    }

    /// <summary>Three clusters in three dimensions.</summary>
    public static Mixture Truth(Rng rng) => new(
        Vec.Init(600, _ => rng.Categorical([0.5, 0.3, 0.2])),
        [0.5, 0.3, 0.2],
        [[-4, 0, 1], [0, 3, -1], [4, -1, 0]],
        Vec.Init(3, k => Mat.Init(3, 3, (i, j) => i == j ? 1 : 0.3 * k)));

    public Mat Simulate(Rng rng) => new(Labels.Length, Means[0].Length, [.. Labels.SelectMany(k => rng.MultivariateNormal(Means[k], Covariances[k]))]);

    /// <summary>
    /// Without known labels the components have no order of their own, so each draw is sorted by the means' first coordinate.
    /// Known labels name the components, and nothing is sorted.
    /// </summary>
    public static Summary Fit(Mat points, Vec<int> known)
    {
        var start = new Mixture(
            Vec.Init(points.Rows, i => known.Length > 0 ? Math.Max(known[i], 0) : 0),
            [0.4, 0.3, 0.3],
            Vec.Init(3, k => Vec.Init(points.Columns, j => j == 0 ? 2.0 * (k - 1) : 0)),
            Vec.Init(3, _ => Mat.Identity(points.Columns)));
        return Sampler.Run(Posterior(points, 3, known), Sweep(points, 3, known), start, Components, new RunOptions { Warmup = 300, Seed = 1 }).Summary();

        Vec<Component> Components(Mixture s) =>
            [.. s.Means.Select((mean, k) => new Component(s.Weights[k], mean, s.Covariances[k][0, 1])).OrderBy(each => known.Length > 0 ? 0 : each.Mean[0])];
    }

    public static void Run(TextWriter output) => Show(0, output);

    public static void RunSemiSupervised(TextWriter output) => Show(60, output);

    private static void Show(int labelled, TextWriter output)
    {
        var rng = new Rng(1);
        Mixture truth = Truth(rng);
        Vec<int> known = labelled == 0 ? [] : [.. truth.Labels.Select((label, i) => i < labelled ? label : -1)];
        output.WriteLine(Fit(truth.Simulate(rng), known));
        output.WriteLine($"\nThe truth has weights {truth.Weights}, means {truth.Means} and covariances 0, 0.3 and 0.6.");
    }

    internal sealed record Component(double Weight, Vec<double> Mean, double Covariance01);

    internal sealed class Prior(int components, int dimension)
    {
        public Vec<double> Concentrations { get; } = Vec.Init(components, _ => 2.0);

        public Vec<double> Centre { get; } = Vec.Init(dimension, _ => 0.0);

        public Mat Spread { get; } = Mat.Init(dimension, dimension, (i, j) => i == j ? 25 : 0);

        public double Degrees { get; } = dimension + 2;

        public Mat Scale { get; } = Mat.Identity(dimension);
    }
}
