using System.Numerics.Tensors;
using Mcmc.Testing;

namespace Mcmc.Tests;

/// <summary>A kernel, a target and a law, ready to be judged.</summary>
internal sealed record Case(string Name, Func<LawOptions, Verdict> Judge);

/// <summary>A kernel that is written twice, with a mistake and without, and the law that tells the two apart.</summary>
internal sealed record Mistake(string Name, Func<bool, LawOptions, Verdict> Judge)
{
    public Case Wrong => new(Name, options => Judge(true, options));

    public Case Twin => new(Name, options => Judge(false, options));

    public static Mistake Stationarity<TState>(string name, Func<bool, Transition<TState>> kernel, Reference<TState> reference) =>
        new(name, (wrong, options) => Laws.Stationarity(kernel(wrong), reference, options));
}

internal readonly record struct Point(double A, double B);

internal abstract record Shape;

internal sealed record Dot : Shape;

internal sealed record Segment(double Length) : Shape;

/// <summary>Targets, and kernels whose defaults are right and whose arguments break them.</summary>
internal static class Examples
{
    public static readonly Reference<double> Normal = Reference.Of(Target.Of((double x) => -x * x / 2), rng => rng.Normal(), "N(0, 1)");
    public static readonly Reference<double> Gamma = Reference.Of(Target.Of((double x) => x > 0 ? 2 * Math.Log(x) - x : double.NegativeInfinity), rng => rng.Gamma(3, 1), "Gamma(3, 1)");
    public static readonly Reference<double> Cauchy = Reference.Of(Target.Of((double x) => -Math.Log(1 + x * x)), rng => rng.Normal() / rng.Normal(), "Cauchy");
    public static readonly Reference<double> Flat = Reference.Of(Target.Of((double x) => x is >= 0 and < 1 ? 0 : double.NegativeInfinity), rng => rng.Uniform(), "U(0, 1)");
    public static readonly Reference<int> Ring = Reference.Finite(Target.Of((int i) => i is >= 0 and < 5 ? Math.Log(1 + i) : double.NegativeInfinity), Enumerable.Range(0, 5), "five states");
    public static readonly Lens<Point, double> A = Lens.Of((Point s) => s.A, (s, v) => s with { A = v });
    public static readonly Lens<Point, double> B = Lens.Of((Point s) => s.B, (s, v) => s with { B = v });

    /// <summary>Standard normal vectors whose length is geometric.</summary>
    public static readonly Reference<Vec<double>> Growing = Reference.Of(
        Target.Of((Vec<double> x) => x.Sum(v => Math.Log(0.4) + LogNormal(v))),
        rng => Vec.Init((int)(rng.Exponential() / -Math.Log(0.4)), _ => rng.Normal()),
        "vectors of any length");

    /// <summary>A dot, or rarely a segment of exponential length.</summary>
    public static readonly Reference<Shape> Shapes = Reference.Of(
        Target.Of((Shape s) => s is Segment segment ? Math.Log(0.02) - segment.Length : Math.Log(0.98)),
        rng => rng.Bernoulli(0.02) ? new Segment(rng.Exponential()) : (Shape)new Dot(),
        "a union with a rare case");

    /// <summary>A standard normal mean, seen three times with unit noise.</summary>
    public static readonly Generative<double, double[]> Mean = Generative.Of(
        rng => rng.Normal(),
        (mu, rng) => new[] { mu + rng.Normal(), mu + rng.Normal(), mu + rng.Normal() },
        y => Target.Of((double mu) => -(4 * mu * mu - 2 * mu * (y[0] + y[1] + y[2]) + y[0] * y[0] + y[1] * y[1] + y[2] * y[2]) / 2),
        "a normal mean");

    public static Reference<Point> Correlated(double r) => Reference.Of(
        Target.Of((Point s) => -(s.A * s.A - 2 * r * s.A * s.B + s.B * s.B) / (2 * (1 - r * r))),
        rng => rng.Normal() is var a ? new Point(a, Given(a, r, rng)) : default,
        "a correlated pair");

    public static Reference<Vec<double>> Independent(int n) => Reference.Of(
        Target.Of((x, gradient) =>
        {
            TensorPrimitives.Negate(x, gradient);
            return -TensorPrimitives.Dot<double>(x, x) / 2;
        }),
        rng => Normals(n, rng),
        $"{n} standard normals");

