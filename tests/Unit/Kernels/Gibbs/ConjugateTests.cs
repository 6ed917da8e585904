using static Mcmc.Tests.Fixtures;

namespace Mcmc.Tests;

public class ConjugateTests
{
    internal static readonly Mat Indefinite = new double[,] { { 1, 2 }, { 2, 1 } };
    private static readonly Lens<double, double> Number = Lens.Identity<double>();
    private static readonly Lens<Vec<double>, Vec<double>> Vector = Lens.Identity<Vec<double>>();
    private static readonly Mat Unit = Mat.Identity(2);

    [Fact]
    public void Groups_are_summarised_without_cancellation()
    {
        var data = GroupedData.Of(new double[,] { { 1e9 + 1, 2 }, { 7, 7 }, { 1e9 + 3, -2 } }, 3);
        Assert.Equal<NormalData>(
            [new(2, [1e9 + 2, 0], new double[,] { { 2, -4 }, { -4, 8 } }), new(0, [0, 0], new double[2, 2]), new(1, [7, 7], new double[2, 2])], data.By([0, 2, 0]));
        Assert.Equal<int>([1, 2, 0], data.Counts([1, 1, 0]));
        Assert.Equal(LogDensities.Normal(Vec.Of(1.0, 2, 6), 0.5, 3), NormalData.Of([1, 2, 6]).LogLikelihood(0.5, 3), 1e-12);
        Assert.Equal(double.NegativeInfinity, NormalData.Of([1, 2, 6]).LogLikelihood(0.5, -3));
    }

    [Fact]
    public void Groups_follow_labels_that_change_in_a_sweeps_buffer()
    {
        (var data, int[] buffer) = (GroupedData.Of([1, 2], 2), [0, 0]);
        Assert.Equal(2, data.By(Vec.Own(buffer))[0].Count);
        buffer[1] = 1;
        Assert.Equal(1, data.By(Vec.Own(buffer))[0].Count);
    }

    [Fact]
    public void A_flat_prior_and_extreme_scales_give_the_right_mean() => Assert.All([1e-200, 1, 1e200], sd =>
    {
        Transition<double> step = Conjugate.NormalMean(Number, _ => (5, double.PositiveInfinity), _ => (NormalData.Of([0, 0, 0, 0]), sd));
        MonteCarlo.AssertMean(0.25, Sampler.Run(Target.Of((double _) => 0), step, 0.0, Draws(5000)).Chains[0].Select(x => x / sd * (x / sd)), comparisons: 3);
    });

    [Fact]
    public void Tempering_is_refused_by_name()
    {
        Assert.Contains("BetaBinomial(x)", Assert.Throws<ArgumentException>(() => Sampler.Run(new Hot<double>(), Conjugate.BetaBinomial(Number, _ => (1, 1), _ => (1, 2)), 0.5)).Message);
        Assert.Contains("GammaPoisson(x[i])", Assert.Throws<ArgumentException>(() =>
            Sampler.Run(new Hot<Vec<double>>(), Conjugate.GammaPoisson(Vector, (_, _) => (1, 1), (_, _) => (1, 2)), Vec.Of(1.0))).Message);
        Assert.Contains("DataAugmentation", Assert.Throws<ArgumentException>(() => Sampler.Run(new Hot<double>(), Gallery.Censored.Augmentation, 0.5)).Message);
    }

    [Fact]
    public void Matrices_that_are_not_positive_definite_are_refused_by_name()
    {
        NormalData points = NormalData.Of(Unit);
        AssertStops("prior.Covariance must be positive definite", Conjugate.MultivariateNormalMean(Vector, _ => ([0, 0], Indefinite), _ => (points, Unit)), []);
        AssertStops("data.Covariance must be positive definite", Conjugate.MultivariateNormalMean(Vector, _ => ([0, 0], Unit), _ => (points, Indefinite)), []);
        AssertStops("prior.Covariance must be positive definite", Conjugate.Regression(Vector, _ => ([0, 0], Indefinite), _ => (Unit, [1, 2], 1)), []);
        AssertStops("prior.Scale must be positive definite", Conjugate.InverseWishart(Lens.Identity<Mat>(), _ => (4, Indefinite), _ => (points, [0, 0])), Unit);
        AssertStops("prior.Covariance must be positive definite", Conjugate.MissingNormal(Lens.Identity<Mat>(), (_, _) => ([0, 0], Indefinite), _ => new(1, 2, [1, double.NaN])), Unit);
    }

    [Fact]
    public void Bad_priors_and_data_are_named()
    {
        AssertStops("a flat prior and no data", Conjugate.NormalMean(Number, _ => (0, double.PositiveInfinity), _ => (NormalData.Of([]), 1)), 0);
        AssertStops("prior.Sd must be positive", Conjugate.NormalMean(Number, _ => (0, -1), _ => (NormalData.Of([1]), 1)), 0);
        AssertStops("have 2 columns", Conjugate.NormalMean(Number, _ => (0, 1), _ => (NormalData.Of(Unit), 1)), 0);
        AssertStops("improper", Conjugate.NormalVariance(Number, _ => (0, 0), _ => (NormalData.Of([1, 1]), 1)), 1);
        AssertStops("improper", Conjugate.GammaPoisson(Number, _ => (0, 0), _ => (0, 1)), 1);
        AssertStops("improper", Conjugate.BetaBinomial(Number, _ => (0, 0), _ => (2, 2)), 0.5);
        AssertStops("data.Count must be zero or more", Conjugate.GammaPoisson(Number, _ => (5, 1), _ => (-1, 1)), 1);
        AssertStops("at most the 2 trials", Conjugate.BetaBinomial(Number, _ => (5, 5), _ => (3, 2)), 0.5);
        AssertStops("a count for each category", Conjugate.DirichletCategorical(Vector, _ => [1, 1], _ => [0, 1, 1]), []);
        AssertStops("Element 1 of data.Responses", Conjugate.Regression(Vector, _ => ([0, 0], Unit), _ => (Unit, [1, double.NaN], 1)), []);
        Assert.Contains("Element 1 of the values", Assert.ThrowsAny<ArgumentException>(() => NormalData.Of([1, double.NaN])).Message);
        Assert.Contains("labels[1] must be from 0 to 1", Assert.ThrowsAny<ArgumentException>(() => GroupedData.Of([1, 2], 2).By([0, 2])).Message);
    }

    internal static void AssertStops<TState>(string words, Transition<TState> kernel, TState start) =>
        Assert.Contains(words, Assert.Throws<SamplingException>(() => Sampler.Run(Target.Of((TState _) => 0), kernel, start, Draws(20, 0))).Message);

    private sealed class Hot<TState> : Target<TState>
    {
        public override double? Power => 0.5;

        public override double LogDensity(TState state) => 0;
    }
}
