using Mcmc.Tests.Primitives;
using static Mcmc.Expr;

namespace Mcmc.Tests;

/// <summary>Against the sum over every path of the states.</summary>
public class HiddenMarkovTests
{
    private static readonly double[] Y = [0.2, 1.4, double.NaN, -0.3, 0.9];

    [Theory]
    [InlineData(1, false, false)]
    [InlineData(2, false, false)]
    [InlineData(3, true, false)]
    [InlineData(3, false, true)]
    [InlineData(3, true, true)]
    public void The_likelihood_and_its_gradient_are_those_of_all_paths(int k, bool varies, bool onlyOnwards) => OperationTests.ForEach([k], (_, rng) =>
    {
        int rows = k * (varies ? Y.Length - 1 : 1);
        Mat allowed = Mat.Init(rows, k, (i, j) => !onlyOnwards || j == i % k || j == i % k + 1 ? 1 : 0);
        Expr First(Expr x) => onlyOnwards ? Vec.Init(k, i => i == 0 ? 1.0 : 0) : Softmax(x[..k]);
        Expr Rows(Expr x) => x[(2 * k)..].Reshape(rows, k) * allowed is var weights ? weights / RowSums(weights).Reshape(rows, 1) : x;
        Dist Chain(Expr x) => Dist.HiddenMarkov(First(x), varies ? Rows(x).Reshape(Y.Length - 1, k * k) : Rows(x), Dist.Normal(3 * x[k..(2 * k)] - 1, 0.7));
        double Plain(double[] x, double[] y)
        {
            double[] first = [.. First(x).Values], matrices = [.. Rows(x).Values], means = [.. x[k..(2 * k)].Select(v => 3 * v - 1)];
            return Math.Log(Paths(k, y.Length).Sum(path => Weight(path, y, first, matrices, means)));
        }

        double[] other = [1, 0, -1, 2, double.NaN];
        OperationTests.Check(2 * k + rows * k, x => Chain(x).LogDensity(Y), x => [Plain(x, Y)], rng);
        OperationTests.Check(2 * k + rows * k, x => Chain(x).LogDensity(Concat(Y, other).Reshape(2, Y.Length)), x => [Plain(x, Y), Plain(x, other)], rng);
    }, seeds: 2);

    [Fact]
    public void A_state_that_was_all_but_impossible_can_come_back()
    {
        // Nothing leads back to the first state, and the last number pays more for it than the others have cost.
        double[] y = [.. Enumerable.Repeat(10.0, 20), -300];
        var function = ExprFunction.Of(1, x => Dist.HiddenMarkov(new[] { 0.5, 0.5 }, Mat.Identity(2), Dist.Normal(Concat(x[0], 10), 1)).LogDensity(y));
        double[] gradient = new double[1];
        Slopes.AssertNear(Math.Log(0.5) + y.Sum(v => -0.5 * v * v - Lanes.LogRootTwoPi), function.Gradient([0], gradient));
        Slopes.AssertNear(y.Sum(), gradient[0], 1e-9);
    }

