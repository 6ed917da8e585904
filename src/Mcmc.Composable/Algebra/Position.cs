using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>
/// Where a chain is on its target. The log density and gradient are computed when first asked for and forgotten
/// on every move, so they are never stale.
/// </summary>
public sealed class Position<TState>
{
    private double _logDensity = double.NaN;
    private double[] _gradient = [];
    private long _gradientVersion = -1;

    internal Position(Target<TState> target, TState state, WarmupClock clock) => (Target, State, Clock) = (target, state, clock);

    /// <summary>The target. Under <c>Within</c> it is the conditional of the part.</summary>
    public Target<TState> Target { get; }

    /// <summary>The current state.</summary>
    public TState State { get; private set; }

    /// <summary>A number that changes on every move, by which a stepper can tell that another has moved the chain.</summary>
    public long Version { get; private set; }

    /// <summary>The log density at the state. NaN from the target is given as minus infinity.</summary>
    public double LogDensity => double.IsNaN(_logDensity) ? Remember(Target.LogDensity(State)) : _logDensity;

    /// <summary>The log density at the state if it is already known, and otherwise NaN.</summary>
    public double KnownLogDensity => _logDensity;

    /// <summary>Whether <see cref="Gradient"/> can be read without an evaluation of the target.</summary>
    public bool IsGradientKnown => _gradientVersion == Version;

    /// <summary>The gradient at the state, valid until the next move. Reading it also computes the log density.</summary>
    /// <exception cref="NotSupportedException">The target has no gradient.</exception>
    public ReadOnlySpan<double> Gradient
    {
        get
        {
            if (_gradientVersion != Version)
            {
                Vec<double> x = State is Vec<double> vector ? vector : throw new NotSupportedException("Only a Vec<double> has a gradient.");
                Remember(Target.LogDensity(x.Span, GradientBuffer(x.Length)));
                _gradientVersion = Version;
            }

            return _gradient;
        }
    }

    /// <summary>Whether an operator made this position for a part. Its target may then change between steps.</summary>
    public bool IsDerived { get; internal init; }

    internal WarmupClock Clock { get; }

    /// <summary>What checks each move. A Gibbs draw never reads the target, so nothing else would notice one outside the support.</summary>
    internal IKnowsSupport<TState>? Guard { get; init; }

    /// <summary>Moves to a state. Passing its log density, where that is known, saves an evaluation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(TState state, double logDensity = double.NaN)
    {
        Guard?.RequireInSupport(state);
        State = state;
        _logDensity = logDensity;
        Version++;
    }

    /// <summary>Moves to a state whose log density and gradient are known. The gradient is copied.</summary>
    public void MoveTo(TState state, double logDensity, ReadOnlySpan<double> gradient)
    {
        gradient.CopyTo(GradientBuffer(gradient.Length));
        MoveTo(state, logDensity);
        _gradientVersion = Version;
    }

    /// <summary>Caches are saved too: a value computed again by another route can differ in its last digit.</summary>
    internal void Persist(Snapshot snapshot, bool withState)
    {
        (TState state, long version, double[] gradient) = (State, Version, IsGradientKnown ? _gradient : []);
        if (withState)
        {
            snapshot.Keep("state", ref state);
        }

        snapshot.Keep("version", ref version);
        snapshot.Keep("log density", ref _logDensity);
        snapshot.Keep("gradient", ref gradient);
        if (snapshot.IsLoading)
        {
            (State, Version, _gradient, _gradientVersion) = (state, version, gradient, gradient.Length > 0 ? version : -1);
        }
    }

    private double Remember(double logDensity) => _logDensity = double.IsNaN(logDensity) ? double.NegativeInfinity : logDensity;

    private double[] GradientBuffer(int length) => _gradient.Length == length ? _gradient : _gradient = new double[length];
}
