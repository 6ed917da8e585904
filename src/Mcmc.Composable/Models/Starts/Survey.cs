namespace Mcmc;

/// <summary>A mode, and its share of the mass.</summary>
internal sealed record WeighedMode(Mode Mode, double Share);

/// <summary>
/// The modes that ascents from many random points find, each weighed by its mass, and the starts of the chains among them.
/// It depends on its generator alone, so every thread and every machine of a run finds the same.
/// </summary>
internal sealed class Survey
{
    // Sixteen ascents miss a mode that a third of all points lead to once in 650 times. A landscape with several modes gets more.
    private const int AscentsAMode = 16, MostAscents = 40, FewestAscents = 3, NoisyAscents = 8, MirrorEvery = 3, MostLooks = 3;

    // The evaluations after which it stops early: with one mode, with several, and while too few ascents have come as high as the best.
    private const int PlainBudget = 1500, RuggedBudget = 20_000, DoubtfulBudget = 80_000;

    // In as many coordinates as this, a climb seldom reaches a top within its own budget, and more climbs would not either.
    private const int ManyCoordinates = 70;

    // Half of the share at which a mode matters, as Laplace's approximation may be off by that much.
    private const double LeastShare = 0.005;

    private static readonly PointSource[] Sources = [PointSource.NearOrigin, PointSource.Prior, PointSource.AnySize, PointSource.Prior, PointSource.NearOrigin];

    private readonly Ascent _ascent;
    private readonly List<double> _logMasses = [];

    public Survey(Ascent ascent, PossiblePoints points, Rng rng, CancellationToken stop)
    {
        _ascent = ascent;
        List<Mode> found = [];
        Merge(ascent.From(points.Find(rng), rng), found);
        int evaluations = found[0].Evaluations;
        for (int ascents = 1; ascents < FewestAscents || WantsMore(ascents, found, evaluations); ascents++)
        {
            stop.ThrowIfCancellationRequested();
            ModelPoint? mirrored = ascents % MirrorEvery == 0 ? ascent.Mirror(Best(found), rng) : null;
            ModelPoint? point = mirrored is not null && points.IsPossible(mirrored) ? mirrored : points.TryFind(Sources[ascents % Sources.Length], rng);
            if (point is not null)
            {
                Mode mode = ascent.From(point, rng);
                evaluations += mode.Evaluations;
                Merge(mode, found);
            }
        }

        Mode? lookedFrom = null;
        for (int look = 0; look < MostLooks && Best(found) != lookedFrom; look++)
        {
            if (ascent.NextHill(lookedFrom = Best(found)) is { } seen)
            {
                Merge(ascent.From(seen, rng), found);
            }
        }

        (Modes, AreWeighed) = Weigh(found.Count == 1 ? found : [.. found.OrderByDescending(mode => mode.LogMass)]);
    }

    /// <summary>The modes that may matter, with their shares of the mass, the largest first.</summary>
    public WeighedMode[] Modes { get; }

    /// <summary>Whether the modes are distinct tops, and the shares mean something. If not, they are equal.</summary>
    public bool AreWeighed { get; }

    /// <summary>The starts of chains 0, 1 and so on, spread over the modes in proportion to their shares.</summary>
    public ModelPoint[] Starts(int chains, Rng rng)
    {
        int[] seats = new int[Modes.Length];
        var starts = new ModelPoint[chains];
        for (int chain = 0; chain < chains; chain++)
        {
            // The rule of Sainte-Laguë.
            int next = 0;
            for (int mode = 1; mode < Modes.Length; mode++)
            {
                next = Modes[mode].Share / (2 * seats[mode] + 1) > Modes[next].Share / (2 * seats[next] + 1) ? mode : next;
            }

            seats[next]++;
            starts[chain] = _ascent.Near(Modes[next].Mode, rng);
        }

        return starts;
    }

    /// <summary>A start in any of the modes, for a chain whose run will not be told of the others.</summary>
    public ModelPoint AnyStart(Rng rng) => _ascent.Near(Modes[rng.Integer(Modes.Length)].Mode, rng);

    private static Mode Best(List<Mode> found) => found.Aggregate((best, mode) => mode.LogMass > best.LogMass ? mode : best);

    private bool WantsMore(int ascents, List<Mode> found, int evaluations) => _ascent.IsNoisy
        ? ascents < NoisyAscents
        : ascents < Math.Min(MostAscents, AscentsAMode * found.Count) && evaluations < Budget(found);

    private int Budget(List<Mode> found)
    {
        // Ascents that stall short of a top may all have stalled for one reason, so more of them must agree.
        Mode best = Best(found);
        int agreeing = _logMasses.Count(logMass => logMass >= best.LogMass - 3 - 2 * _ascent.Noise);
        bool isConfirmed = agreeing >= (best.Summit is { IsTop: false } ? 6 : 2);
        int budget = !isConfirmed ? DoubtfulBudget : found.Count == 1 ? PlainBudget : RuggedBudget;
        return budget / Math.Max(1, best.Summit?.X.Length / ManyCoordinates ?? 1);
    }

    private void Merge(Mode mode, List<Mode> found)
    {
        _logMasses.Add(mode.LogMass);
        int same = _ascent.IsNoisy ? -1 : found.FindIndex(other => _ascent.AreJoined(mode, other));
        if (same < 0)
        {
            found.Add(mode);
        }
        else if (mode.LogMass > found[same].LogMass)
        {
            found[same] = mode;
        }
    }

    /// <summary>The modes that may matter, from all that were found, the highest first.</summary>
    private (WeighedMode[] Modes, bool AreWeighed) Weigh(List<Mode> found)
    {
        // The rough mass leaves out correlations, which can be worth this much.
        List<Mode> rivals = found.FindAll(mode => ReferenceEquals(mode, found[0]) || mode.LogMass > found[0].LogMass - Summit.Negligible - _ascent.Noise);
        return rivals.Count == 1 ? ([new(rivals[0], 1)], true) : WeighRivals(rivals);
    }

    private (WeighedMode[] Modes, bool AreWeighed) WeighRivals(List<Mode> rivals)
    {
        bool IsHigh(Mode mode) => ReferenceEquals(mode, rivals[0]) || mode.LogMass > rivals[0].LogMass + Math.Log(LeastShare) - _ascent.Noise;
        List<(Mode Mode, double? LogMass)> masses = rivals.ConvertAll(mode => (mode, _ascent.LaplaceLogMass(mode)));
        masses.RemoveAll(each => each.LogMass is null && !IsHigh(each.Mode));
        if (masses.Exists(each => each.LogMass is null))
        {
            List<Mode> high = rivals.FindAll(IsHigh);
            return ([.. high.Select(mode => new WeighedMode(mode, 1.0 / high.Count))], false);
        }

        double total = Special.LogSumExp([.. masses.Select(each => each.LogMass!.Value)]);
        IEnumerable<WeighedMode> shares = masses.Select(each => new WeighedMode(each.Mode, Math.Exp(each.LogMass!.Value - total)));
        return ([.. shares.Where(mode => mode.Share >= LeastShare).OrderByDescending(mode => mode.Share)], true);
    }
}