    [Fact]
    public void Emissions_may_be_counts_or_vectors()
    {
        double[] first = [0.3, 0.7], counts = [0, 4, 2];
        double[,] forgetful = { { 0.3, 0.7 }, { 0.3, 0.7 } }, pairs = { { 0, 1 }, { 2, 2 }, { -1, 0.5 } };
        void AssertIsMixture(Expr y, params Dist[] emissions) => Slopes.AssertNear(
            Sum(Dist.Mixture(first, emissions).LogDensity(y)).Values[0], Dist.HiddenMarkov(first, forgetful, emissions).LogDensity(y).Values[0]);
        AssertIsMixture(counts, Dist.Poisson(0), Dist.Poisson(new[] { 1.0, 2, 3 }));
        AssertIsMixture(pairs, Dist.MultivariateNormal(0, Mat.Identity(2)), Dist.MultivariateNormal(first, Mat.Init(2, 2, (i, j) => i == j ? 2 : 1)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void States_are_drawn_with_the_probability_of_their_path_and_data_from_the_chain(bool onlyOnwards)
    {
        // A third state that nothing reaches sends the filter to logs.
        double[] first = onlyOnwards ? [0.6, 0.4, 0] : [0.6, 0.4], means = onlyOnwards ? [0, 1, 2] : [0, 1];
        double[] matrix = onlyOnwards ? [0.7, 0.3, 0, 0, 1, 0, 0, 0, 1] : [0.7, 0.3, 0.2, 0.8];
        int k = first.Length;
        Model model = Model.Define(m =>
        {
            m.Sample("unused", Dist.Normal(0, 1));
            m.ObserveWithGaps("y", Dist.HiddenMarkov(first, new Mat(k, k, matrix), Dist.Normal(means, 0.7)), Y);
        });
        Trace<ModelPoint> fit = model.Sample(new RunOptions { Chains = 1, Warmup = 20, Draws = 5000 });
        Draws states = model.DrawStates(fit, seed: 1), predicted = model.Predict(fit);
        double[][] drawn = [.. Enumerable.Range(0, Y.Length).Select(t => states.Column($"y_state[{t}]")[0])];
        double[] gaps = [.. Y.Select(_ => double.NaN)];
        double Mean(double[] y, Func<int[], double> f) =>
            Paths(k, 5).Sum(path => f(path) * Weight(path, y, first, matrix, means)) / Paths(k, 5).Sum(path => Weight(path, y, first, matrix, means));
        for (int t = 1; t < Y.Length; t++)
        {
            MonteCarlo.AssertMean(Mean(Y, path => path[t]), drawn[t], "state", 12);
            MonteCarlo.AssertMean(Mean(Y, path => path[t] * path[t - 1]), drawn[t].Zip(drawn[t - 1], (a, b) => a * b), "pair", 12);
            MonteCarlo.AssertMean(Mean(gaps, path => path[t]), predicted.Column($"y[{t}]")[0], "prediction", 12);
        }
    }

    [Fact]
    public void Wrong_models_are_refused_by_name()
    {
        double[] half = [0.5, 0.5];
        static void Refused(Func<Expr, Dist> chain, Expr y, params string[] words) =>
            Blocks.Refused(m => m.ObserveWithGaps("rain", chain(m.Sample("mu", Dist.HalfNormal(1), 2)), y), ["'rain'", .. words]);
        Refused(mu => Dist.HiddenMarkov(half, Mat.Identity(3), Dist.Normal(mu, 1)), Y, "2 x 2", "3 x 3");
        Refused(mu => Dist.HiddenMarkov(half, new[,] { { 0.5, 0.5 }, { 0.5, 0.6 } }, Dist.Normal(mu, 1)), Y, "row 1 of transition", "1.1");
        Refused(mu => Dist.HiddenMarkov(new[] { 0.5, 0.4 }, Mat.Identity(2), Dist.Normal(mu, 1)), Y, "initial", "0.9");
        Refused(mu => Dist.HiddenMarkov(half, Mat.Identity(2), Dist.Poisson(mu)), Y, "rain[0]", "whole");
        Refused(mu => Dist.HiddenMarkov(half, Mat.Identity(2), Dist.Normal(mu, 1)), 3, "series");
        Blocks.Refused(m => m.Sample("x", Dist.HiddenMarkov(half, Mat.Identity(2), Dist.Normal(half, 1)), 2, 5), "'x'", "for data");

        Model unscaled = Model.Define(m => m.ObserveWithGaps("rain", Dist.HiddenMarkov(m.Sample("p", Dist.Gamma(2, 1), 2), Mat.Identity(2), Dist.Normal(half, 1)), Y));
        Blocks.Refused<InvalidOperationException>(() => unscaled.FindStart(new Rng(1)), "rain", "HiddenMarkov", "NaN");
    }

    private static IEnumerable<int[]> Paths(int states, int length) =>
        length == 0 ? [[]] : Paths(states, length - 1).SelectMany(path => Enumerable.Range(0, states).Select(state => (int[])[.. path, state]));

    private static double Weight(int[] path, double[] y, double[] first, double[] matrices, double[] means)
    {
        (int k, double weight) = (first.Length, first[path[0]]);
        for (int t = 0; t < path.Length; t++)
        {
            weight *= t == 0 ? 1 : matrices[((t - 1) * k * k + path[t - 1] * k + path[t]) % matrices.Length];
            weight *= double.IsNaN(y[t]) ? 1 : MathNet.Numerics.Distributions.Normal.PDF(means[path[t]], 0.7, y[t]);
        }

        return weight;
    }
}
