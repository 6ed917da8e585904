using static Mcmc.Tests.Fixtures;

namespace Mcmc.Tests;

public class MixtureLabelTests
{
    private static readonly Lens<Vec<int>, Vec<int>> Labels = Lens.Identity<Vec<int>>();
    private static readonly Target<Vec<int>> Unread = Target.Of((Vec<int> _) => 0);

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 4)]
    [InlineData(2, 2)]
    [InlineData(7, 5)]
    public void Every_width_picks_the_label_that_the_plain_formula_does(int dimension, int components)
    {
        var rng = new Rng(1);
        Vec<double> weights = Vec.Init(components, k => k == 1 && components > 2 ? 0 : rng.Exponential());
        Vec<Vec<double>> means = Vec.Init(components, _ => Vec.Init(dimension, _ => rng.Normal()));
        Vec<Mat> covariances = Vec.Init(components, _ => rng.Wishart(dimension + 3, Mat.Identity(dimension)));
        foreach (int count in new[] { 0, 1, 3, 9, 135, 136, 137, 300 })
        {
            // Some points are so far out that every density underflows.
            Mat points = Mat.Init(count, dimension, (i, _) => rng.Normal(0, i % 10 == 0 ? 500 : 2));
            var uniforms = new Rng(count);
            Vec<int> expected = Vec.Init(count, i =>
            {
                double[] logOdds = [.. weights.Select((w, k) => Math.Log(w) + LogDensities.MultivariateNormal(points.Row(i), means[k], covariances[k]))];
                double left = uniforms.Uniform(), logTotal = Special.LogSumExp(logOdds);
                return Array.FindIndex(logOdds, each => (left -= Math.Exp(each - logTotal)) <= 0);
            });
            foreach (LaneWidth width in Enum.GetValues<LaneWidth>())
            {
                using var mixture = new MixtureComponents(weights, dimension);
                for (int k = 0; k < components; k++)
                {
                    mixture.Set(k, means[k], covariances[k]);
                }

                Assert.Equal(expected, mixture.DrawLabels(points.Span, [], new Rng(count), width));
            }
        }
    }

    [Fact]
    public void A_step_allocates_only_the_new_labels()
    {
        const int Count = 2000;
        (Vec<double> weights, Vec<double> values, Mat points) = ([1, 1], Vec.Init(Count, i => Math.Sin(i)), Mat.Init(Count, 3, (i, j) => Math.Sin(i + j)));
        (Vec<Vec<double>> means, Vec<Mat> covariances) = ([[0, 0, 0], [1, 1, 1]], [Mat.Identity(3), Mat.Identity(3)]);
        Assert.All(
            [Conjugate.MixtureLabels(Labels, _ => weights, _ => (values, weights, weights)), Conjugate.MultivariateMixtureLabels(Labels, _ => weights, _ => (points, means, covariances))],
            kernel =>
            {
                using IEnumerator<Vec<int>> chain = Sampler.Stream(Unread, kernel, [], new RunOptions { Warmup = 2 }).GetEnumerator();
                chain.MoveNext();
                long before = GC.GetAllocatedBytesForCurrentThread();
                chain.MoveNext();
                Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, Count * sizeof(int), Count * sizeof(int) + 32);
            });
    }

    [Fact]
    public void Known_labels_are_kept_across_blocks()
    {
        Vec<int> known = Vec.Init(400, i => i % 3 - 1);
        Vec<int> labels = Sampler.Run(Unread, Conjugate.MixtureLabels(Labels, _ => [1, 1, 1], _ => (Vec.Init(400, _ => 100.0), [0, 0, 100], [1, 1, 1]), known), [], Draws(1, 0)).Last[0];
        Assert.Equal(known.Select(label => label < 0 ? 2 : label), labels);
    }

    [Fact]
    public void Bad_input_is_named()
    {
        static void Refused(string words, Vec<double> weights, Vec<double> values, Vec<double> sds, Vec<int> known = default) =>
            ConjugateTests.AssertStops(words, Conjugate.MixtureLabels(Labels, _ => weights, _ => (values, [0, 1], sds), known), []);

        Refused("The sum of the weights must be positive", [0, 0], [1], [1, 1]);
        Refused("Each weight must be zero or more", [2, -1], [1], [1, 1]);
        Refused("data.Sds must be positive", [1, 1], [1], [1, 0]);
        Refused("data.Means has length 2, but 3", [1, 1, 1], [1], [1, 1]);
        Refused("Point 2, [NaN]", [1, 1], [0, 1, double.NaN, 3, 4], [1, 1]);
        Refused("Point 4, [1E+200]", [1, 1], [0, 1, 2, 3, 1e200], [1, 1]);
        Refused("known[1] must be -1 or a label from 0 to 1", [1, 1], [0, 1], [1, 1], [0, 2]);
        Refused("known has length 1, but 2", [1, 1], [0, 1], [1, 1], [0]);
        ConjugateTests.AssertStops(
            "data.Covariances[1] must be positive definite",
            Conjugate.MultivariateMixtureLabels(Labels, _ => [1, 1], _ => (Mat.Identity(2), [[0, 0], [1, 1]], [Mat.Identity(2), ConjugateTests.Indefinite])),
            []);
    }
}
