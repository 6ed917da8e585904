namespace Mcmc;

public static partial class Kernel
{
    /// <summary>
    /// Involutive Metropolis-Hastings (Neklyudov, Welling, Egorov and Vetrov 2020): draws an auxiliary variable, and proposes
    /// the image of the pair under a map that is its own inverse. <c>Laws.Involution</c> checks the map.
    /// </summary>
    /// <param name="draw">(x, rng) => u.</param>
    /// <param name="logDensity">(x, u) => log q(u | x), with every term that depends on either.</param>
    /// <param name="involution">(x, u) => (x', u'). Applied to that, it must give (x, u) again.</param>
    /// <param name="logJacobian">(x, u) => log |det| of the map's derivative, by its continuous coordinates.</param>
    public static Transition<TState> Involutive<TState, TAuxiliary>(
        Func<TState, Rng, TAuxiliary> draw,
        Func<TState, TAuxiliary, double> logDensity,
        Func<TState, TAuxiliary, (TState, TAuxiliary)> involution,
        Func<TState, TAuxiliary, double> logJacobian)
    {
        ArgumentNullException.ThrowIfNull(draw);
        ArgumentNullException.ThrowIfNull(logDensity);
        ArgumentNullException.ThrowIfNull(involution);
        ArgumentNullException.ThrowIfNull(logJacobian);
        return new Involutive<TState, TAuxiliary>(nameof(Involutive), draw, logDensity, involution, (from, _) => logJacobian(from.Item1, from.Item2));
    }
}

/// <summary>The log Jacobian is a function of the pair and of its image.</summary>
internal sealed record Involutive<TState, TAuxiliary>(
    string Label,
    Func<TState, Rng, TAuxiliary> Draw,
    Func<TState, TAuxiliary, double> LogAuxiliary,
    Func<TState, TAuxiliary, (TState, TAuxiliary)> Involution,
    Func<(TState, TAuxiliary), (TState, TAuxiliary), double> LogJacobian) : Transition<TState>
{
    /// <summary>The names of kinds of move whose acceptance is reported apart.</summary>
    public Vec<string> Kinds { get; init; }

    /// <summary>The kind of move that an auxiliary variable stands for, or -1 if it stands for none.</summary>
    public Func<TAuxiliary, int>? KindOf { get; init; }

    public override string Name => Label;

    public override bool IsReversible => true;

    protected override KernelSignature KernelSignature => new("involutive", ("moves", Kinds));

    protected override bool Tunes => false;

    protected override Stepper<TState> Start(Position<TState> position) => new Flipper(this, position);

    private sealed class Flipper : Stepper<TState>
    {
        private const string NoDensityAdvice = "The log density of the auxiliary variable is not finite at a value that was drawn, so the two disagree.";
        private readonly Involutive<TState, TAuxiliary> _kernel;
        private readonly Statistic[] _acceptances;
        private readonly Statistic _drawsWithNoDensity;

        public Flipper(Involutive<TState, TAuxiliary> kernel, Position<TState> position)
            : base(position)
        {
            (_kernel, _acceptances) = (kernel, [.. kernel.Kinds.Select(kind => Track(kind))]);
            _drawsWithNoDensity = TrackProblem("draws with no density", NoDensityAdvice);
        }

        protected override void Move(Rng rng)
        {
            TState x = Position.State;
            TAuxiliary u = _kernel.Draw(x, rng);
            int? kind = _kernel.KindOf?.Invoke(u);
            if (kind < 0)
            {
                Acceptance.Add(0);
                return;
            }

            (TState y, TAuxiliary v) = _kernel.Involution(x, u);
            double logDensity = Evaluate(y);

            // The way back need not be defined from a point outside the support.
            double logRatio = logDensity > double.NegativeInfinity ? logDensity - CurrentLogDensity + LogCorrection(x, u, y, v) : logDensity;
            bool accepted = Accept(logRatio, rng);
            if (accepted)
            {
                Position.MoveTo(y, logDensity);
            }

            if (kind is { } index)
            {
                _acceptances[index].Add(accepted ? 1 : 0);
            }
        }

        private double LogCorrection(TState x, TAuxiliary u, TState y, TAuxiliary v)
        {
            double forward = _kernel.LogAuxiliary(x, u);
            if (!double.IsFinite(forward))
            {
                _drawsWithNoDensity.Add();
                return double.NegativeInfinity;
            }

            double backward = _kernel.LogAuxiliary(y, v);
            return double.IsNegativeInfinity(backward) ? backward : Checked(backward - forward + _kernel.LogJacobian((x, u), (y, v)));
        }
    }
}
