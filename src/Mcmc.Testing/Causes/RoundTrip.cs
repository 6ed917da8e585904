namespace Mcmc.Testing;

/// <summary>Checks one direction of a jump at a point.</summary>
internal sealed class RoundTrip<TState>(JumpMove<TState> move, JumpMove<TState> opposite, Lens<TState, Vec<double>>? coordinates)
{
    private const int MostDimensions = 200;
    private const double RoundingTolerance = 1e-6, JacobianTolerance = 1e-3, CoarseStep = 1e-5, FineStep = 1.3e-6;

    // Why the last point could not be judged, and whether that is how its check ended.
    private string _obstacle = $"No state that was drawn is in the case that '{move.Name}' starts from.";
    private bool _wasSkipped;

    /// <summary>The verdict, with the cause if it fails because no point could be judged.</summary>
    public Verdict Explain(Verdict verdict) => verdict.Holds || !_wasSkipped ? verdict : verdict with { Reason = $"No point could be checked. {_obstacle}" };

    /// <summary>Throws a fault if a rule is broken, and returns whether all could be judged at the state that is drawn.</summary>
    public bool Check(Func<Rng, TState> draw, Rng rng)
    {
        _wasSkipped = false;
        TState state = draw(rng);
        _wasSkipped = !(move.WeightAt(state) > 0 && CheckFrom(state, rng));
        return !_wasSkipped;
    }

    private bool CheckFrom(TState state, Rng rng)
    {
        (TState State, object? Noise) start = (state, move.Draw(state, rng));
        string At() => $"'{move.Name}' from {Text.Of(state)}{(start.Noise is NoNoise ? "" : $" with the noise {Text.Of(start.Noise)}")}";
        if (!double.IsFinite(move.LogDensity(state, start.Noise)))
        {
            throw new FaultException($"{At()}: the noise was drawn, but its log density is not finite.");
        }

        (TState State, object? Noise) end = move.Map(state, start.Noise);
        Vec<double> before = Flatten(start), after = Flatten(end);
        if (before.Length != after.Length)
        {
            string counts = Text.Invariant($"{before.Length} real numbers before it, and {after.Length} after it");
            throw new FaultException($"The dimensions do not match for {At()}: state and noise hold {counts}, at {Text.Of(end.State)}.");
        }

        // The kernel refuses a move that has no way back, so such a move does no harm unless all are like it.
        if (!after.All(double.IsFinite) || opposite.WeightAt(end.State) == 0 || double.IsNegativeInfinity(opposite.LogDensity(end.State, end.Noise)))
        {
            _obstacle = $"{At()} lands at {Text.Of(end.State)}, from where '{opposite.Name}' cannot bring it back.";
            return false;
        }

        (TState State, object? Noise) back = opposite.Map(end.State, end.Noise);
        Points.RequireSame(state, back.State, () => $"{At()} is not undone by '{opposite.Name}'", RoundingTolerance);
        Points.RequireSame(start.Noise, back.Noise, () => $"After {At()}, '{opposite.Name}' does not give the noise back", RoundingTolerance);
        return CheckJacobian(start, before, move.LogJacobian(start, end), At);
    }

    private bool CheckJacobian((TState State, object? Noise) start, Vec<double> x, double claimed, Func<string> at)
    {
        if (x.Length > MostDimensions)
        {
            throw FaultException.Of($"The Jacobian is checked for at most {MostDimensions} real numbers, but {at()} has {x.Length}. Draw smaller states.");
        }

        // Where two step sizes disagree, the point is near a kink or an edge, and says nothing.
        double coarse = LogJacobian(start, x, CoarseStep), fine = LogJacobian(start, x, FineStep);
        if (!(Math.Abs(coarse - fine) <= JacobianTolerance / 10))
        {
            _obstacle = $"The derivative of {at()} is singular or does not exist. If the state's numbers are tied to one another, pass its free coordinates.";
            return false;
        }

        return Math.Abs(claimed - fine) <= JacobianTolerance ? true : throw new FaultException(
            Text.Invariant($"The log Jacobian of {at()} is given as {claimed:G6}, but finite differences make it {fine:G6}."));
    }

    private double LogJacobian((TState State, object? Noise) start, Vec<double> x, double relativeStep)
    {
        int own = Coordinates(start.State).Length;
        Vec<double> Image(Vec<double> moved)
        {
            TState state = coordinates is null ? Reals.With(start.State, moved.Slice(0, own)) : coordinates.Set(start.State, moved.Slice(0, own));
            return move.Applies(state) ? Flatten(move.Map(state, Reals.With(start.Noise, moved.Slice(own, x.Length - own)))) : [];
        }

        double[] derivatives = new double[x.Length * x.Length];
        for (int j = 0; j < x.Length; j++)
        {
            double step = relativeStep * (x[j] == 0 ? 1 : Math.Abs(x[j]));
            Vec<double> above = Image(x.With(j, x[j] + step)), below = Image(x.With(j, x[j] - step));
            if (above.Length != x.Length || below.Length != x.Length)
            {
                return double.NaN;
            }

            for (int i = 0; i < x.Length; i++)
            {
                derivatives[i * x.Length + j] = (above[i] - below[i]) / (2 * step);
            }
        }

        return Lu.LogDeterminant(new Mat(x.Length, x.Length, derivatives));
    }

    private Vec<double> Coordinates(TState state) => coordinates?.Get(state) ?? Reals.Of(state);

    private Vec<double> Flatten((TState State, object? Noise) pair) => [.. Coordinates(pair.State), .. Reals.Of(pair.Noise)];
}
