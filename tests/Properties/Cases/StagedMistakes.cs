using Mcmc.Testing;
using static Mcmc.Tests.Examples;
using static Mcmc.Tests.Mistake;

namespace Mcmc.Tests;

internal readonly record struct Three(double X, double Y, double Z);

/// <summary>Mistakes in steps of two stages: collapsed draws, delayed acceptance and delayed rejection.</summary>
internal static class StagedMistakes
{
    public static readonly Lens<Three, double> X = Lens.Field((Three s) => s.X), Y = Lens.Field((Three s) => s.Y), Z = Lens.Field((Three s) => s.Z);

    /// <summary>X ~ N(0, 1), Y ~ N(X, 1), Z ~ N(Y, 1).</summary>
    public static readonly Reference<Three> Chain = Reference.Of(
        Target.Of((Three s) => LogNormal(s.X) + LogNormal(s.Y - s.X) + LogNormal(s.Z - s.Y)),
        rng => rng.Normal() is var x && x + rng.Normal() is var y ? new Three(x, y, y + rng.Normal()) : default,
        "a chain of three normals");

    public static readonly Transition<Three> XGivenZ = Kernel.Gibbs(X, (s, rng) => rng.Normal(s.Z / 3, Math.Sqrt(2.0 / 3)));

    public static Mistake[] All { get; } =
    [
        Stationarity("Collapsed draw with no redraw", w => w ? XGivenZ : XGivenZ.Collapsed(Y, DrawY), Chain),
        Stationarity("Redraw before the collapsed draw", w => w ? Kernel.Gibbs(Y, DrawY).Then(XGivenZ) : XGivenZ.Then(Kernel.Gibbs(Y, DrawY)), Chain),
        Stationarity("A Metropolis step in place of the redraw", w => XGivenZ.Then(w ? Kernel.RandomWalk(1.5).Within(Y) : Kernel.Gibbs(Y, DrawY)), Chain),
        Stationarity("The marginal forgets the collapsed variance", w => Kernel.RandomWalk(2).Within(X).Collapsed(Y, DrawY, Marginal(w ? 1 : 2)), Chain),
        Stationarity("Delayed acceptance counts the surrogate twice", w =>
            Screened((cheap, full, rng) => rng.BernoulliLog(cheap) && rng.BernoulliLog(full - (w ? 0 : cheap))), Normal),
        Stationarity("Delayed acceptance trusts uphill moves", w =>
            Screened((cheap, full, rng) => rng.BernoulliLog(cheap) && ((w && cheap > 0) || rng.BernoulliLog(full - cheap))), Normal),
        Stationarity("Delayed acceptance uses one uniform twice", w => Screened((cheap, full, rng) => OneUniform(cheap, full, w, rng)), Normal),
        Stationarity("Delayed acceptance around a sweep called reversible", w => Sweep(w).DelayedAcceptance(Correlated(0.9).Target), Correlated(0.6)),
        Stationarity("Delayed rejection omits the chances of rejecting", w => Retrying(omitsRejections: w), Normal),
        Stationarity("Delayed rejection omits the first proposal's density", w => Retrying(omitsProposal: w), Normal),
        Stationarity("Second proposal scored about the wrong point", w =>
            Kernel.DelayedRejection<double>(2, Towards, (path, y) => LogTowards(w ? [path[0]] : path, y)), Normal),
    ];

    public static double DrawY(Three s, Rng rng) => rng.Normal((s.X + s.Z) / 2, Math.Sqrt(0.5));

    public static Target<Three> Marginal(double variance) => Target.Of((Three s) => LogNormal(s.X) + LogNormal((s.Z - s.X) / Math.Sqrt(variance)));

    private static double Centre(Vec<double> path) => path.Length == 1 ? path[0] : (3 * path[0] + path[1]) / 4;

    private static double Towards(Vec<double> path, Rng rng) => Centre(path) + 3 * rng.Normal() / path.Length;

    private static double LogTowards(Vec<double> path, double y) => LogNormal((y - Centre(path)) * path.Length / 3);

    private static Transition<Point> Sweep(bool isFixed) => Kernel.Of<Point>("Sweep", (s, _, rng) =>
    {
        bool isAFirst = isFixed || rng.Bernoulli(0.5);
        double first = Given(isAFirst ? s.B : s.A, 0.9, rng), second = Given(first, 0.9, rng);
        return isAFirst ? new(first, second) : new(second, first);
    }, isReversible: true);

    /// <summary>A walk that accepts by the log ratios of a surrogate, which is too narrow, and of the target.</summary>
    private static Transition<double> Screened(Func<double, double, Rng, bool> accepts) => Kernel.Of<double>("Screened", (x, _, rng) =>
    {
        double y = x + 2 * rng.Normal();
        return accepts(0.6 * (Math.Pow(x - 0.3, 2) - Math.Pow(y - 0.3, 2)), (x * x - y * y) / 2, rng) ? y : x;
    });

    private static bool OneUniform(double cheap, double full, bool reuses, Rng rng)
    {
        double first = -rng.Exponential(), second = reuses ? first : -rng.Exponential();
        return first < cheap && second < full - cheap;
    }

    private static Transition<double> Retrying(bool omitsRejections = false, bool omitsProposal = false) => Kernel.Of<double>("Retrying", (x, _, rng) =>
    {
        double first = x + 2 * rng.Normal(), second = x + rng.Normal();
        double LogRatio(double from, double to) => (from * from - to * to) / 2;
        double LogPath(double from) =>
            (omitsProposal ? 0 : LogNormal((first - from) / 2)) + (omitsRejections ? 0 : Math.Log(1 - Math.Exp(Math.Min(0, LogRatio(from, first)))));
        return rng.BernoulliLog(LogRatio(x, first)) ? first : rng.BernoulliLog(LogRatio(x, second) + LogPath(second) - LogPath(x)) ? second : x;
    });
}
