namespace Mcmc;

public static partial class Kernel
{
    /// <summary>
    /// Delayed rejection (Tierney and Mira 1999; Mira 2001): after a rejection it proposes again, knowing what was rejected.
    /// The path holds the current state and then the proposals that have been rejected, so its length is the number of the stage.
    /// </summary>
    /// <param name="stages">The most proposals in a step.</param>
    /// <param name="propose">(path, rng) => the next proposal.</param>
    /// <param name="logProposal">(path, y) => log q(y | path), with every term that depends on either. It is also asked about paths run backwards.</param>
    public static Transition<TState> DelayedRejection<TState>(int stages, Func<Vec<TState>, Rng, TState> propose, Func<Vec<TState>, TState, double> logProposal)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(stages);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(stages, Mcmc.DelayedRejection<TState>.MostStages);
        ArgumentNullException.ThrowIfNull(propose);
        ArgumentNullException.ThrowIfNull(logProposal);
        return new DelayedRejection<TState>(stages, propose, logProposal);
    }
}

internal sealed record DelayedRejection<TState>(int Stages, Func<Vec<TState>, Rng, TState> Proposal, Func<Vec<TState>, TState, double> LogProposal)
    : Transition<TState>
{
    public const int MostStages = 100;

    public override string Name => Text.Invariant($"DelayedRejection({Stages} stages)");

    public override bool IsReversible => true;

    protected override KernelSignature KernelSignature => new("delayed rejection", ("stages", Stages));

    protected override bool Tunes => false;

    protected override Stepper<TState> Start(Position<TState> position) => new Retrier(this, position);

    private sealed class Retrier : Stepper<TState>
    {
        private readonly DelayedRejection<TState> _kernel;
        private readonly TState[] _points;
        private readonly double[] _logDensities;
        private readonly Statistic[] _acceptances;

        // [from, to]: the log probability of standing at one point, and proposing each in turn as far as the other, rejecting those between.
        private readonly double[,] _logFlows;

        public Retrier(DelayedRejection<TState> kernel, Position<TState> position)
            : base(position)
        {
            int count = kernel.Stages + 1;
            (_kernel, _points, _logDensities, _logFlows) = (kernel, new TState[count], new double[count], new double[count, count]);
            _acceptances = [.. Enumerable.Range(1, kernel.Stages).Select(stage => Track(Text.Invariant($"stage {stage} accepted")))];
        }

        protected override void Move(Rng rng)
        {
            (_points[0], _logDensities[0]) = (Position.State, CurrentLogDensity);
            for (int stage = 1; stage <= _kernel.Stages; stage++)
            {
                _points[stage] = _kernel.Proposal(Path(0, stage), rng);
                _logDensities[stage] = Evaluate(_points[stage]);
                for (int other = stage - 1; other >= 0; other--)
                {
                    _logFlows[other, stage] = LogFlow(other, stage);
                    _logFlows[stage, other] = LogFlow(stage, other);
                }

                bool accepted = rng.BernoulliLog(LogAcceptance(0, stage));
                _acceptances[stage - 1].Add(accepted ? 1 : 0);
                if (accepted)
                {
                    Position.MoveTo(_points[stage], _logDensities[stage]);
                    Acceptance.Add(1);
                    return;
                }
            }

            Acceptance.Add(0);
        }

        /// <summary>The points from one up to, but without, another.</summary>
        private Vec<TState> Path(int from, int to) => Vec.Init(Math.Abs(to - from), i => _points[from + i * Math.Sign(to - from)]);

        private double LogFlow(int from, int to)
        {
            int last = to - Math.Sign(to - from);
            double soFar = last == from ? _logDensities[from] : _logFlows[from, last] + Math.Log(-Special.Expm1(LogAcceptance(from, last)));

            // The proposal's density need not be defined on a path that is never taken.
            return soFar > double.NegativeInfinity ? soFar + Checked(_kernel.LogProposal(Path(from, to), _points[to])) : double.NegativeInfinity;
        }

        private double LogAcceptance(int from, int to) =>
            double.IsNegativeInfinity(_logFlows[to, from]) ? double.NegativeInfinity : Math.Min(0, _logFlows[to, from] - _logFlows[from, to]);
    }
}
