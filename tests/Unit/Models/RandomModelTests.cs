using Mcmc.Tests.Primitives;
using static Mcmc.Tests.Primitives.Dual;

namespace Mcmc.Tests;

/// <summary>Random regressions and hierarchies, against densities that are written out element by element.</summary>
public class RandomModelTests
{
    [Fact]
    public void Random_models_and_their_blocks_have_the_density_and_slope_that_plain_loops_give()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            Check(seed, RandomExpressions.Lengths[seed % RandomExpressions.Lengths.Length]);
        }

        Check(200, 10_000);
    }

    internal static void Check(int seed, int n)
    {
        var rng = new Rng(seed);
        var maker = new Maker(rng, n);
        Model model = Model.Define(maker.Define, new() { SufficientStatistics = rng.Bernoulli(0.75) });
        ModelPoint point = model.Layout.PointAt(maker.Values.ToArray());
        void AssertNear(double expected, double actual, string what) => Assert.True(
            Math.Abs(expected - actual) <= maker.Tolerance * (1 + n + Math.Abs(maker.Total.Value) + Math.Abs(maker.Total.Slope)),
            FormattableString.Invariant($"Seed {seed}, length {n}: {what} should be {expected}, but is {actual}, for {maker.Text}"));

        AssertNear(maker.Total.Value, model.LogDensity(point), "the density");
        AssertNear(maker.Total.Value, model.LogPrior(point) + model.PointwiseLogLikelihood(point).Sum(), "the pointwise sum");

        // The conditional differs from the joint by a constant, once the Jacobian of each log is added.
        Lens<ModelPoint, Vec<double>> block = model.Block([.. maker.Moving]);
        Target<Vec<double>> conditional = Blocks.Conditional(model, block, point);
        Vec<double> here = block.Get(point), there = Vec.Init(here.Length, i => here[i] + 1e-3 * maker.Direction[i]);
        double[] gradient = new double[here.Length];
        double step = conditional.LogDensity(there.Span, gradient) - conditional.LogDensity(here.Span, gradient);
        AssertNear(model.LogDensity(block.Set(point, there)) - model.LogDensity(point) + 1e-3 * maker.JacobianSlope, step, "a step of the conditional");
        AssertNear(maker.Total.Slope + maker.JacobianSlope, gradient.Zip(maker.Direction, (g, d) => g * d).Sum(), "the slope");
    }

    private static Dual Normal(Dual y, Dual mean, Dual sd) => -0.5 * ((y - mean) / sd) * ((y - mean) / sd) - Log(sd) - 0.5 * Math.Log(2 * Math.PI);

    private static Dual Poisson(Dual y, Dual logMean) => y * logMean - Exp(logMean) - LogGamma(y + 1);

    private sealed class Maker(Rng rng, int n)
    {
        private RandomExpressions _random = new(rng);

        public List<double> Values { get; } = [];

        /// <summary>The parameters of the block, which moves along <see cref="Direction"/> in its unconstrained coordinates.</summary>
        public List<string> Moving { get; } = [];

        public List<double> Direction { get; } = [];

        public double JacobianSlope { get; private set; }

        public Dual Total { get; private set; }

        public double Tolerance { get; private set; } = 1e-11;

        public string Text { get; private set; } = "";

        public void Define(ModelBuilder m)
        {
            Twin sd = Sample(m, "sd", Dist.Exponential(1), 0, x => -x, isPositive: true), a = Sample(m, "a", Dist.Normal(0, 2), 0, x => Normal(x, 0, 2));
            Twin b = Sample(m, "b", Dist.Normal(0, 1), 3, x => Normal(x, 0, 1));
            Twin u = Sample(m, "u", Dist.Normal(a.Expr, sd.Expr), _random.Any(1, 4, 9), x => Normal(x, a[0], sd[0]));
            Twin v = Sample(m, "v", Dist.LogNormal(b.Expr[0], 1), _random.Any(2, 5), x => Normal(Log(x), b[0], 1) - Log(x), isPositive: true);
            _random = new(rng, b, u, v);
            for (int terms = rng.Integer(1, 3); terms > 0; terms--)
            {
                Observe(m, Predictor(a, b, u, v), rng.Bernoulli(0.7) ? sd : _random.Positive(rng.Bernoulli(0.5) ? _random.Scalar(1) : _random.Vector(n, 1)));
            }
        }

        private Twin Sample(ModelBuilder m, string name, Dist prior, int length, Func<Dual, Dual> density, bool isPositive = false)
        {
            bool moves = rng.Bernoulli(0.6) || (name == "v" && Moving.Count == 0);
            Dual[] coordinates = [.. Enumerable.Range(0, Math.Max(1, length)).Select(_ => new Dual(rng.Uniform(-0.7, 0.7), moves ? rng.Uniform(-1, 1) : 0))];
            Dual[] values = isPositive ? Array.ConvertAll(coordinates, Exp) : coordinates;
            Values.AddRange(values.Select(value => value.Value));
            Moving.AddRange(moves ? [name] : []);
            Direction.AddRange(moves ? coordinates.Select(coordinate => coordinate.Slope) : []);
            JacobianSlope += isPositive ? Sum(coordinates).Slope : 0;
            Total += Sum(values.Select(density));
            return new(length == 0 ? m.Sample(name, prior) : m.Sample(name, prior, length), values, name);
        }

        /// <summary>Columns may be zero, constant or repeated, and the last group is empty.</summary>
        private Twin Predictor(Twin a, Twin b, Twin u, Twin v)
        {
            Twin x = _random.Data(n), sum = rng.Bernoulli(0.7) ? a : _random.Data(n);
            int[] groups = _random.Indices(n, Math.Max(1, u.Size - 1));
            Twin Column() => _random.Any(x, x, _random.Data(n), Twin.Of(new double[n]), Twin.Of(RandomExpressions.Numbers(n, () => 0.7)), Twin.Of(RandomExpressions.Numbers(n, () => rng.Integer(2))));
            for (int terms = rng.Integer(5); terms > 0; terms--)
            {
                Twin term = _random.Any<Func<Twin>>(
                    () => b.At(rng.Integer(3)) * Column(),
                    () => Column() * _random.Scalar(1),
                    () => Twin.Of([.. new[] { Column(), Column(), Column() }.SelectMany(column => column.Elements).Select(element => element.Value)]).Reshape(3, n).Transpose().Dot(b),
                    () => u.Gather(groups),
                    () => (a + u * b.At(0)).Gather(groups) * Column(),
                    () => v.Gather(_random.Indices(n, v.Size)),
                    () => Column(),
                    () => rng.Bernoulli(0.5) ? _random.Vector(n, 2) : _random.Scalar(2))();
                sum = _random.Any<Func<Twin>>(() => sum + term, () => sum + term, () => term - sum, () => b.At(1) * sum + term, () => (sum - term) * Column(), () => (sum + term) / _random.Positive(x))();
            }

            return sum;
        }

        private void Observe(ModelBuilder m, Twin eta, Twin s)
        {
            Twin real = _random.Data(n), positive = real.Exp(), counts = Twin.Of(RandomExpressions.Numbers(n, () => rng.Integer(6))), bits = Twin.Of(RandomExpressions.Numbers(n, () => rng.Integer(2)));
            (Expr e, Expr sd, Twin far) = (eta.Expr, s.Expr, Twin.Of(1e6));
            int kind = rng.Integer(19);
            if (kind == 0)
            {
                // A predictor and an outcome far from zero, where sums of squares would cancel.
                Twin shifted = real + far;
                (eta, real, Tolerance) = (eta + shifted, _random.Data(n) + far, 1e-8);
            }

            // The formula's arguments are the datum, the predictor and the scale.
            (Dist distribution, Twin y, Func<Dual, Dual, Dual, Dual> formula) = kind switch
            {
                < 5 => (Dist.Normal(eta.Expr, sd), real, Normal),
                5 => (Dist.LogNormal(e, sd), positive, (y, eta, s) => Normal(Log(y), eta, s) - Log(y)),
                6 => (Dist.BernoulliLogit(e), bits, (y, eta, _) => y * eta - Log(1 + Exp(eta))),
                7 => (Dist.Bernoulli(Expr.Sigmoid(e)), bits, (y, eta, _) => y * eta - Log(1 + Exp(eta))),
                8 => (Dist.Poisson(Expr.Exp(e)), counts, (y, eta, _) => Poisson(y, eta)),
                9 => (Dist.Poisson(sd * Expr.Exp(e)), counts, (y, eta, s) => Poisson(y, Log(s) + eta)),
                10 => (Dist.BinomialLogit(5, e), counts, (y, eta, _) => Math.Log(120) - LogGamma(y + 1) - LogGamma(6 - y) + y * eta - 5 * Log(1 + Exp(eta))),
                11 => (Dist.StudentT(sd + 1, e, sd), real, (y, eta, s) =>
                    LogGamma(s / 2 + 1) - LogGamma((s + 1) / 2) - 0.5 * Log(Math.PI * (s + 1)) - Log(s) - (s / 2 + 1) * Log(1 + (y - eta) * (y - eta) / (s * s * (s + 1)))),
                12 => (Dist.Gamma(sd, Expr.Exp(e)), positive, (y, eta, s) => s * eta - LogGamma(s) + (s - 1) * Log(y) - Exp(eta) * y),
                13 => (Dist.Mixture(Expr.Sigmoid(Expr.Sum(sd) / (n + 1)), Dist.Normal(e, sd), Dist.Exponential(2)), real, MixtureWith((s.Sum() / Twin.Of(n + 1)).Sigmoid()[0])),
                14 => (Dist.Exponential(Expr.Exp(e)).Truncated(upper: 5), positive, (y, eta, _) => eta - Exp(eta) * y - Log(2 * Tanh(2.5 * Exp(eta)) / (1 + Tanh(2.5 * Exp(eta))))),
                15 => (Dist.Poisson(positive.Expr * Expr.Exp(e)), counts, (y, eta, s) => Poisson(y, Log(s) + eta)),
                16 => (Dist.Mixture(0.25, Dist.Poisson(0), Dist.PoissonLog(e)), counts, (y, eta, _) =>
                    y.Value == 0 ? Log(0.25 + 0.75 * Exp(-Exp(eta))) : Math.Log(0.75) + Poisson(y, eta)),
                17 => (Dist.Logistic(e, sd).Censored(1, 4), Twin.Of(RandomExpressions.Numbers(n, () => rng.Integer(1, 5))), (y, eta, s) => (y - eta) / s is var z && y.Value == 1
                    ? -Log(1 + Exp(-z))
                    : y.Value == 4 ? -Log(1 + Exp(z)) : z - 2 * Log(1 + Exp(z)) - Log(s)),
                _ => ((Dist, Twin, Func<Dual, Dual, Dual, Dual>))(Dist.NegativeBinomial(sd, Expr.Sigmoid(-e)), counts, (y, eta, s) =>
                    LogGamma(y + s) - LogGamma(s) - LogGamma(y + 1) + y * eta - (y + s) * Log(1 + Exp(eta))),
            };
            m.Observe(distribution, y.Expr);
            Total += Twin.Map("", y.Expr, x => formula(x[0], x[1], x[2]), y, eta, kind == 15 ? positive : s).Sum()[0];
            Text += $" {distribution} of {eta.Text} and {s.Text}.";
        }

        private static Func<Dual, Dual, Dual, Dual> MixtureWith(Dual weight) =>
            (y, eta, s) => y.Value < 0 ? Log(weight) + Normal(y, eta, s) : Log(weight * Exp(Normal(y, eta, s)) + (1 - weight) * 2 * Exp(-2 * y));
    }
}
