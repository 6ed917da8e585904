using Mcmc.Testing;

namespace Mcmc.Tests;

/// <summary>Each step against the joint distribution of parameters from the prior and data drawn given them.</summary>
public class ConjugateLaws
{
    private static readonly LawOptions Options = new() { Effort = 0.03, Steps = 2 };
    private static readonly Vec<double> Centre = [1, -2];
    private static readonly Mat Spread = new double[,] { { 2, 0.9 }, { 0.9, 1 } }, Noise = new double[,] { { 1, -0.6 }, { -0.6, 3 } };
    private static readonly Mat Predictors = new double[,] { { 1, -1 }, { 1, 0.5 }, { 0.3, 2 } };

    [Fact]
    [Covers("Conjugate.NormalMean")]
    public void Normal_mean() => Check(
        rng => rng.Normal(1, 2),
        (mean, rng) => Vec.Init(3, _ => rng.Normal(mean, 3)),
        (mean, y) => LogDensities.Normal(mean, 1, 2) + LogDensities.Normal(y, mean, 3),
        (lens, y) => Conjugate.NormalMean(lens, _ => (1, 2), _ => (NormalData.Of(y), 3)),
        (lens, y) => Conjugate.NormalMean(lens, (_, _) => (1, 2), (_, k) => (NormalData.Of(y[k]), 3)));

    [Fact]
    [Covers("Conjugate.NormalVariance")]
    public void Normal_variance() => Check(
        rng => 1 / rng.Gamma(3, 2),
        (variance, rng) => Vec.Init(3, _ => rng.Normal(5, Math.Sqrt(variance))),
        (variance, y) => LogDensities.InverseGamma(variance, 3, 2) + LogDensities.Normal(y, 5, Math.Sqrt(variance)),
        (lens, y) => Conjugate.NormalVariance(lens, _ => (3, 2), _ => (NormalData.Of(y), 5)),
        (lens, y) => Conjugate.NormalVariance(lens, (_, _) => (3, 2), (_, k) => (NormalData.Of(y[k]), 5)));

    [Fact]
    [Covers("Conjugate.GammaPoisson")]
    public void Gamma_Poisson() => Check(
        rng => rng.Gamma(2, 3),
        (rate, rng) => (double)rng.Poisson(4 * rate),
        (rate, y) => LogDensities.Gamma(rate, 2, 3) + LogDensities.Poisson(y, 4 * rate),
        (lens, y) => Conjugate.GammaPoisson(lens, _ => (2, 3), _ => (y, 4)),
        (lens, y) => Conjugate.GammaPoisson(lens, (_, _) => (2, 3), (_, k) => (y[k], 4)));

    [Fact]
    [Covers("Conjugate.BetaBinomial")]
    public void Beta_binomial() => Check(
        rng => rng.Beta(2, 3),
        (p, rng) => (double)rng.Binomial(7, p),
        (p, y) => LogDensities.Beta(p, 2, 3) + LogDensities.Binomial(y, 7, p),
        (lens, y) => Conjugate.BetaBinomial(lens, _ => (2, 3), _ => (y, 7)),
        (lens, y) => Conjugate.BetaBinomial(lens, (_, _) => (2, 3), (_, k) => (y[k], 7)));

    [Fact]
    [Covers("Conjugate.DirichletCategorical")]
    public void Dirichlet_categorical() => Check(
        rng => rng.Dirichlet([1, 2, 3]),
        (p, rng) => Vec.Init(5, _ => rng.Categorical(p)) is var seen ? Vec.Init(3, k => seen.Count(each => each == k)) : default,
        (p, counts) => LogDensities.Dirichlet(p, Vec.Of(1.0, 2, 3)) + counts.Select((count, k) => count * Math.Log(p[k])).Sum(),
        (lens, counts) => Conjugate.DirichletCategorical(lens, _ => [1, 2, 3], _ => counts),
        (lens, counts) => Conjugate.DirichletCategorical(lens, (_, _) => [1, 2, 3], (_, k) => counts[k]));

