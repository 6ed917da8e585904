namespace Mcmc;

public abstract partial record Transition<TState>
{
    /// <summary>
    /// Non-reversible parallel tempering. Hidden replicas run this kernel on ever flatter targets, each with its own tuning, and
    /// neighbours swap states, so the chain can cross between modes. <c>trace.Tempering()</c> gives the round trips and the evidence.
    /// </summary>
    /// <remarks>The replicas need one fixed target, so put <c>Within</c>, <c>EachSite</c> and <c>Through</c> inside this, not around it.</remarks>
    public Transition<TState> Tempered(TemperingOptions? options = null) => new ParallelTempering<TState>(this, options ?? new(), new([]));
}

/// <summary><c>TunedRungs</c> is empty, or holds each rung's kernel, from the hottest.</summary>
internal sealed record ParallelTempering<TState>(Transition<TState> Inner, TemperingOptions Options, PartList<TState> TunedRungs) : Transition<TState>
{
    private const double UsualLeastPower = 0.01;

    public override string Name => Text.Invariant($"Tempered({(Options.Powers.Length > 0 ? Options.Powers.Length : Options.Rungs)} rungs)");

    public override IReadOnlyList<Transition> Parts => [Inner];

    protected override KernelSignature KernelSignature => new("tempered", ("options", Options), ("tuned rungs", TunedRungs.Items));

    protected override bool Tunes => Options.Powers.Length == 0;

    protected override bool Remembers => true;

    public Transition<TState> At(int rung) => TunedRungs.Items.Length > 0 ? TunedRungs.Items[rung] : Inner;

    protected override Stepper<TState> Start(Position<TState> position)
    {
        if (position.IsDerived || position.Target.Power is not null)
        {
            throw new ArgumentException(
                $"{Name} keeps hidden replicas, which would be wrong as soon as its target changed. So it cannot run inside Within, EachSite, " +
                "Through, other tempering, SMC or any operator that derives a target. Temper the whole sampler: kernel.Within(lens).Tempered().");
        }

        bool hasPrior = position.Target.Temper().HasPrior;
        double[] powers = Tunes ? Ladder.FirstGuess(Options.LeastPower ?? (hasPrior ? 0 : UsualLeastPower), Options.Rungs) : Options.Powers.ToArray();
        if (powers[0] == 0 && !hasPrior)
        {
            const string Advice = "Use Target.Posterior, or a least power above 0.";
            throw new ArgumentException($"The ladder of {Name} begins at the power 0, but the target has no proper prior to sample there. {Advice}");
        }

        return new Replicas<TState>(this, new Ladder(powers, Tunes), position);
    }
}