    public static Vec<double> Normals(int n, Rng rng, double mean = 0, double sd = 1) => Vec.Init(n, _ => mean + sd * rng.Normal());

    public static double Given(double other, double r, Rng rng) => rng.Normal(r * other, Math.Sqrt(1 - r * r));

    public static Transition<Point> DrawA(double r) => Kernel.Gibbs(A, (s, rng) => Given(s.B, r, rng));

    public static Transition<Point> DrawB(double r) => Kernel.Gibbs(B, (s, rng) => Given(s.A, r, rng));

    public static Transition<double> DrawMean(double[] y, double sd = 0.5) => Kernel.Gibbs(Lens.Identity<double>(), (_, rng) => rng.Normal(y.Sum() / 4, sd));

    /// <summary>A walk whose log acceptance ratio is a function of the start, the proposal and the right log ratio.</summary>
    public static Transition<double> Walk(Func<double, double, double, double> logRatio, double scale = 2.4, double drift = 0) => Kernel.Of<double>(
        "Walk",
        (x, target, rng) => x + drift + scale * rng.Normal() is var y && rng.BernoulliLog(logRatio(x, y, target.LogDensity(y) - target.LogDensity(x))) ? y : x,
        isReversible: true);

    public static Transition<Vec<double>> BirthAndDeath(double logError = 0) => Kernel.MetropolisHastings<Vec<double>>(
        (x, rng) => rng.Bernoulli(0.5) ? [.. x, rng.Normal()] : x.Slice(0, Math.Max(0, x.Length - 1)),
        (from, to) => to.Length > from.Length ? LogNormal(to[^1]) + logError : 0);

    public static Transition<Shape> Jump(double logError = 0) => Kernel.MetropolisHastings<Shape>(
        (s, rng) => s is Dot ? new Segment(rng.Exponential()) : new Dot(),
        (_, to) => to is Segment segment ? logError - segment.Length : 0);

    public static Transition<int> RoundTheRing(double up = 0.5) => Kernel.Metropolis<int>((i, rng) => (i + (rng.Bernoulli(up) ? 1 : 4)) % 5);

    public static Transition<double> Multiplying(double scale, bool isUncorrected) =>
        Kernel.MetropolisHastings<double>((x, rng) => x * Math.Exp(scale * rng.Normal()), (_, to) => isUncorrected ? 0 : -Math.Log(to));

    public static Transition<Vec<double>> Redraw(Func<int, Rng, double> element) =>
        Kernel.Of<Vec<double>>("Redraw", (x, _, rng) => Vec.Init(x.Length, i => element(i, rng)));

    /// <summary>Slice sampling by shrinking an interval of fixed width.</summary>
    public static Transition<double> Slice(bool isCentred = false, bool redrawsLevel = false, bool halves = false) =>
        Kernel.Of<double>("Slice", (x, target, rng) =>
    {
        double level = target.LogDensity(x) - rng.Exponential(), left = x - 4 * (isCentred ? 0.5 : rng.Uniform()), right = left + 4;
        while (true)
        {
            double y = left + (right - left) * rng.Uniform();
            if (target.LogDensity(y) > level)
            {
                return y;
            }

            (left, right) = halves ? ((left + x) / 2, (right + x) / 2) : y < x ? (y, right) : (left, y);
            level = redrawsLevel ? target.LogDensity(x) - rng.Exponential() : level;
        }
    });

    public static double LogNormal(double x) => -(x * x + Math.Log(2 * Math.PI)) / 2;
}

/// <summary>A kernel with any move, for faults that <c>Kernel.Of</c> cannot have. The factory is called once for each stepper.</summary>
internal sealed record Custom<TState>(Func<Action<Position<TState>, Rng>> NewMove, Transition<TState>? Backward = null) : Transition<TState>
{
    protected override Transition<TState>? Reverse() => Backward;

    protected override Stepper<TState> Start(Position<TState> position) => new Mover(NewMove(), position);

    private sealed class Mover(Action<Position<TState>, Rng> move, Position<TState> position) : Stepper<TState>(position)
    {
        protected override void Move(Rng rng) => move(Position, rng);
    }
}
