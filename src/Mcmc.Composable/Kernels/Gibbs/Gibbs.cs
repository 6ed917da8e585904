namespace Mcmc;

public static partial class Kernel
{
    /// <summary>
    /// Replaces one part, or several joined by <c>Zip</c>, by an exact draw from its conditional.
    /// The draw is written for one target, so tempering refuses it.
    /// </summary>
    /// <param name="lens">The part.</param>
    /// <param name="draw">(state, rng) => the new part. It must not depend on the old value of the part.</param>
    public static Transition<TState> Gibbs<TState, TPart>(Lens<TState, TPart> lens, Func<TState, Rng, TPart> draw)
    {
        ArgumentNullException.ThrowIfNull(lens);
        ArgumentNullException.ThrowIfNull(draw);
        return new Gibbs<TState, TPart>(lens.RequireNaturalScale("A Gibbs draw"), draw, null);
    }

    /// <summary>A Gibbs step that can be tempered.</summary>
    /// <param name="lens">The part.</param>
    /// <param name="draw">(state, power, rng) => the new part, with the likelihood raised to the power, which is 1 without tempering.</param>
    public static Transition<TState> Gibbs<TState, TPart>(Lens<TState, TPart> lens, Func<TState, double, Rng, TPart> draw)
    {
        ArgumentNullException.ThrowIfNull(lens);
        ArgumentNullException.ThrowIfNull(draw);
        return new Gibbs<TState, TPart>(lens.RequireNaturalScale("A Gibbs draw"), null, draw);
    }

    /// <summary>Replaces the elements of a vector one at a time, each by an exact draw from its conditional, in O(n) a sweep.</summary>
    /// <param name="lens">The vector.</param>
    /// <param name="draw">(state, i, rng) => the new element i. The state's vector is a view of the sweep's buffer: do not keep it.</param>
    /// <param name="scan">The order of the sites.</param>
    public static Transition<TState> GibbsEachSite<TState, TSite>(Lens<TState, Vec<TSite>> lens, Func<TState, int, Rng, TSite> draw, Scan scan = Scan.Fixed)
    {
        ArgumentNullException.ThrowIfNull(lens);
        ArgumentNullException.ThrowIfNull(draw);
        return new EachSite<TState, TSite>(new SiteGibbs<TState, TSite>(lens.Name, draw), lens.RequireNaturalScale("A Gibbs draw"), null, scan);
    }

    internal static void RefuseTempering<TState>(Transition kernel, Target<TState> target)
    {
        if (target.Power is not null)
        {
            throw new ArgumentException(
                $"{kernel.Name} draws from the untempered target, so it cannot be tempered. " +
                "Use Kernel.Gibbs(lens, (state, power, rng) => ...), or a kernel that reads the target.");
        }
    }
}

/// <summary>Marks a kernel that moves without evaluating its target.</summary>
internal interface IExactDraw;

internal sealed record Gibbs<TState, TPart>(Lens<TState, TPart> Lens, Func<TState, Rng, TPart>? Draw, Func<TState, double, Rng, TPart>? TemperedDraw)
    : Transition<TState>, IExactDraw
{
    public string Label { get; init; } = nameof(Kernel.Gibbs);

    public override string Name => $"{Label}({Lens.Name})";

    public override bool IsReversible => true;

    protected override KernelSignature KernelSignature => new("gibbs");

    protected override bool Tunes => false;

    protected override Stepper<TState> Start(Position<TState> position)
    {
        if (Draw is not null)
        {
            Kernel.RefuseTempering(this, position.Target);
        }

        return new Drawer(Draw ?? ((state, rng) => TemperedDraw!(state, position.Target.Power ?? 1, rng)), Lens, position);
    }

    private sealed class Drawer(Func<TState, Rng, TPart> draw, Lens<TState, TPart> lens, Position<TState> position) : Stepper<TState>(position)
    {
        protected override void Move(Rng rng)
        {
            Position.MoveTo(lens.Set(Position.State, draw(Position.State, rng)));
            Acceptance.Add(1);
        }
    }
}

internal sealed record SiteGibbs<TState, TSite>(string Vector, Func<TState, int, Rng, TSite> Draw) : Transition<TSite>, ISiteDraw, IExactDraw
{
    public string Label { get; init; } = nameof(Kernel.Gibbs);

    public override string Name => $"{Label}({Vector}[i])";

    public override bool IsReversible => true;

    protected override KernelSignature KernelSignature => new("site gibbs");

    protected override bool Tunes => false;

    protected override Stepper<TSite> Start(Position<TSite> position)
    {
        Kernel.RefuseTempering(this, position.Target);
        return new Drawer(Draw, (SiteTarget<TState, TSite>)position.Target, position);
    }

    private sealed class Drawer(Func<TState, int, Rng, TSite> draw, SiteTarget<TState, TSite> site, Position<TSite> position) : Stepper<TSite>(position)
    {
        protected override void Move(Rng rng)
        {
            Position.MoveTo(draw(site.State, site.Index, rng));
            Acceptance.Add(1);
        }
    }
}
