namespace Mcmc;

public static partial class Kernel
{
    /// <summary>
    /// Particle Gibbs: draws a hidden path from a filter in which one particle follows the present path. It is exact for any number of
    /// particles, and samples ancestors if the model has <c>logNext</c>. Like a Gibbs draw it is written for one target, so tempering refuses it.
    /// </summary>
    /// <param name="path">The hidden states, one for each observation.</param>
    /// <param name="model">state => the model at its parameters. It must not read the path.</param>
    /// <param name="particles">The number of particles, 2 or more.</param>
    public static Transition<TState> ParticleGibbs<TState, THidden>(Lens<TState, Vec<THidden>> path, Func<TState, StateSpace<THidden>> model, int particles)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(model);
        ArgumentOutOfRangeException.ThrowIfLessThan(particles, 2);
        return new ParticleGibbs<TState, THidden>(path.RequireNaturalScale(nameof(ParticleGibbs)), model, particles);
    }
}

internal sealed record ParticleGibbs<TState, THidden>(Lens<TState, Vec<THidden>> Path, Func<TState, StateSpace<THidden>> Model, int Particles)
    : Transition<TState>, IExactDraw
{
    public override string Name => Text.Invariant($"ParticleGibbs({Path.Name}, {Particles} particles)");

    public override bool IsReversible => true;

    protected override KernelSignature KernelSignature => new("particle gibbs", ("particles", Particles));

    protected override bool Tunes => false;

    protected override Stepper<TState> Start(Position<TState> position)
    {
        Kernel.RefuseTempering(this, position.Target);
        return new Conditioner(this, position);
    }

    private sealed class Conditioner : Stepper<TState>
    {
        private const double RareRenewal = 0.05, EnoughSteps = 100;

        private readonly ParticleGibbs<TState, THidden> _kernel;
        private readonly Statistic _firstRenewed;

        public Conditioner(ParticleGibbs<TState, THidden> kernel, Position<TState> position)
            : base(position) => (_kernel, _firstRenewed) = (kernel, Track("first state renewed"));

        protected override void Move(Rng rng)
        {
            (StateSpace<THidden> model, Vec<THidden> old) = (_kernel.Model(Position.State), _kernel.Path.Get(Position.State));
            Require.Length(old.Length, model.Length, _kernel.Path.Name);
            Vec<THidden> path = model.DrawPath(_kernel.Particles, rng, old);
            int renewed = old.Zip(path, EqualityComparer<THidden>.Default.Equals).Count(same => !same);
            Acceptance.Add((double)renewed / path.Length);
            _firstRenewed.Add(EqualityComparer<THidden>.Default.Equals(old[0], path[0]) ? 0 : 1);
            Position.MoveTo(_kernel.Path.Set(Position.State, path));
        }

        // The paths of a filter coalesce, so the start is what sticks.
        protected override IEnumerable<string> Warnings() => StepsTaken >= EnoughSteps && _firstRenewed.Total < RareRenewal * Acceptance.Total
            ? ["The start of the path seldom changes. Give the model logNext, for ancestor sampling, or use more particles."]
            : [];
    }
}
