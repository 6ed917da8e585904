namespace Mcmc;

/// <summary>A stepper that moves one part under its conditional, with settings that it reads from the whole state.</summary>
internal abstract class PartStepper<TState, TPart>(Lens<TState, TPart> lens, Position<TState> position) : Stepper<TState>(position)
{
    private readonly Conditional<TState, TPart> _conditional = position.Target.ConditionalOf(lens);

    /// <summary>Fixes the rest of the state, and gives the part with its log density.</summary>
    protected (TPart Part, double LogDensity) Begin()
    {
        _conditional.Given(Position.State);
        TPart part = lens.Get(Position.State);
        return (part, _conditional.EqualsJoint ? CurrentLogDensity : At(part));
    }

    protected double At(TPart part) => Checked(_conditional.LogDensity(part));

    protected void MoveTo(TState state, double logDensity) => Position.MoveTo(state, _conditional.EqualsJoint ? logDensity : double.NaN);
}
