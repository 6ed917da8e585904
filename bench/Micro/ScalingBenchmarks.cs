using BenchmarkDotNet.Attributes;

namespace Mcmc.Benchmarks;

/// <summary>One Gibbs sweep of a mixture of three Gaussians in two dimensions: labels, weights, means and covariances.</summary>
public class MixtureScalingBenchmarks
{
    private IEnumerator<Mixture> _sweeps = null!, _labels = null!;

    [Params(100_000, 1_000_000)]
    public int Points { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var rng = new Rng(1);
        Vec<int> truth = Vec.Init(Points, _ => rng.Integer(3));
        Mat points = Mat.Init(Points, 2, (i, _) => rng.Normal(3 * truth[i], 1)), unit = Mat.Identity(2);
        var groups = GroupedData.Of(points, 3);
        Transition<Mixture> labels = Conjugate.MultivariateMixtureLabels(
            Lens.Of((Mixture s) => s.Labels, (s, v) => s with { Labels = v }), s => s.Weights, s => (points, s.Means, s.Covariances));
        Transition<Mixture> sweep = Kernel.Cycle(
            labels,
            Conjugate.DirichletCategorical(Lens.Of((Mixture s) => s.Weights, (s, v) => s with { Weights = v }), _ => [1, 1, 1], s => groups.Counts(s.Labels)),
            Conjugate.MultivariateNormalMean(
                Lens.Of((Mixture s) => s.Means, (s, v) => s with { Means = v }), (_, _) => ([3, 3], unit), (s, k) => (groups.By(s.Labels)[k], s.Covariances[k])),
            Conjugate.InverseWishart(
                Lens.Of((Mixture s) => s.Covariances, (s, v) => s with { Covariances = v }), (_, _) => (4, unit), (s, k) => (groups.By(s.Labels)[k], s.Means[k])));

        // Exact draws never read the target.
        IEnumerator<Mixture> Start(Transition<Mixture> kernel) => Sampler.Stream(
            Target.Of((Mixture _) => 0), kernel, new Mixture(truth, [1, 1, 1], [[0, 0], [3, 3], [6, 6]], [unit, unit, unit]), new RunOptions { Warmup = 0 }).GetEnumerator();
        (_sweeps, _labels) = (Start(sweep), Start(labels));
    }

    [Benchmark]
    public bool Sweep() => _sweeps.MoveNext();

    [Benchmark]
    public bool LabelsAlone() => _labels.MoveNext();

    private sealed record Mixture(Vec<int> Labels, Vec<double> Weights, Vec<Vec<double>> Means, Vec<Mat> Covariances);
}

/// <summary>One Gibbs sweep of a Potts model with three colours. The larger image has ten times the pixels.</summary>
public class PottsScalingBenchmarks
{
    private IEnumerator<Vec<int>> _chain = null!;

    [Params(324, 1024)]
    public int Side { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        (int side, var rng) = (Side, new Rng(1));
        int Alike(Vec<int> x, int i, int colour)
        {
            int column = i % side;
            return (column > 0 && x[i - 1] == colour ? 1 : 0) + (column + 1 < side && x[i + 1] == colour ? 1 : 0)
                + (i >= side && x[i - side] == colour ? 1 : 0) + (i + side < x.Length && x[i + side] == colour ? 1 : 0);
        }

        _chain = Sampler.Stream(
            Target.Of((Vec<int> x) => 0.4 * x.Select((colour, i) => Alike(x, i, colour)).Sum()),
            Kernel.Enumerate(0, 1, 2).EachSite((x, i, colour) => 0.8 * Alike(x, i, colour)),
            Vec.Init(side * side, _ => rng.Integer(3)),
            new RunOptions { Warmup = 0 }).GetEnumerator();
    }

    [Benchmark]
    public bool Sweep() => _chain.MoveNext();
}
