namespace Mcmc;

public static partial class Target
{
    /// <summary>The target of an ensemble whose walkers each have this target, independently.</summary>
    public static Target<Ensemble<TState>> ForWalkers<TState>(this Target<TState> walker) =>
        new EnsembleTarget<TState>(walker ?? throw new ArgumentNullException(nameof(walker)));
}

internal sealed class EnsembleTarget<TState>(Target<TState> walker) : Target<Ensemble<TState>>
{
    public Target<TState> Walker => walker;

    public override double? Power => walker.Power;

    public static Target<TState> OfOneWalker(Transition kernel, Target<Ensemble<TState>> target) => (target as EnsembleTarget<TState>)?.Walker
        ?? throw new ArgumentException($"{kernel.Name} needs the target of one walker. Run it on target.ForWalkers(), and not inside Within or Through.");

    public override double LogDensity(Ensemble<TState> state) => state.Walkers.Sum(one => walker.LogDensity(one));

    public override ITempered<Ensemble<TState>> Temper() => new Tempered(walker.Temper());

    private sealed class Tempered(ITempered<TState> walker) : ITempered<Ensemble<TState>>
    {
        public Target<Ensemble<TState>> Target { get; } = new EnsembleTarget<TState>(walker.Target);

        // The evidence would be that of all the walkers together, and would be taken for that of one.
        public bool HasPrior => false;

        public Func<Rng, Ensemble<TState>>? DrawPrior => null;

        public void SetPower(double power) => walker.SetPower(power);

        public double LogLikelihood(Ensemble<TState> state) => state.Walkers.Sum(walker.LogLikelihood);
    }
}
