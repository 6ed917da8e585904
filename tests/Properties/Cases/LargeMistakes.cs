using System.Numerics.Tensors;
using Mcmc.Testing;
using static Mcmc.Tests.Examples;
using static Mcmc.Tests.Mistake;

namespace Mcmc.Tests;

/// <summary>Mistakes that hide in many dimensions, in small steps, or behind much data.</summary>
internal static class LargeMistakes
{
    private const int Rows = 1000;

    private static readonly double[] Doses = [.. Enumerable.Range(0, Rows).Select(i => 4.0 * i / Rows - 2)];

    /// <summary>A normal mean, whose log posterior carries a large term in the data alone.</summary>
    private static readonly Generative<double, double> WithConstant = Generative.Of(
        rng => rng.Normal(), (mu, rng) => mu + 0.01 * rng.Normal(), y =>
            Target.Of((double mu) => LogNormal(mu) + LogNormal((y - mu) / 0.01) + 1e4 * Math.Sin(1e3 * y)));

    private static readonly Generative<Vec<double>, double[]> Logistic = Generative.Of(
        rng => Normals(2, rng),
        (b, rng) => Array.ConvertAll(Doses, dose => rng.Bernoulli(Special.Sigmoid(b[0] + b[1] * dose)) ? 1.0 : 0.0),
        LogisticPosterior,
        "a logistic model of 1,000 rows");

    public static Mistake[] All { get; } =
    [
        Stationarity("500 dimensions: all shifted by 0.5% of an sd", w => Redraw((_, rng) => rng.Normal() + (w ? 0.005 : 0)), Independent(500)),
        Stationarity("500 dimensions: one is 10% too wide", w => Redraw((i, rng) => (w && i == 321 ? 1.1 : 1) * rng.Normal()), Independent(500)),
        Stationarity("500 dimensions: a walk's ratio to the power 1.2", w => VectorWalk(0.1, w ? 1.2 : 1), Independent(500)),
        Stationarity("Steps of 0.02 sd: half the log ratio", w => Walk((_, _, r) => w ? r / 2 : r, 0.02), Normal),
        Stationarity("Steps of 1%: missing Hastings term", w => Multiplying(0.01, w), Gamma),
        new("Posterior draw 5% too wide, behind a large constant", (w, o) =>
            Laws.TwoSample(
                y => Kernel.Gibbs(Lens.Identity<double>(), (_, rng) => rng.Normal(y / 1.0001, (w ? 1.05 : 1) / Math.Sqrt(10_001))), WithConstant, o)),
        new("Gradient proposal 10% too wide, 1,000 logistic rows", (w, o) => Laws.TwoSample(Langevin(w ? 1.1 : 1), Logistic, o)),
    ];

    private static Transition<Vec<double>> VectorWalk(double scale, double power) => Kernel.Of<Vec<double>>("Walk", (x, target, rng) =>
    {
        double[] y = new double[x.Length];
        rng.FillNormal(y);
        TensorPrimitives.MultiplyAdd<double>(x, 1 / scale, y, y);
        Vec<double> proposal = Vec.Init(y.Length, i => scale * y[i]);
        return rng.BernoulliLog(power * (target.LogDensity(proposal) - target.LogDensity(x))) ? proposal : x;
    });

    /// <summary>MALA, whose noise may be wider than its density says.</summary>
    private static Transition<Vec<double>> Langevin(double width) => Kernel.Of<Vec<double>>("Langevin", (x, target, rng) =>
    {
        const double Step = 0.08;
        double LogProposal(Vec<double> from, Vec<double> slope, Vec<double> to) =>
            to.Select((v, i) => LogNormal((v - from[i]) / Step - Step / 2 * slope[i])).Sum();
        (double here, Vec<double> slope) = target.WithGradient(x);
        Vec<double> y = Vec.Init(x.Length, i => x[i] + Step * (Step / 2 * slope[i] + width * rng.Normal()));
        (double there, Vec<double> back) = target.WithGradient(y);
        return rng.BernoulliLog(there - here + LogProposal(y, back, x) - LogProposal(x, slope, y)) ? y : x;
    });

    private static Target<Vec<double>> LogisticPosterior(double[] y) => Target.Of((b, gradient) =>
    {
        Span<double> eta = stackalloc double[Rows], work = stackalloc double[Rows];
        eta.Fill(b[0]);
        TensorPrimitives.MultiplyAdd<double>(Doses, b[1], eta, eta);
        Special.Log1pExp(eta, work);
        double logLikelihood = TensorPrimitives.Dot<double>(y, eta) - TensorPrimitives.Sum<double>(work);
        Special.Sigmoid(eta, work);
        TensorPrimitives.MultiplyAdd<double>(y, -1, work, work);
        (gradient[0], gradient[1]) = (-TensorPrimitives.Sum<double>(work) - b[0], -TensorPrimitives.Dot<double>(work, Doses) - b[1]);
        return logLikelihood - TensorPrimitives.Dot<double>(b, b) / 2;
    });
}
