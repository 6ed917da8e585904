namespace Mcmc;

/// <summary>A one-to-one change from states to other coordinates, with its Jacobian. Make one with <see cref="Bijection"/>.</summary>
public sealed class Bijection<TState, TCoordinates>
{
    private readonly Func<TState, TCoordinates> _forward;
    private readonly Func<TCoordinates, TState> _inverse;
    private readonly Func<TCoordinates, double> _logJacobian;

    internal Bijection(string name, Func<TState, TCoordinates> forward, Func<TCoordinates, TState> inverse, Func<TCoordinates, double> logJacobian) =>
        (Name, _forward, _inverse, _logJacobian) = (name, forward, inverse, logJacobian);

    /// <summary>What the coordinates are called in trees and errors.</summary>
    public string Name { get; }

    /// <summary>For a bijection that acts on each number alone: the derivatives that carry a gradient through it. Otherwise null.</summary>
    public Func<double, ScalarMap>? Derivatives { get; internal init; }

    /// <summary>
    /// For a bijection that acts on each number alone, perhaps on each in its own way: (index, coordinate) => the derivatives. Otherwise null.
    /// </summary>
    public Func<int, double, ScalarMap>? DerivativesAt { get => field ??= Derivatives is { } same ? (_, u) => same(u) : null; internal init; }

    /// <summary>The coordinates of a state.</summary>
    public TCoordinates Forward(TState state) => _forward(state);

    /// <summary>The state at these coordinates.</summary>
    public TState Inverse(TCoordinates coordinates) => _inverse(coordinates);

    /// <summary>log |det d state / d coordinates|: what is added to the log density.</summary>
    public double LogJacobian(TCoordinates coordinates) => _logJacobian(coordinates);

    /// <summary>This change of coordinates, and then another.</summary>
    public Bijection<TState, TNext> Then<TNext>(Bijection<TCoordinates, TNext> next)
    {
        ArgumentNullException.ThrowIfNull(next);
        Func<double, ScalarMap>? mine = Derivatives, theirs = next.Derivatives;
        double BothLogJacobians(TNext u) => next.LogJacobian(u) + LogJacobian(next.Inverse(u));
        return new($"{Name}, {next.Name}", x => next.Forward(Forward(x)), u => Inverse(next.Inverse(u)), BothLogJacobians)
        {
            Derivatives = mine is null || theirs is null ? null : u => Chain(theirs(u), DerivativesAt!, 0),
            DerivativesAt = DerivativesAt is { } outer && next.DerivativesAt is { } inner ? (i, u) => Chain(inner(i, u), outer, i) : null,
        };
    }

    /// <summary>The bijection's name.</summary>
    public override string ToString() => Name;

    private static ScalarMap Chain(ScalarMap inner, Func<int, double, ScalarMap> outer, int index) => inner.Then(outer(index, inner.Value));
}