    [Fact]
    [Covers("Conjugate.MultivariateNormalMean")]
    public void Multivariate_normal_mean() => Check(
        rng => rng.MultivariateNormal(Centre, Spread),
        (mean, rng) => Rows(mean, Noise, rng),
        (mean, y) => LogDensities.MultivariateNormal(mean.Span, Centre, Spread) + LogDensities.MultivariateNormal(y, mean, Noise),
        (lens, y) => Conjugate.MultivariateNormalMean(lens, _ => (Centre, Spread), _ => (NormalData.Of(y), Noise)),
        (lens, y) => Conjugate.MultivariateNormalMean(lens, (_, _) => (Centre, Spread), (_, k) => (NormalData.Of(y[k]), Noise)));

    [Fact]
    [Covers("Conjugate.InverseWishart")]
    public void Inverse_Wishart() => Check(
        rng => rng.InverseWishart(5, Spread),
        (covariance, rng) => Rows(Centre, covariance, rng),
        (covariance, y) => LogDensities.InverseWishart(covariance, 5, Spread) + LogDensities.MultivariateNormal(y, Centre, covariance),
        (lens, y) => Conjugate.InverseWishart(lens, _ => (5, Spread), _ => (NormalData.Of(y), Centre)),
        (lens, y) => Conjugate.InverseWishart(lens, (_, _) => (5, Spread), (_, k) => (NormalData.Of(y[k]), Centre)));

    [Fact]
    [Covers("Conjugate.Regression")]
    public void Regression() => Check(
        rng => rng.MultivariateNormal(Centre, Spread),
        (beta, rng) => Responses(beta, 1.5, rng),
        (beta, y) => LogDensities.MultivariateNormal(beta.Span, Centre, Spread) + LogDensities.Normal(y, Fitted(beta), 1.5),
        (lens, y) => Conjugate.Regression(lens, _ => (Centre, Spread), _ => (Predictors, y, 1.5)),
        (lens, y) => Conjugate.Regression(lens, (_, _) => (Centre, Spread), (_, k) => (Predictors, y[k], 1.5)));

    [Fact]
    [Covers("Conjugate.NormalInverseGamma")]
    public void Normal_inverse_gamma()
    {
        static Mat Times(double variance) => Mat.Init(2, 2, (i, j) => variance * Spread[i, j]);
        Generative<(Vec<double> Beta, double Variance), Vec<double>> model = Generative.Of<(Vec<double> Beta, double Variance), Vec<double>>(
            rng => 1 / rng.Gamma(3, 2) is var variance ? (rng.MultivariateNormal(Centre, Times(variance)), variance) : default,
            (s, rng) => Responses(s.Beta, Math.Sqrt(s.Variance), rng),
            y => Target.Of(((Vec<double> Beta, double Variance) s) => LogDensities.InverseGamma(s.Variance, 3, 2)
                + LogDensities.MultivariateNormal(s.Beta.Span, Centre, Times(s.Variance)) + LogDensities.Normal(y, Fitted(s.Beta), Math.Sqrt(s.Variance))));
        Transition<(Vec<double>, double)> Step(Vec<double> y, double scale) =>
            Conjugate.NormalInverseGamma(Lens.Identity<(Vec<double>, double)>(), _ => (Centre, Spread, 3, scale), _ => (Predictors, y));
        Laws.TwoSample(y => Step(y, 2), model, Options).ThrowIfFailed();

        // The effort of these laws is enough to see a wrong prior.
        Hold.Fails(Laws.TwoSample(y => Step(y, 2.5), model, Options));
    }

    [Fact]
    [Covers("Conjugate.MissingNormal")]
    public void Missing_entries_with_a_normal_for_each_row()
    {
        static (Vec<double> Mean, Mat Covariance) Row(int i) => ([i, 1, -i], Mat.Init(3, 3, (a, b) => (1 + i / 2) * Math.Pow(-0.7, Math.Abs(a - b))));
        Generative<Mat, Mat> model = Generative.Of(
            rng => new Mat(3, 3, [.. Enumerable.Range(0, 3).SelectMany(i => rng.MultivariateNormal(Row(i).Mean, Row(i).Covariance))]),
            (table, rng) => Mat.Init(3, 3, (i, j) => rng.Bernoulli(0.5) ? double.NaN : table[i, j]),
            seen => Target.Of((Mat table) => Gallery.Gaps.Agree(seen, table)
                ? Enumerable.Range(0, 3).Sum(i => LogDensities.MultivariateNormal(table.Row(i), Row(i).Mean, Row(i).Covariance))
                : double.NegativeInfinity));
        Laws.TwoSample(seen => Conjugate.MissingNormal(Lens.Identity<Mat>(), (_, i) => Row(i), _ => seen), model, Options).ThrowIfFailed();
    }

    [Fact]
    [Covers("Conjugate.MixtureLabels", "Conjugate.MultivariateMixtureLabels")]
    public void Mixture_labels_are_exactly_balanced_with_one_label_known()
    {
        Vec<double> weights = [1, 3, 2], means = [-1, 0, 2], sds = [0.5, 2, 1];
        (Vec<Vec<double>> centres, Vec<Mat> covariances) = ([Centre, [0, 0], [1, 1]], [Spread, Noise, Mat.Identity(2)]);
        Vec<int>[] states = [.. Enumerable.Range(0, 9).Select(code => Vec.Of(code % 3, 1, code / 3))];
        Laws.Exact(
            Conjugate.MixtureLabels(Lens.Identity<Vec<int>>(), _ => weights, _ => ([-0.5, 3, 1], means, sds), [-1, 1, -1]),
            Target.Of((Vec<int> z) => z.Zip([-0.5, 3, 1], (k, y) => Math.Log(weights[k]) + LogDensities.Normal(y, means[k], sds[k])).Sum()),
            states).DetailedBalance.ThrowIfFailed();
        Laws.Exact(
            Conjugate.MultivariateMixtureLabels(Lens.Identity<Vec<int>>(), _ => weights, _ => (Predictors, centres, covariances), [-1, 1, -1]),
            Target.Of((Vec<int> z) => z.Select((k, i) => Math.Log(weights[k]) + LogDensities.MultivariateNormal(Predictors.Row(i), centres[k], covariances[k])).Sum()),
            states).DetailedBalance.ThrowIfFailed();
    }

    [Fact]
    public void A_sweep_is_right_when_each_prior_depends_on_the_other_element()
    {
        Reference<Vec<double>> pair = Reference.Of(
            Target.Of((Vec<double> x) => Examples.Correlated(0.8).Target.LogDensity(new(x[0], x[1]))), rng => rng.Normal() is var a ? Vec.Of(a, Examples.Given(a, 0.8, rng)) : []);
        Laws.Check(Conjugate.NormalMean(Lens.Identity<Vec<double>>(), (x, i) => (0.8 * x[1 - i], 0.6), (_, _) => (NormalData.Of([]), 1)), pair, Options).ThrowIfFailed();
    }

    private static Mat Rows(Vec<double> mean, Mat covariance, Rng rng) => new(2, 2, [.. rng.MultivariateNormal(mean, covariance), .. rng.MultivariateNormal(mean, covariance)]);

    private static Vec<double> Fitted(Vec<double> beta) => Vec.Init(3, i => Predictors[i, 0] * beta[0] + Predictors[i, 1] * beta[1]);

    private static Vec<double> Responses(Vec<double> beta, double sd, Rng rng) => [.. Fitted(beta).Select(mean => rng.Normal(mean, sd))];

    /// <summary>The step on one part, and the sweep over two copies of the model.</summary>
    private static void Check<TPart, TData>(
        Func<Rng, TPart> prior,
        Func<TPart, Rng, TData> simulate,
        Func<TPart, TData, double> logJoint,
        Func<Lens<TPart, TPart>, TData, Transition<TPart>> step,
        Func<Lens<Vec<TPart>, Vec<TPart>>, Vec<TData>, Transition<Vec<TPart>>> sweep)
    {
        Laws.TwoSample(y => step(Lens.Identity<TPart>(), y), Generative.Of(prior, simulate, y => Target.Of((TPart part) => logJoint(part, y))), Options).ThrowIfFailed();
        Generative<Vec<TPart>, Vec<TData>> copies = Generative.Of(
            rng => Vec.Init(2, _ => prior(rng)), (parts, rng) => Vec.Init(2, k => simulate(parts[k], rng)), y => Target.Of((Vec<TPart> parts) => parts.Zip(y, logJoint).Sum()));
        Laws.TwoSample(y => sweep(Lens.Identity<Vec<TPart>>(), y), copies, Options with { Effort = Options.Effort / 3 }).ThrowIfFailed();
    }
}
